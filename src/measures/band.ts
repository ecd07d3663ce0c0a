// A simultaneous confidence band for the tail curve. Kolmogorov and Smirnov's (Wehrspohn's Figure 61) has one width
// everywhere, which swamps the tail, and it needs scenarios of equal weight. This one shares the 5% among the curve's
// points, by Bonferroni's inequality, which holds however they depend on each other.
import type { Interval } from "./analysis.js";
import { confidenceFactor, studentQuantile, type Mean } from "./confidence.js";

/** Entry `k` is the normal quantile at `1 - 0.025 / 2^(k + 5)`, for a curve of up to `2^(k + 5)` points. */
const CRITICAL = [3.163, 3.359, 3.546, 3.725, 3.896];

/**
 * For one of a curve's `points`, whose probability is a mean over `replicates`. Their spread is known as well as that of
 * `telling` normal ones.
 */
export function bandAround(
  { value, halfWidth }: Mean,
  replicates: number,
  points: number,
  telling = replicates,
): Interval {
  const z = studentQuantile(CRITICAL[Math.min(32 - Math.clz32((points - 1) >> 5), 4)], telling);
  const error = halfWidth / confidenceFactor(replicates);
  const probability = Math.min(value, 1);
  const [below, above] = poissonLimits(probability, error, z);
  // Near 1, the rare event is a loss that is no higher.
  const [over, under] = probability > 0.5 ? poissonLimits(1 - probability, error, z) : [0, 0];
  return [
    Math.max(probability - Math.max(below, under), 0),
    Math.min(probability + Math.max(above, over), 1),
  ];
}

/**
 * How far the limits lie below and above a weighted count with this standard error. So far out the normal law would leave
 * too little room above, so the count is taken as a multiple of a Poisson one (Fay and Feuer), with Byar's limits.
 */
function poissonLimits(value: number, error: number, z: number): [below: number, above: number] {
  if (error === 0) return [0, 0];
  const root = Math.max(value / error, 1);
  const count = root * root;
  const limit = (n: number, score: number) => {
    const cubeRoot = 1 - 1 / (9 * n) + score / (3 * Math.sqrt(n));
    return n * cubeRoot * cubeRoot * cubeRoot;
  };
  return [(error / root) * (count - limit(count, -z)), (error / root) * (limit(count + 1, z) - count)];
}
