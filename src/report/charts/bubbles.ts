import * as Plot from "@observablehq/plot";
import { moneyFormat, type MoneyFormat } from "../../format/numbers.js";
import type { Limits, Segment } from "../../manage/review.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import { inUnit } from "../units.js";
import {
  AXIS,
  chartName,
  draw,
  FRAME,
  HALO,
  moneyTick,
  percentTick,
  span,
  textWidth,
  WIDTH,
  X_AXIS,
} from "./draw.js";
import { placeLabels, type Box } from "./place-labels.js";

const HEIGHT = 330;
const [LEAST_RADIUS, MOST_RADIUS] = [2.5, 24];
const MOST_LABELS = 12;
const LINE = 15;

const AREA: Box = {
  left: FRAME.marginLeft,
  right: WIDTH - FRAME.marginRight,
  top: FRAME.marginTop,
  bottom: HEIGHT - FRAME.marginBottom,
};

/** Wehrspohn (2002), Figure 73: exposure against risk on a unit of it, with the share of all risk as the area. */
export function bubbleChart(segments: Segment[], limits: Limits, money: MoneyFormat): Markup {
  const across = span([0, limits.exposure ?? 0, ...segments.map(({ exposure }) => exposure)], 0.12);
  const up = span([0, limits.risk ?? 0, ...segments.map(({ riskPerExposure }) => riskPerExposure)], 0.18);
  // Exposures may be thousands of times the losses that chose the unit, and too long for ticks.
  const ticks = money.unit ? money : moneyFormat(across[1]);
  const toX = (value: number) => along(value, across, AREA.left, AREA.right);
  const toY = (value: number) => along(value, up, AREA.bottom, AREA.top);
  const greatest = Math.max(...segments.map(({ riskShare }) => riskShare), Number.MIN_VALUE);
  // Many bubbles of one size would hide each other.
  const scale = MOST_RADIUS * Math.min(1, 14 / segments.length);
  const discs = segments.map((segment) => ({
    ...segment,
    name: chartName(segment.id),
    x: toX(segment.exposure),
    y: toY(segment.riskPerExposure),
    radius: Math.max(LEAST_RADIUS, scale * Math.sqrt(Math.max(0, segment.riskShare) / greatest)),
    color: segment.breaches.length > 0 ? COLORS.breach : COLORS.risk,
  }));

  const limit = { stroke: COLORS.breach, strokeDasharray: "4 3" };
  const limitText = { ...HALO, fill: COLORS.breach, fontSize: 11 };
  const marks: Plot.Markish[] = [];
  const taken: Box[] = [];
  if (limits.exposure !== undefined) {
    const [x, width] = [toX(limits.exposure), textWidth("Exposure limit")];
    const side = x - width < AREA.left ? 1 : -1;
    const middle = x + (side * width) / 2;
    taken.push({ ...AREA, left: middle - width / 2, right: middle + width / 2, bottom: AREA.top + LINE });
    marks.push(
      Plot.rect([limits.exposure], {
        x1: (value) => value,
        x2: across[1],
        y1: up[0],
        y2: up[1],
        fill: COLORS.breach,
        fillOpacity: 0.05,
      }),
      Plot.ruleX([limits.exposure], limit),
      Plot.text([limits.exposure], {
        ...limitText,
        x: (value) => value,
        text: () => "Exposure limit",
        frameAnchor: "top",
        dx: middle - x,
        dy: 2,
      }),
    );
  }
  if (limits.risk !== undefined) {
    const y = toY(limits.risk);
    taken.push({ left: AREA.right - textWidth("Risk limit"), right: AREA.right, top: y - LINE, bottom: y });
    marks.push(
      Plot.rect([limits.risk], {
        y1: (value) => value,
        y2: up[1],
        x1: across[0],
        x2: across[1],
        fill: COLORS.breach,
        fillOpacity: 0.05,
      }),
      Plot.ruleY([limits.risk], limit),
      Plot.text([limits.risk], {
        ...limitText,
        y: (value) => value,
        text: () => "Risk limit",
        frameAnchor: "right",
        dx: -2,
        dy: -8,
      }),
    );
  }

  const at = { x: "exposure", y: "riskPerExposure" };
  const labels = placeLabels(discs, { ...AREA, right: WIDTH }, taken)
    .flatMap((place, i) => (place ? [{ ...discs[i], ...place }] : []))
    .slice(0, MOST_LABELS);
  const leaders = Plot.link(
    labels.filter(({ leader }) => leader),
    {
      x1: at.x,
      y1: at.y,
      x2: ({ leader }) => along(leader.x, [AREA.left, AREA.right], ...across),
      y2: ({ leader }) => along(leader.y, [AREA.bottom, AREA.top], ...up),
      strokeWidth: 0.7,
    },
  );
  const names = labels.map((label) =>
    Plot.text([label], { ...at, ...HALO, ...label.text, text: "name", fill: COLORS.ink, fontSize: 11 }),
  );
  return draw("Each segment's exposure against its risk on a unit of exposure", {
    ...FRAME,
    height: HEIGHT,
    x: {
      ...X_AXIS,
      ticks: 4,
      domain: across,
      label: inUnit("Exposure", ticks),
      tickFormat: moneyTick(ticks),
    },
    y: {
      ...AXIS,
      ticks: 6,
      domain: up,
      label: "Risk as a share of the segment's exposure",
      tickFormat: percentTick,
    },
    r: { type: "identity" },
    marks: [
      ...marks,
      Plot.ruleY([0]),
      leaders,
      Plot.dot(discs, {
        ...at,
        r: "radius",
        fill: "color",
        fillOpacity: 0.7,
        stroke: "white",
        strokeWidth: 1,
      }),
      ...names,
    ],
  });
}

const along = (value: number, [low, high]: [number, number], from: number, to: number) =>
  from + ((to - from) * (value - low)) / (high - low);
