import type { TailPoint } from "../measures/analysis.js";

/** Points in rising order as a curve: each loss once, and no probability above the one before. */
export function fallingCurve(points: TailPoint[]): TailPoint[] {
  const curve: TailPoint[] = [];
  for (const point of points) {
    while (curve.length > 0 && curve[curve.length - 1].loss >= point.loss) curve.pop();
    if (curve.length === 0 || point.probability <= curve[curve.length - 1].probability) curve.push(point);
  }
  return curve;
}
