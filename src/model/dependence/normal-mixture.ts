import { jobError } from "../../job/faults.js";
import { significant } from "../../job/wording.js";
import type { MixingSetup } from "../../wasm/boundary.js";
import { sum } from "../sum.js";

/** Weights such as 0.333333 three times add up to 1 this nearly. */
const ROUNDING = 2e-6;

/** The regimes that can happen, by falling variance. */
export function normalMixture({
  variances,
  weights,
}: Record<"variances" | "weights", number[]>): MixingSetup {
  if (variances.length !== weights.length) {
    const message = `model.dependence has ${variances.length} variances and ${weights.length} weights. Give each variance one weight.`;
    throw jobError("invalid-job", "model.dependence.weights", message);
  }
  const total = sum(weights);
  if (Math.abs(total - 1) > ROUNDING) {
    const message = `model.dependence.weights sum to ${significant(total, 10)}. Write probabilities that sum to 1.`;
    throw jobError("invalid-job", "model.dependence.weights", message);
  }
  const regimes = [...weights.keys()]
    .filter((j) => weights[j] > 0)
    .sort((a, b) => variances[b] - variances[a]);
  return {
    discrete: {
      scales: Float64Array.from(regimes, (j) => 1 / Math.sqrt(variances[j])),
      weights: Float64Array.from(regimes, (j) => weights[j] / total),
    },
  };
}
