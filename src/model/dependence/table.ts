import type { CheckedJob } from "../../job/check.js";
import type { Message } from "../../wasm/message.js";
import { normalMixture } from "./normal-mixture.js";

/** CreditRisk+ builds its own message, from the sectors that the book uses. */
type Options = Exclude<CheckedJob["model"]["dependence"], { type: "credit-risk-plus" }>;

const inverseGaussian = (lambda: number, chi: number, psi: number): Message => ({
  dependence: "inverse-gaussian-mixture",
  lambda,
  chi,
  psi,
});

/** What assembly/conditional/dependence/table.ts reads. */
const SETTINGS: { [Type in Options["type"]]: (options: Extract<Options, { type: Type }>) => Message } = {
  gaussian: () => ({ dependence: "gaussian" }),
  "student-t": ({ df }) => inverseGaussian(-df / 2, df, 0),
  nig: ({ alpha, delta }) => inverseGaussian(-0.5, delta * delta, alpha * alpha),
  "generalized-hyperbolic": ({ lambda, alpha, delta }) =>
    inverseGaussian(lambda, delta * delta, alpha * alpha),
  "normal-mixture": normalMixture,
  logit: ({ volatility }) => ({ dependence: "logit", volatility }),
};

export function dependenceSettings(options: Options): Message {
  return (SETTINGS[options.type] as (options: Options) => Message)(options);
}
