import type { Interval, TailPoint } from "../../measures/analysis.js";
import { bandAround } from "../../measures/band.js";
import { around } from "../../measures/confidence.js";
import { halfWidthsOf } from "../integration/integral.js";
import type { Measured } from "./approximation.js";
import type { Solution } from "./search.js";
import type { Series } from "./series.js";

const POINTS = 200;
/** A point that halving the terms moves by more than this share, as beside an atom, is left out. */
const MOST_CHANGE = 0.03;

interface Point extends TailPoint {
  /** Of the integral, on quasi-random nodes. */
  halfWidth?: number;
  /** How far the series and the tables may be off. */
  error: number;
}

/** `P(L > loss)` down to `depth`. On quasi-random nodes, its band allows for every error that is measured. */
export function curveOf(solution: Solution | Measured, certainLoss: number, depth: number): TailPoint[] {
  const points = pointsOf(solution, certainLoss, depth);
  const replicates = solution.series[0].integral.parts.length;
  return points.map(({ loss, probability, halfWidth, error }) => {
    if (halfWidth === undefined) return { loss, probability };
    const [low, high] = bandAround({ value: probability, halfWidth }, replicates, points.length);
    const probabilityBand: Interval = [Math.max(low - error, 0), Math.min(high + error, 1)];
    return { loss, probability, probabilityInterval: around(probability, halfWidth, 0, 1), probabilityBand };
  });
}

/** Each stretch of losses comes from the finest series that serves it. */
function pointsOf(solution: Solution | Measured, certainLoss: number, depth: number): Point[] {
  const { series, extent } = solution;
  const interpolation = "interpolation" in solution ? solution.interpolation : 0;
  const curve: Point[] = [];
  const { bottom, largest } = extent;
  let from = bottom;
  for (const one of series) {
    const top = Math.min(one.contour.top, largest);
    const losses = Array.from({ length: POINTS + 1 }, (_, i) => bottom + ((top - bottom) * i) / POINTS);
    for (const point of settledPoints(
      one,
      losses.filter((loss) => loss >= from),
      (loss) => interpolation * Math.abs(certainLoss + loss),
    )) {
      const last = curve.at(-1);
      const loss = point.loss + certainLoss;
      if (last && last.probability <= depth) return curve;
      if (last && loss <= last.loss) continue;
      const probability = Math.min(point.probability, last?.probability ?? 1);
      curve.push({ ...point, loss, probability, error: point.error + point.probability - probability });
    }
    from = Math.max(from, top);
  }
  const last = curve.at(-1)!;
  if (from === largest && last.probability > depth) {
    if (last.loss === largest + certainLoss) curve.pop();
    curve.push({
      loss: largest + certainLoss,
      probability: 0,
      halfWidth: last.halfWidth === undefined ? undefined : 0,
      error: 0,
    });
  }
  return curve;
}

/** `shiftAt` says how far the tables may have moved a loss. */
function settledPoints(series: Series, losses: number[], shiftAt: (loss: number) => number): Point[] {
  const { tails, densities, roundings } = series.read(losses);
  const rough = series.halved.read(losses);
  const halfWidths = series.integral.isRandom
    ? halfWidthsOf(tails, series.readParts(losses), (part) => part.tails)
    : undefined;
  return losses.flatMap((loss, i) => {
    const [probability, halfWidth] = [tails[i], halfWidths?.[i]];
    const atom = series.resolution * Math.abs(densities[i] - rough.densities[i]);
    const change = Math.abs(probability - rough.tails[i]) + atom + roundings[i];
    if (!(probability >= 0 && change <= MOST_CHANGE * probability + (halfWidth ?? 0))) return [];
    const error = change + (series.hiddenStep + shiftAt(loss)) * Math.abs(densities[i]);
    return { loss, probability, halfWidth, error };
  });
}
