import type { Shares } from "../../measures/estimate.js";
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
): Record<"valueAtRisk" | "expectedShortfall", Shares> {
  const { level } = problem.contributions!;
  const { counts } = landscapeOf(problem);
  const sharesOf = (atom: number, above: number): Shares => {
    const byClass = (sums: Float64Array, unit = 1): Float64Array =>
      counts.map((count, c) =>
        count > 0 ? (unit * (atom * sums[2 * c] + above * sums[2 * c + 1])) / count : 0,
      );
    const parts = defaults && tailParts(problem, byClass(integral.sums, tail.unit), byClass(defaults.sums));
    const byGroup = (sums: Float64Array): Float64Array => sumByGroup(problem, byClass(sums), parts);
    const values = byGroup(integral.sums);
    if (!integral.isRandom) return { values };
    // The shares are scaled to their figure, so an error that all have in common does not count.
    const whole = total(values);
    const { halfWidths } = integral.figures((sums) => {
      const part = byGroup(sums);
      const scale = whole === 0 ? 0 : total(part) / whole;
      return part.map((value, group) => value - scale * values[group]);
    });
    return { values, halfWidths: halfWidths! };
  };
  return {
    valueAtRisk: sharesOf(1, 0),
    expectedShortfall: { ...sharesOf(tail.atomShare(level), 1), tailError: tail.tailError(level) },
  };
}

const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
