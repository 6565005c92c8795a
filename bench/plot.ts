/** Line plots as SVG, for the docs. */

export interface Axis {
  readonly label: string;
  /** The data's range, if not given. */
  readonly range?: readonly [least: number, most: number];
  readonly log?: boolean;
}

export interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly dashed?: boolean;
}

export interface Plot {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

const [WIDTH, HEIGHT] = [760, 400];
const AREA = { left: 64, right: WIDTH - 20, top: 64, bottom: HEIGHT - 50 };
/** Told apart with any kind of colour vision. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555"];
const LETTER_WIDTH = 7;

interface Scale {
  readonly ticks: readonly number[];
  place(value: number): string;
}

function roundTicks(least: number, most: number, log: boolean): number[] {
  const decades = (from: number, to: number): number[] =>
    Array.from({ length: to - from + 1 }, (_, at) => [1, 2, 5].map((digit) => digit * 10 ** (from + at))).flat();
  if (log) return decades(Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)));
  const rough = (most - least) / 10;
  const decade = Math.floor(Math.log10(rough));
  const step = decades(decade, decade + 1).find((size) => size >= rough) ?? rough;
  return Array.from({ length: 12 }, (_, at) => (Math.ceil(least / step) + at) * step);
}

function scaleOf({ range, log = false }: Axis, values: readonly number[], from: number, to: number): Scale {
  const [least, greatest] = range ?? [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const most = greatest > least ? greatest : least + 1;
  const warp = log ? Math.log : (value: number): number => value;
  return {
    ticks: roundTicks(least, most, log)
      .map((tick) => Number(tick.toPrecision(10)))
      .filter((tick) => tick >= least && tick <= most),
    place: (value) => (from + ((to - from) * (warp(value) - warp(least))) / (warp(most) - warp(least))).toFixed(1),
  };
}

function text(content: string | number, x: string | number, y: string | number, attributes = ""): string {
  const escaped = String(content).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

function strokeOf({ dashed }: Series, index: number): string {
  const dashes = dashed ? ' stroke-dasharray="6 4"' : "";
  return `fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="1.8" stroke-linejoin="round"${dashes}`;
}

function legend(series: readonly Series[]): string[] {
  let next = AREA.left;
  return series.map((line, index) => {
    const left = next;
    next += 44 + LETTER_WIDTH * line.name.length;
    return `<path d="M${left} 47h22" ${strokeOf(line, index)}/>${text(line.name, left + 28, 51)}`;
  });
}

/** The text of an SVG file. */
export function linePlot(plot: Plot): string {
  const { left, right, top, bottom } = AREA;
  const points = plot.series.flatMap((line) => line.points);
  const x = scaleOf(
    plot.x,
    points.map((point) => point[0]),
    left,
    right,
  );
  const y = scaleOf(
    plot.y,
    points.map((point) => point[1]),
    bottom,
    top,
  );
  const frame = `x="${left}" y="${top}" width="${right - left}" height="${bottom - top}"`;
  const grid = [
    ...x.ticks.map((at) => `M${x.place(at)} ${top}V${bottom}`),
    ...y.ticks.map((at) => `M${left} ${y.place(at)}H${right}`),
  ];
  const curves = plot.series.map((line, index) => {
    const path = line.points.map(([across, up]) => `${x.place(across)},${y.place(up)}`).join(" ");
    return `<polyline clip-path="url(#area)" ${strokeOf(line, index)} points="${path}"/>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    `<clipPath id="area"><rect ${frame}/></clipPath>`,
    text(plot.title, left, 25, 'font-size="15" font-weight="bold"'),
    ...legend(plot.series),
    `<path d="${grid.join("")}" stroke="#e2e2e2"/>`,
    `<rect ${frame} fill="none" stroke="#888888"/>`,
    ...x.ticks.map((at) => text(at, x.place(at), bottom + 17, 'text-anchor="middle"')),
    ...y.ticks.map((at) => text(at, left - 7, y.place(at), 'text-anchor="end" dy="4"')),
    text(plot.x.label, (left + right) / 2, HEIGHT - 12, 'text-anchor="middle"'),
    text(plot.y.label, -(top + bottom) / 2, 18, 'text-anchor="middle" transform="rotate(-90)"'),
    ...curves,
    "</svg>\n",
  ].join("\n");
}
