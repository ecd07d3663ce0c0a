import type { Estimate, Shares } from "../../measures/estimate.js";
import type { Problem } from "../method.js";
import { deviationParts } from "./facilities.js";
import { Integrator } from "./integrator.js";
import { landscapeOf, sumByGroup } from "./landscape.js";

export type Deviation = Pick<Estimate, "standardDeviation" | "standardDeviationInterval"> & {
  shares?: Shares;
};

/** Half the nodes of a grid give a smooth variance this nearly. */
const SMOOTH_ERROR = 1e-5;

/** The loss's standard deviation and its contributions. An infinitely granular book has no `ownNoise`. */
export async function deviationOf(problem: Problem, { ownNoise = true } = {}): Promise<Deviation> {
  const { totals, model, contributions } = problem;
  const { counts, width, dimension } = landscapeOf(problem);
  const nodeCost = counts.length * (8 + 3 * width);

  const task = {
    expectedLoss: totals.expectedLoss - totals.certainLoss,
    byClass: Number(contributions !== undefined),
    ownNoise: Number(ownNoise),
  };
  const kernel = { kernel: "deviation", setup: model };
  let integrator = new Integrator(problem, { nodeCost, isSmooth: dimension > 1 });
  let integral = await integrator.integrate(kernel, task, nodeCost);
  const variance = integral.figure((sums) => sums[0]);
  if (dimension > 1 && !integrator.isRandom && variance.error > SMOOTH_ERROR * variance.value) {
    // An LGD can jump with the state.
    integrator = new Integrator(problem, { nodeCost });
    integral = await integrator.integrate(kernel, task, nodeCost);
  }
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
