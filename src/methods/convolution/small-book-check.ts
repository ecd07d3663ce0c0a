// A smooth approximation blurs losses that lie close together, and cannot tell from its own figures that it has.
import { ALLOWANCES } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { significant } from "../../job/wording.js";
import type { Estimate } from "../../measures/estimate.js";
import { sum } from "../../model/sum.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Method, Problem } from "../method.js";
import { convolution } from "./convolution.js";

const MOST_OBLIGORS = 20;
/** A probability that is off by this share of itself is named, and so is a contribution off by this share of the total. */
const MOST_ERROR = 0.02;
const CHECKED = { valueAtRisk: "VaR", expectedShortfall: "ES" } as const;

/**
 * On a book of a few obligors, holds a method's thresholds and contributions against the convolution's, and warns of
 * those that are off. The figures stay the method's own.
 */
export function withSmallBookCheck(method: Method): Method {
  return {
    ...method,
    async run(problem) {
      const estimate = await method.run(problem);
      if (!isWorthChecking(problem)) return estimate;
      const exact = await convolution.run(problem);
      if (exact.missesTolerance) return estimate;
      const found = [
        ...thresholdWarnings(estimate, exact),
        ...contributionWarnings(problem, estimate, exact),
      ];
      return { ...estimate, warnings: [...estimate.warnings, ...found] };
    },
  };
}

function isWorthChecking(problem: Problem): boolean {
  if (!problem.contributions && problem.job.thresholds.length === 0) return false;
  if (sum(profileOf(problem).counts) > MOST_OBLIGORS) return false;
  return (convolution.cost!(problem) ?? Infinity) <= ALLOWANCES.convolution.distinctLosses;
}

function thresholdWarnings(estimate: Estimate, exact: Estimate): Warning[] {
  // The convolution has its own doubts of a remote threshold.
  if (exact.warnings.some(({ code }) => code === "remote-probability")) return [];
  const losses = exact.tail
    .filter(
      ({ probability }, i) => Math.abs(estimate.tail[i].probability - probability) > MOST_ERROR * probability,
    )
    .map(({ loss }) => loss);
  if (losses.length === 0) return [];
  const message = `This book has so few obligors that its losses are lumpy, and the probability above ${losses.join(" and ")} is off by more than ${100 * MOST_ERROR}%. Use convolution, which this was checked against.`;
  return [{ code: "lumpy-losses", message }];
}

function contributionWarnings(
  { job }: Problem,
  { rawContributions: own }: Estimate,
  { rawContributions: exact }: Estimate,
): Warning[] {
  if (!own || !exact) return [];
  const clauses = (["valueAtRisk", "expectedShortfall"] as const).flatMap((measure) => {
    // The values hold the total once for each grouping.
    const error =
      (1 + (job.contributions?.alsoBy?.length ?? 0)) * largestGap(own[measure].values, exact[measure].values);
    return error > MOST_ERROR
      ? [`to the ${CHECKED[measure]} is off by ${significant(100 * error, 2)}% of it`]
      : [];
  });
  if (clauses.length === 0) return [];
  const message = `This book has so few obligors that its losses are lumpy, and a contribution ${clauses.join(", and one ")}. Use convolution, which this was checked against.`;
  return [{ code: "lumpy-contributions", message }];
}

/** Between two lists of raw contributions, each as shares of its total. There is nothing to share if a total is 0. */
function largestGap(first: Float64Array, second: Float64Array): number {
  const [firstTotal, secondTotal] = [sum(first), sum(second)];
  if (firstTotal === 0 || secondTotal === 0) return 0;
  return first.reduce(
    (gap, value, i) => Math.max(gap, Math.abs(value / firstTotal - second[i] / secondTotal)),
    0,
  );
}
