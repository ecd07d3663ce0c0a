import type * as v from "valibot";
import { checkArguments, fraction } from "../../job/arguments.js";
import { badArgument } from "../../job/refusals.js";
import { keys, numberWhere, oneOf } from "../../job/schema-parts.js";
import { significant } from "../../job/wording.js";
import { LEAST_DEVIATION, INDEX_LAWS } from "../../model/lgd/index-laws.js";
import { callExtra } from "../../wasm/extras.js";

type Distribution = keyof typeof INDEX_LAWS;

export interface LgdLawInput<Name extends Distribution = Distribution> {
  distribution: Name;
  mean: number;
  deviation: number;
}

/** The parameters of the law of that name. */
export type LgdLawFit<Name extends Distribution = Distribution> = Name extends "beta" | "kumaraswamy"
  ? { a: number; b: number }
  : Name extends "bernoulli"
    ? { p: number }
    : Name extends "probit-normal"
      ? { mu: number; sigma: number; probitLoading: number }
      : { mu: number; sigma: number };

const CALLER = "fitLgdLaw";

const schema = keys({
  distribution: oneOf(Object.keys(INDEX_LAWS) as Distribution[]),
  mean: fraction,
  deviation: numberWhere((value) => value > 0 && value <= 1, "a number above 0 and at most 1"),
});

/**
 * The parameters of the law that the `index` LGD model fits to a mean and a standard deviation, of an LGD or of a
 * recovery. Moments that no law of the family has throw a `CreditTailError`. So does a `deviation` below 1e-5 of the
 * lesser of `mean` and `1 - mean`, and a Kumaraswamy law so narrow that its `b` overflows.
 *
 * - With `X` normal of mean `mu` and deviation `sigma`, the laws "normal", "lognormal", "logit-normal",
 *   "probit-normal" and "squared-normal" are `X`, `exp(X)`, `1 / (1 + exp(-X))`, `normalCdf(X)` and `X^2`.
 * - "beta" has a density in proportion to `x^(a - 1) (1 - x)^(b - 1)`.
 * - "kumaraswamy" has the distribution function `1 - (1 - x^a)^b`.
 * - "bernoulli" is 1 with probability `p`, and else 0.
 *
 * `probitLoading` is the `a` in García-Céspedes's form of the probit-normal law, `N((t - a Z) / sqrt(1 - a^2))`. His
 * mean of 19.13% and second moment of 4.3178% give 0.293. In a job, that law has a `loading` of 1.
 */
export function fitLgdLaw<Name extends Distribution>(moments: LgdLawInput<Name>): LgdLawFit<Name> {
  const { distribution, mean, deviation } = check(moments);
  const parameters = parametersOf(distribution, mean, deviation);
  if (Object.values(parameters).every(Number.isFinite)) return parameters as LgdLawFit<Name>;
  throw badArgument(
    CALLER,
    `a ${distribution} law with mean ${mean} and deviation ${deviation} has a parameter beyond the range of a number. Take another distribution.`,
  );
}

function parametersOf(name: Distribution, mean: number, deviation: number): Record<string, number> {
  if (name === "bernoulli") return { p: mean };
  const { first, second } = callExtra("lgdLawParameters", {
    distribution: INDEX_LAWS[name].code,
    mean,
    deviation,
  });
  if (name === "beta" || name === "kumaraswamy") return { a: first, b: second };
  if (name !== "probit-normal") return { mu: first, sigma: second };
  return { probitLoading: second / Math.sqrt(1 + second * second), mu: first, sigma: second };
}

function check(moments: unknown): v.InferOutput<typeof schema> {
  const output = checkArguments(CALLER, schema, moments);
  const { distribution, mean, deviation } = output;
  const least = LEAST_DEVIATION * Math.min(mean, 1 - mean);
  if (deviation < least)
    throw badArgument(
      CALLER,
      `deviation is ${deviation}, which an analysis takes for a constant. Give at least ${significant(least, 4)}.`,
    );
  // A row may leave the deviation of a bernoulli law empty, but a call may not.
  const objection = INDEX_LAWS[distribution].objection(mean, deviation)?.replace(", or empty", "");
  if (objection)
    throw badArgument(
      CALLER,
      `deviation is ${deviation}, but for a ${distribution} law with mean ${mean} it ${objection}.`,
    );
  return output;
}
