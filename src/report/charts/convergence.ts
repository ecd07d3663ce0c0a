import * as Plot from "@observablehq/plot";
import { formatTick, inUnit, type MoneyFormat } from "../../format/numbers.js";
import type { ConvergencePoint } from "../../measures/analysis.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import { AXIS, draw, FRAME, moneyTick, span } from "./draw.js";
import { xAxis } from "./x-axis.js";

/** The expected shortfall, with its interval, as the simulation went on. */
export function convergenceChart(points: ConvergencePoint[], money: MoneyFormat): Markup {
  const frame = { ...FRAME, height: 200, marginLeft: 56 };
  const end = (side: 0 | 1) => (point: ConvergencePoint) => point.expectedShortfallInterval[side];
  const line = { x: "scenarios", y: "expectedShortfall" };
  return draw("The expected shortfall and its interval, by the number of scenarios", {
    ...frame,
    x: xAxis(span([0, points.at(-1)!.scenarios], 0.03), "Scenarios", (count) => formatTick(count), frame),
    y: {
      ...AXIS,
      ticks: 4,
      domain: span(points.flatMap((point) => point.expectedShortfallInterval)),
      label: inUnit("Expected shortfall", money),
      tickFormat: moneyTick(money),
    },
    marks: [
      Plot.areaY(points, { x: line.x, y1: end(0), y2: end(1), fill: COLORS.risk, fillOpacity: 0.25 }),
      Plot.line(points, { ...line, stroke: COLORS.risk, strokeWidth: 1.5 }),
      Plot.dot(points, { ...line, r: 2.5, fill: COLORS.risk }),
    ],
  });
}
