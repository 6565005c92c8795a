import { renderTemplate } from "../../../gen/hdl/templates.ts";

/** tRES1 and tSHSL2. All times are from Winbond's W25Q128JV data sheet, revision D. */
const SECONDS = { wake: 3e-6, write: 50e-9 };
/** tCLQX, which is 1.5, tCLQV and tSHQZ. Only Icarus simulates them. */
const NANOSECONDS = { hold: 1, valid: 6, release: 7 };

/**
 * The Verilog of `spi_flash`, which holds the file flash.bin from byte `offset` on. In `lockStep` it
 * does not look at its SCK pin, but takes it to be the inverse of the system clock.
 */
export function flashModel(offset: number, clockHz: number, lockStep = false): string {
  return renderTemplate("board/spi-flash.v.njk", {
    offset,
    lockStep,
    nanoseconds: NANOSECONDS,
    wakeClocks: Math.ceil(SECONDS.wake * clockHz),
    writeClocks: Math.ceil(SECONDS.write * clockHz),
  });
}
