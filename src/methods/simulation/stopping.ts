import type { Warning } from "../../job/warning.js";
import { halfWidthOf } from "../../measures/confidence.js";
import type { Histogram } from "../../measures/histogram.js";
import type { SimulatedTail } from "../../measures/simulated-tail.js";
import type { Problem } from "../method.js";

/** With fewer scenarios than this beyond a level, an interval that rests on the normal law cannot be trusted. */
export const ENOUGH_SCENARIOS = 100;

/** What a run still lacks. */
export interface Shortcoming extends Warning {
  /** How many times as long it would have to be. */
  growth: number;
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

export function shortcomings(
  { job, totals }: Problem,
  histogram: Histogram,
  tail: SimulatedTail,
  meanError = 0,
): Shortcoming[] {
  const found: Shortcoming[] = [];
  const remedy =
    job.method.type === "monte-carlo" ? "Simulate more, or use importance-sampling." : "Simulate more.";
  let smallestExcess = Infinity;
  for (const level of new Set(job.levels)) {
    const { expectedShortfall, expectedShortfallInterval } = tail.risk(level);
    smallestExcess = Math.min(smallestExcess, Math.abs(expectedShortfall) * (1 - level));
    const count = tail.effectiveCountAtLevel(level);
    if (count < ENOUGH_SCENARIOS && totals.largestLoss > totals.certainLoss) {
      const message = `In effect only ${Math.round(count)} of the scenarios reach the level ${level}, so its figures and their intervals are unreliable. ${remedy}`;
      found.push({ code: "few-tail-scenarios", message, growth: (1.5 * ENOUGH_SCENARIOS) / count });
    }
    const halfWidth = halfWidthOf(expectedShortfallInterval);
    const allowed = job.tolerance * Math.abs(expectedShortfall);
    if (job.scenarios === undefined && halfWidth > allowed) {
      const reached =
        allowed > 0 ? `only to within ${percent(halfWidth / Math.abs(expectedShortfall))}` : "poorly";
      const message = `After ${histogram.scenarios} scenarios, the most allowed, the expected shortfall at ${level} is known ${reached}, not to the tolerance of ${percent(job.tolerance)}. Raise the tolerance, or the method's maxScenarios.`;
      found.push({
        code: "tolerance-not-met",
        message,
        growth: (halfWidth / allowed) * (halfWidth / allowed),
      });
    }
  }

  // A loss too rare to have come up leaves no trace in any interval, but the expected loss knows of it.
  const { value, halfWidth } = histogram.meanDeviation;
  if (
    -value >
    3 * (halfWidth + meanError) +
      1e-4 * smallestExcess +
      1e-12 * totals.largestLoss * Number(totals.certainLoss > 0)
  ) {
    const message = `The scenarios' mean loss is ${percent(-value / totals.expectedLoss)} below the expected loss, so they miss rare, large losses, and the expected shortfall is too low. ${remedy}`;
    found.push({ code: "unseen-losses", message, growth: 4 });
  }
  return found;
}

/** Thresholds do not keep a run going, but a probability that rests on a few scenarios is flagged. */
export function thresholdWarnings({ job }: Problem, tail: SimulatedTail): Warning[] {
  const thin = job.thresholds.filter((loss) => {
    const [low, high] = tail.point(loss).probabilityInterval;
    return low < high && tail.effectiveCountAbove(loss) < ENOUGH_SCENARIOS / 10;
  });
  if (thin.length === 0) return [];
  const lowest = thin.reduce((a, b) => Math.min(a, b));
  const message = `Hardly any scenarios pass the threshold ${lowest}, so read its interval and not its probability. The same holds above it.`;
  return [{ code: "few-tail-scenarios", message }];
}
