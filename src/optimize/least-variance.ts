import { dot } from "../model/dot.js";
import type { Search } from "./search.js";
import { solved, type Solver } from "./solver.js";
import { evenShares } from "./vectors.js";

/** Makes the optimum unique where segments lose alike, or not at all. */
const RIDGE = 1e-8;
/** Above the error that cancellation leaves in the variance of a loss that is certain. */
const ROUNDING = 1e-12;

/** Markowitz's quadratic programme. */
export function leastVariance(solver: Solver, covariance: Float64Array): Search {
  return {
    async least(region) {
      const { size } = region;
      const varianceOf = (shares: Float64Array) =>
        dot(
          shares,
          shares.map((_, i) => dot(shares, covariance.subarray(i * size, (i + 1) * size))),
        );
      const unit = Math.max(varianceOf(evenShares(size)), ROUNDING);
      const ridge = RIDGE + ROUNDING / unit;
      const hessian = covariance.map((value, at) => value / unit + (at % (size + 1) === 0 ? ridge : 0));
      const shares = solved(solver.quadratic(region, new Float64Array(size), hessian));
      return { shares, risk: Math.sqrt(Math.max(varianceOf(shares), 0)), isSettled: true };
    },
  };
}
