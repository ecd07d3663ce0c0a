import type { Warning } from "../../job/warning.js";
import { tidy } from "../../measures/rounding.js";
import { landscapeOf } from "../integration/landscape.js";
import type { Problem } from "../method.js";
import type { LatticeTail } from "./lattice-tail.js";
import type { Lattice } from "./plan.js";

/** The states that the levels need give a probability of this share of the rarest to about three digits. */
export const REMOTE = 1e-5;

/** The largest share of an ES that rounding can have added. */
export function roundingError(problem: Problem, tail: LatticeTail): number {
  // A continuous LGD is first put on a finer grid, which adds no more noise than the rounding that the kernel tracks.
  const stages = landscapeOf(problem).isContinuous ? 2 : 1;
  const shares = problem.job.levels.map((level) => {
    const bound = stages * tail.roundingBound(level);
    return bound > 0 ? bound / Math.max(Math.abs(tail.shortfall(level).value), bound) : 0;
  });
  return Math.max(...shares);
}

export function warningsOf(problem: Problem, lattice: Lattice, tail: LatticeTail, rarest: number): Warning[] {
  const { job } = problem;
  const warnings: Warning[] = [];
  if (lattice.isRounded) {
    const error = roundingError(problem, tail);
    // A bound is rounded up.
    const percent = Number(Math.max(105 * error, 1e-4).toPrecision(2));
    const remedy =
      error > job.tolerance
        ? " That is more than the tolerance: give a smaller lossUnit, or use importance-sampling."
        : "";
    const message = `Losses were rounded to multiples of ${tidy(lattice.unit)}, keeping their means. This can only raise the expected shortfall, by at most ${percent}%; it blurs the VaR and the curve by a unit or a few.${remedy}`;
    warnings.push({ code: "rounded-losses", message });
  }
  const remote = job.thresholds.filter((loss) => tail.isRemote(loss, REMOTE * rarest));
  if (remote.length > 0) {
    const message = `The threshold ${Math.min(...remote)} lies so far beyond the highest level that its probability is not accurate. The same holds above it. Add a higher level.`;
    warnings.push({ code: "remote-threshold", message });
  }
  return warnings;
}
