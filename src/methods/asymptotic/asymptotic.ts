import { deviationOf } from "../integration/deviation.js";
import { landscapeOf } from "../integration/landscape.js";
import type { Method } from "../method.js";
import { closedForm } from "./closed-form.js";
import { facilityWarnings } from "./driven-lgd.js";
import { granularityWarnings } from "./granularity.js";
import { integrated } from "./integrated.js";

/** The infinitely granular book: in each state it loses its conditional mean. */
export const asymptotic: Method = {
  async run(problem) {
    const { counts, width } = landscapeOf(problem);
    const nodeCost = counts.length * (8 + 3 * width);
    const { shares: deviationShares, ...deviation } = await deviationOf(problem, { ownNoise: false });
    const findings =
      (await closedForm(problem, nodeCost)) ??
      (await integrated(problem, nodeCost, deviation.standardDeviation));
    const { risk, tail, distribution, shares, warnings } = findings;
    // A row of contributions has intervals for all its figures or for none, so a deviation by quadrature gets empty ones.
    if (risk[0].valueAtRiskInterval) {
      deviation.standardDeviationInterval ??= [deviation.standardDeviation, deviation.standardDeviation];
      if (deviationShares) deviationShares.halfWidths ??= deviationShares.values.map(() => 0);
    }
    return {
      ...deviation,
      risk,
      tail,
      distribution,
      ...(shares && deviationShares && { shares: { ...shares, standardDeviation: deviationShares } }),
      warnings: [...granularityWarnings(problem.book, findings), ...warnings, ...facilityWarnings(problem)],
    };
  },
};
