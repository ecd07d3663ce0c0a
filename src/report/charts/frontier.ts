import * as Plot from "@observablehq/plot";
import type { Interval } from "../../measures/analysis.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import { AXIS, draw, FRAME, HALO, percentTick, span } from "./draw.js";
import { xAxis } from "./x-axis.js";

/** All as shares of exposure. */
export interface Position {
  risk: number;
  interval?: Interval;
  expectedReturn: number;
}

export function frontierChart(points: Position[], current: Position, measure: string): Markup {
  const all = [...points, current];
  const at = { x: "risk", y: "expectedReturn" };
  const domain = span(
    all.flatMap(({ risk, interval }) => [risk, ...(interval ?? [])]),
    0.1,
  );
  const side = current.risk - domain[0] > 0.7 * (domain[1] - domain[0]) ? -1 : 1;
  const frame = { ...FRAME, marginLeft: 56 };
  return draw("The least risk for each expected return, and the book as it stands", {
    ...frame,
    x: xAxis(domain, `${measure}, of exposure`, percentTick, frame),
    y: {
      ...AXIS,
      ticks: 6,
      domain: span(
        all.map((point) => point.expectedReturn),
        0.1,
      ),
      label: "Expected return on exposure",
      tickFormat: percentTick,
    },
    marks: [
      Plot.ruleY(
        all.filter(({ interval }) => interval),
        { y: at.y, x1: ({ interval }) => interval[0], x2: ({ interval }) => interval[1], stroke: COLORS.ink },
      ),
      Plot.line(points, { ...at, stroke: COLORS.risk, strokeWidth: 2 }),
      Plot.dot(points, { ...at, r: 3, fill: COLORS.risk }),
      Plot.dot([current], { ...at, r: 5, symbol: "diamond", fill: COLORS.poor }),
      Plot.text([current], {
        ...at,
        ...HALO,
        text: () => "The book today",
        fill: COLORS.ink,
        textAnchor: side > 0 ? "start" : "end",
        dx: 10 * side,
        dy: 10,
      }),
    ],
  });
}
