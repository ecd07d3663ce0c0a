import type { TailPoint } from "../../measures/analysis.js";
import { around } from "../../measures/confidence.js";
import { halfWidthsOf } from "../integration/integral.js";
import type { Solution } from "./search.js";
import type { Series } from "./series.js";

const POINTS = 200;
/** A point that halving the terms moves by more than this share, as beside an atom, is left out. */
const MOST_CHANGE = 0.03;

/** `P(L > loss)` down to `depth`, each stretch of losses from the finest series that serves it. */
export function curveOf({ series, extent }: Solution, certainLoss: number, depth: number): TailPoint[] {
  const curve: TailPoint[] = [];
  const { bottom, largest } = extent;
  let from = bottom;
  for (const one of series) {
    const top = Math.min(one.contour.top, largest);
    const losses = Array.from({ length: POINTS + 1 }, (_, i) => bottom + ((top - bottom) * i) / POINTS);
    for (const point of settledPoints(
      one,
      losses.filter((loss) => loss >= from),
    )) {
      const last = curve.at(-1);
      const loss = point.loss + certainLoss;
      if (last && last.probability <= depth) return curve;
      if (last && loss <= last.loss) continue;
      const probability = Math.min(point.probability, last?.probability ?? 1);
      const interval = point.halfWidth === undefined ? undefined : around(probability, point.halfWidth, 0, 1);
      curve.push({ loss, probability, ...(interval && { probabilityInterval: interval }) });
    }
    from = Math.max(from, top);
  }
  const last = curve.at(-1)!;
  if (from === largest && last.probability > depth) {
    if (last.loss === largest + certainLoss) curve.pop();
    const interval = last.probabilityInterval && { probabilityInterval: around(0, 0) };
    curve.push({ loss: largest + certainLoss, probability: 0, ...interval });
  }
  return curve;
}

function settledPoints(series: Series, losses: number[]) {
  const { tails, densities, roundings } = series.read(losses);
  const rough = series.halved.read(losses);
  const halfWidths = series.integral.isRandom
    ? halfWidthsOf(tails, series.readParts(losses), (part) => part.tails)
    : undefined;
  return losses
    .map((loss, i) => ({ loss, probability: tails[i], halfWidth: halfWidths?.[i] }))
    .filter(({ probability, halfWidth = 0 }, i) => {
      const atom = series.resolution * Math.abs(densities[i] - rough.densities[i]);
      const change = Math.abs(probability - rough.tails[i]) + atom + roundings[i];
      return probability >= 0 && change <= MOST_CHANGE * probability + halfWidth;
    });
}
