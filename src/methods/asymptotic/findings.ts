import { CURVE_END, rarestOf } from "../depths.js";
import type { TailEstimate } from "../integration/deviation.js";
import type { Problem } from "../method.js";

/** What either way of solving the infinitely granular book finds. Losses include the certain loss. */
export interface Findings extends TailEstimate {
  /** For each level, the variance that the real book has in the states at the VaR. */
  idiosyncraticVariances: number[];
}

/** The probability at which the curve ends: at least as far out as for a level of 0.9. */
export const curveEndOf = (problem: Problem): number => CURVE_END * Math.min(rarestOf(problem), 1 - 0.9);
