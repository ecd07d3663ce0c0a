import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import { halfWidthOf } from "../measures/confidence.js";
import type { RunOptions } from "../run/options.js";
import { analysisOf, atLevels } from "./common.js";

/** About right for the tail of a loan book. */
const FIRST_WIDENING = 2.6;
const MOST_STEPS = 25;
const PRECISION = 1e-6;

/**
 * The level whose ES is the VaR at `level` (García-Céspedes 1.5). Its tail probability is the least, over `x`, of
 * `E[max(L - x, 0)] / (VaR - x)`; taking each step's own VaR for `x` converges as Newton's method does.
 */
export async function matchedLevel(job: CheckedJob, level: number, options: RunOptions): Promise<number> {
  const { risk, expectedLoss } = await analysisOf(atLevels(job, [level]), options);
  const target = risk[0].valueAtRisk;
  if (risk[0].expectedShortfall - target <= PRECISION * Math.abs(target)) return level;
  if (target <= expectedLoss) {
    const message = `The VaR at ${level} is no more than the expected loss, so no level has an ES that low. Take a higher level, or the allocation "expected-shortfall".`;
    throw new CreditTailError("invalid-option", message);
  }
  const widened = (tail: number) => Math.min(FIRST_WIDENING * tail, (1 + tail) / 2);
  let tail = widened(1 - level);
  let lastMiss = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    const [found] = (await analysisOf(atLevels(job, [1 - tail]), options)).risk;
    if (found.valueAtRisk >= target - PRECISION * Math.abs(target)) {
      tail = widened(tail);
      continue;
    }
    const miss = Math.abs(found.expectedShortfall - target);
    const noise = halfWidthOf(found.expectedShortfallInterval ?? [0, 0]) + PRECISION * Math.abs(target);
    const next = (tail * (found.expectedShortfall - found.valueAtRisk)) / (target - found.valueAtRisk);
    tail = Math.max(Math.min(next, (1 + tail) / 2), 1 - level);
    // A method's own error ends the progress.
    if (miss <= noise || (miss >= lastMiss && miss <= job.tolerance * Math.abs(target))) break;
    lastMiss = miss;
  }
  return 1 - tail;
}
