import type { Estimate, Shares } from "../../measures/estimate.js";
import type { Problem } from "../method.js";
import { deviationParts } from "./facilities.js";
import { Integrator } from "./integrator.js";
import { landscapeOf, sumByGroup } from "./landscape.js";

export type Deviation = Pick<Estimate, "standardDeviation" | "standardDeviationInterval"> & {
  shares?: Shares;
};

/** The loss's standard deviation and its contributions. An infinitely granular book has no `ownNoise`. */
export async function deviationOf(problem: Problem, { ownNoise = true } = {}): Promise<Deviation> {
  const { totals, model, contributions } = problem;
  const { counts, width } = landscapeOf(problem);
  const nodeCost = counts.length * (8 + 3 * width);
  const integrator = new Integrator(problem, { nodeCost });
  const task = {
    expectedLoss: totals.expectedLoss - totals.certainLoss,
    byClass: Number(contributions !== undefined),
    ownNoise: Number(ownNoise),
  };
  const integral = await integrator.integrate({ kernel: "deviation", setup: model }, task, nodeCost);
  const parts = await deviationParts(problem, integrator, task);
  const { value, interval } = integral.figure((sums) => Math.sqrt(sums[0]), 0);
  return {
    standardDeviation: value,
    ...(interval && { standardDeviationInterval: interval }),
    ...(contributions && {
      shares: integral.figures((sums) => sumByGroup(problem, sums.subarray(1), parts)),
    }),
  };
}
