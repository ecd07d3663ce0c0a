import * as Plot from "@observablehq/plot";
import { formatLevel, inUnit, type MoneyFormat } from "../../format/numbers.js";
import type { Analysis, Risk, TailPoint } from "../../measures/analysis.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import { areaOf, AXIS, draw, FRAME, moneyTick, percentTick, span, textWidth, WIDTH } from "./draw.js";
import { labelMarks } from "./label-marks.js";
import { xAxis } from "./x-axis.js";

const MOST_POINTS = 400;
/** A curve with fewer is that of a book with few outcomes, and is flat between them. */
const FEW_POINTS = 40;
const MOST_TICKS = 7;

/** `P(L > loss)` on a log scale, with its band and the VaR at these levels. */
export function tailChart(analysis: Analysis, marked: Risk[], money: MoneyFormat): Markup {
  const rarest = Math.min(...marked.map(({ level }) => 1 - level));
  const decades = 1 - Number((rarest * 1.001).toExponential().split("e")[1]);
  const floor = Number(`1e-${decades}`);
  const isStepped = analysis.distribution.length < FEW_POINTS;
  const points = curve(analysis.distribution, floor, isStepped);
  const stride = Math.ceil(decades / MOST_TICKS);
  const ticks = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, i) =>
    Number(`1e-${i * stride}`),
  );
  const domain = span(
    [0, ...points.map(({ loss }) => loss), ...marked.map((risk) => risk.valueAtRisk)],
    0.03,
  );
  const shape = { x: "loss", curve: isStepped ? "step-after" : "linear" } as const;
  const edge = (side: 0 | 1) => (point: TailPoint) =>
    (point.probabilityBand ?? point.probabilityInterval)?.[side] ?? point.probability;
  const atLevel = { x: "valueAtRisk", y: ({ level }: Risk) => 1 - level };
  const frame = { ...FRAME, marginLeft: 10 + Math.max(...ticks.map((tick) => textWidth(percentTick(tick)))) };
  const area = areaOf(frame);
  const toX = Plot.scale({ x: { type: "linear", domain, range: [area.left, area.right] } }).apply;
  const toY = Plot.scale({ y: { type: "log", domain: [floor, 1], range: [area.bottom, area.top] } }).apply;
  const dots = marked.map(({ level, valueAtRisk }) => {
    return { x: toX(valueAtRisk), y: toY(1 - level), radius: 6, name: `VaR ${formatLevel(level)}` };
  });
  const raised = (value: (point: TailPoint) => number) => (point: TailPoint) => Math.max(floor, value(point));

  return draw("The chance that the loss exceeds each amount, on a logarithmic scale", {
    ...frame,
    x: xAxis(domain, inUnit("Loss", money), moneyTick(money), frame),
    y: {
      ...AXIS,
      type: "log",
      domain: [floor, 1],
      ticks,
      tickFormat: percentTick,
      label: "Chance of a larger loss",
    },
    marks: [
      points.some((point) => point.probabilityInterval)
        ? Plot.areaY(points, {
            ...shape,
            y1: raised(edge(0)),
            y2: raised(edge(1)),
            fill: COLORS.risk,
            fillOpacity: 0.25,
            ariaDescription: "95% band",
          })
        : null,
      Plot.line(points, {
        ...shape,
        y: raised((point) => point.probability),
        stroke: COLORS.risk,
        strokeWidth: 1.5,
      }),
      Plot.ruleX(marked, {
        x: atLevel.x,
        y1: floor,
        y2: atLevel.y,
        stroke: COLORS.ink,
        strokeDasharray: "2 3",
      }),
      Plot.dot(marked, { ...atLevel, r: 4, fill: COLORS.ink, stroke: "white" }),
      ...labelMarks(dots, { ...area, right: WIDTH }),
    ],
  });
}

/** The points down to the floor and the step that crosses it, thinned if they are many. */
function curve(distribution: TailPoint[], floor: number, isStepped: boolean): TailPoint[] {
  const below = distribution.findIndex(({ probability }) => probability <= floor);
  const points = below < 0 ? distribution : distribution.slice(0, isStepped ? below + 1 : below);
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter((_, i) => i % stride === 0 || i === points.length - 1);
}
