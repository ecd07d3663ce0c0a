import * as Plot from "@observablehq/plot";
import type { Interval } from "../../measures/analysis.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import { chartName, draw, HALO, span, textWidth } from "./draw.js";
import { xAxis } from "./x-axis.js";

export interface Bar {
  value: number;
  /** Where it starts, as in a waterfall. Default: 0. */
  from?: number;
  /** Written at the bar's end. */
  text: string;
  color: string;
  interval?: Interval;
}

export interface BarChart {
  description: string;
  /** Every row has the same number of bars. */
  rows: { name: string; bars: Bar[] }[];
  label: string;
  tickFormat(value: number): string;
  /** Where the axis starts. Default: 0. */
  origin?: number;
  /** Values to draw a line at. */
  limits?: { value: number; color: string }[];
}

const MARGINS = { marginTop: 4, marginBottom: 40 };

/** Horizontal bars, which leave room for names. */
export function barChart({
  description,
  rows,
  label,
  tickFormat,
  origin = 0,
  limits = [],
}: BarChart): Markup {
  const names = rows.map(({ name }) => chartName(name));
  const thickness = 0.76 / rows[0].bars.length;
  const bars = rows.flatMap(({ bars }, row) =>
    bars.map((bar, i) => ({ ...bar, y: row + (i - (bars.length - 1) / 2) * thickness })),
  );
  const ends = bars.flatMap(({ value, interval }) => [value, ...(interval ?? [])]);
  const ranged = bars.filter(({ interval }) => interval);
  const margins = {
    ...MARGINS,
    marginLeft: 12 + Math.max(...names.map(textWidth)),
    marginRight: 6 + Math.max(...bars.map(({ text }) => textWidth(text))),
  };
  const domain = span([origin, ...ends, ...limits.map(({ value }) => value)], 0.02);
  return draw(description, {
    ...margins,
    height:
      MARGINS.marginTop +
      MARGINS.marginBottom +
      rows.length * (9 + 17 * Math.max(0.75 * rows[0].bars.length, 1)),
    x: xAxis(domain, label, tickFormat, margins),
    y: { domain: [rows.length - 0.5, -0.5] },
    marks: [
      Plot.axisY(
        names.map((_, row) => row),
        { text: (row) => names[row], tickSize: 0, tickPadding: 8, fill: COLORS.ink, label: null },
      ),
      Plot.rect(bars, {
        x1: ({ from = 0 }: Bar) => from,
        x2: "value",
        y1: ({ y }) => y - thickness / 2,
        y2: ({ y }) => y + thickness / 2,
        fill: "color",
      }),
      Plot.ruleX([origin]),
      Plot.ruleX(limits, { x: "value", stroke: "color", strokeWidth: 1.5, strokeDasharray: "4 3" }),
      Plot.ruleY(ranged, {
        y: "y",
        x1: ({ interval }) => interval[0],
        x2: ({ interval }) => interval[1],
        stroke: COLORS.ink,
        strokeWidth: 1.5,
      }),
      Plot.text(bars, {
        ...(limits.length > 0 && HALO),
        x: ({ from = 0, value, interval }: Bar) => Math.max(from, value, interval?.[1] ?? value),
        y: "y",
        text: "text",
        fill: COLORS.ink,
        fontSize: 11,
        textAnchor: "start",
        dx: 5,
      }),
    ],
  });
}
