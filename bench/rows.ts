/** One line of a table in docs/figures.md. */
export interface Row {
  readonly figure: string;
  readonly measured: string;
  readonly target?: string;
}
