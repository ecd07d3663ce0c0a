import type * as Plot from "@observablehq/plot";
import { AXIS, textWidth, WIDTH } from "./draw.js";

const MOST_TICKS = 7;
/** Between two labels, in pixels. */
const GAP = 12;

type Format = (value: number) => string;

/** The level axis of a chart with these margins. */
export function xAxis(
  domain: number[],
  label: string,
  tickFormat: Format,
  { marginLeft, marginRight }: { marginLeft: number; marginRight: number },
): Plot.ScaleOptions {
  const ticks = spacedTicks(domain, WIDTH - marginLeft - marginRight, tickFormat);
  return { ...AXIS, labelAnchor: "center", labelOffset: 36, domain, label, tickFormat, ticks };
}

/** The closest round values whose labels stay apart along a level axis of this many pixels. */
function spacedTicks([low, high]: number[], pixels: number, format: Format): number[] {
  const magnitude = Number((high - low).toExponential().split("e")[1]);
  for (let power = magnitude - 1; ; power++) {
    for (const digit of [1, 2, 5]) {
      const step = Number(`${digit}e${power}`);
      const first = Math.ceil(low / step);
      const length = Math.floor(high / step) - first + 1;
      if (length > MOST_TICKS) continue;
      const ticks = Array.from({ length }, (_, place) => Number(`${(first + place) * digit}e${power}`));
      const widest = Math.max(...ticks.map((tick) => textWidth(format(tick))));
      if (length <= 1 || widest + GAP <= (pixels * step) / (high - low)) return ticks;
    }
  }
}
