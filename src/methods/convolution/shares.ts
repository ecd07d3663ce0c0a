import type { Shares } from "../../measures/estimate.js";
import type { TailShares } from "../integration/deviation.js";
import { tailParts } from "../integration/facilities.js";
import type { Integral } from "../integration/integral.js";
import { landscapeOf, sumByGroup } from "../integration/landscape.js";
import type { Problem } from "../method.js";
import type { LatticeTail } from "./lattice-tail.js";

/**
 * `integral` has a pair for each class: its expected loss over the outcomes at the VaR, and over those above it.
 * `defaults` has the same for its number of defaults, if facilities need it.
 */
export function tailShares(
  problem: Problem,
  integral: Integral,
  defaults: Integral | undefined,
  tail: LatticeTail,
): TailShares {
  const { level } = problem.contributions!;
  const { counts } = landscapeOf(problem);
  const sharesOf = (atom: number, above: number): Shares => {
    const byClass = (sums: Float64Array, unit = 1): Float64Array =>
      counts.map((count, c) =>
        count > 0 ? (unit * (atom * sums[2 * c] + above * sums[2 * c + 1])) / count : 0,
      );
    const parts =
      defaults && tailParts(problem, byClass(integral.sums, tail.lattice.unit), byClass(defaults.sums));
    return integral.shares((sums) => sumByGroup(problem, byClass(sums), parts));
  };
  return {
    valueAtRisk: sharesOf(1, 0),
    expectedShortfall: { ...sharesOf(tail.atomShare(level), 1), tailError: tail.tailError(level) },
  };
}
