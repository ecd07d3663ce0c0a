import * as Plot from "@observablehq/plot";
import { inUnit, type MoneyFormat } from "../../format/numbers.js";
import type { SegmentLimits, SegmentReview } from "../../manage/review.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import {
  areaOf,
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
} from "./draw.js";
import { labelMarks } from "./label-marks.js";
import type { Box } from "./place-labels.js";
import { xAxis } from "./x-axis.js";

const HEIGHT = 330;
const [LEAST_RADIUS, MOST_RADIUS] = [2.5, 24];
const LINE = 15;

const SHADE = { fill: COLORS.breach, fillOpacity: 0.05 };
const DASHES = { stroke: COLORS.breach, strokeDasharray: "4 3" };
const LIMIT_TEXT = { ...HALO, fill: COLORS.breach, fontSize: 11 };

type Domain = [low: number, high: number];

const AREA = areaOf({ ...FRAME, height: HEIGHT });

/** Wehrspohn (2002), Figure 73: exposure against risk on a unit of it, with the share of all risk as the area. */
export function bubbleChart(segments: SegmentReview[], limits: SegmentLimits, money: MoneyFormat): Markup {
  const across = span([0, limits.exposure ?? 0, ...segments.map(({ exposure }) => exposure)], 0.12);
  const up = span(
    [0, limits.riskPerExposure ?? 0, ...segments.map(({ riskPerExposure }) => riskPerExposure)],
    0.18,
  );
  const greatest = Math.max(...segments.map(({ riskShare }) => riskShare), Number.MIN_VALUE);
  // Many bubbles of one size would hide each other.
  const scale = MOST_RADIUS * Math.min(1, 14 / segments.length);
  const discs = segments.map((segment) => ({
    ...segment,
    name: chartName(segment.id),
    x: toX(segment.exposure, across),
    y: toY(segment.riskPerExposure, up),
    radius: Math.max(LEAST_RADIUS, scale * Math.sqrt(Math.max(0, segment.riskShare) / greatest)),
    color: segment.breaches.length > 0 ? COLORS.breach : COLORS.risk,
  }));

  const regions = [
    ...(limits.exposure === undefined ? [] : [exposureLimit(limits.exposure, across, up)]),
    ...(limits.riskPerExposure === undefined ? [] : [riskLimit(limits.riskPerExposure, across, up)]),
  ];
  const taken = regions.map(({ label }) => label);
  const at = { x: "exposure", y: "riskPerExposure" };
  return draw("Each segment's exposure against its risk on a unit of exposure", {
    ...FRAME,
    height: HEIGHT,
    x: xAxis(across, inUnit("Exposure", money), moneyTick(money), FRAME),
    y: {
      ...AXIS,
      ticks: 6,
      domain: up,
      label: "Risk as a share of the segment's exposure",
      tickFormat: percentTick,
    },
    r: { type: "identity" },
    marks: [
      ...regions.flatMap(({ marks }) => marks),
      Plot.ruleY([0]),
      Plot.dot(discs, {
        ...at,
        r: "radius",
        fill: "color",
        fillOpacity: 0.7,
        stroke: "white",
        strokeWidth: 1,
      }),
      ...labelMarks(discs, { ...AREA, right: WIDTH }, taken),
    ],
  });
}

/** The shaded region beyond a limit, and the room that its label takes. */
interface LimitRegion {
  marks: Plot.Markish[];
  label: Box;
}

function exposureLimit(limit: number, across: Domain, up: Domain): LimitRegion {
  const text = "Exposure limit";
  const [x, width] = [toX(limit, across), textWidth(text)];
  const side = x - width < AREA.left ? 1 : -1;
  const middle = x + (side * width) / 2;
  return {
    marks: [
      Plot.rect([limit], { x1: (value) => value, x2: across[1], y1: up[0], y2: up[1], ...SHADE }),
      Plot.ruleX([limit], DASHES),
      Plot.text([limit], {
        ...LIMIT_TEXT,
        x: (value) => value,
        text: () => text,
        frameAnchor: "top",
        dx: middle - x,
        dy: 2,
      }),
    ],
    label: { ...AREA, left: middle - width / 2, right: middle + width / 2, bottom: AREA.top + LINE },
  };
}

function riskLimit(limit: number, across: Domain, up: Domain): LimitRegion {
  const text = "Risk limit";
  const y = toY(limit, up);
  return {
    marks: [
      Plot.rect([limit], { y1: (value) => value, y2: up[1], x1: across[0], x2: across[1], ...SHADE }),
      Plot.ruleY([limit], DASHES),
      Plot.text([limit], {
        ...LIMIT_TEXT,
        y: (value) => value,
        text: () => text,
        frameAnchor: "right",
        dx: -2,
        dy: -8,
      }),
    ],
    label: { left: AREA.right - textWidth(text), right: AREA.right, top: y - LINE, bottom: y },
  };
}

const toX = (value: number, across: Domain) => along(value, across, AREA.left, AREA.right);
const toY = (value: number, up: Domain) => along(value, up, AREA.bottom, AREA.top);

const along = (value: number, [low, high]: Domain, from: number, to: number) =>
  from + ((to - from) * (value - low)) / (high - low);
