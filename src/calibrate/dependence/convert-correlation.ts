import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { DEPENDENCE_OPTIONS, type DependenceModel } from "../../job/dependence-options.js";
import { badArgument } from "../../job/refusals.js";
import { between, byType, keys, listOf, numberWhere } from "../../job/schema-parts.js";
import { mixingOf } from "../../model/dependence/table.js";
import { callExtra } from "../../wasm/extras.js";

/** Give either `assetCorrelation` or `defaultCorrelation`. */
export interface CorrelationInput {
  /** Of both obligors, or of each. */
  pd: number | readonly [number, number];
  assetCorrelation?: number;
  defaultCorrelation?: number;
  /** Default: Gaussian. */
  dependence?: Exclude<DependenceModel, { type: "logit" | "credit-risk-plus" }>;
}

export interface CorrelationPair {
  assetCorrelation: number;
  /** Of the two default indicators. */
  defaultCorrelation: number;
  /** The probability that both default. */
  jointPd: number;
}

const CALLER = "convertCorrelation";
/** The ends of the range may have been worked out, and rounded, elsewhere. */
const ROUNDING = 1e-9;

const pd = numberWhere((value) => value >= 1e-12 && value <= 1 - 1e-12, "a number above 0 and below 1");
const correlation = v.optional(between(-1, 1));
const { gaussian, nig } = DEPENDENCE_OPTIONS;
const schema = keys({
  pd: v.lazy((input) => (Array.isArray(input) ? listOf(pd, 2, 2) : pd)),
  assetCorrelation: correlation,
  defaultCorrelation: correlation,
  dependence: v.optional(
    byType({
      gaussian,
      "student-t": DEPENDENCE_OPTIONS["student-t"],
      nig,
      "generalized-hyperbolic": DEPENDENCE_OPTIONS["generalized-hyperbolic"],
      "normal-mixture": DEPENDENCE_OPTIONS["normal-mixture"],
    }),
    { type: "gaussian" },
  ),
});

/**
 * Two obligors' default correlation from their asset correlation, or the reverse. A default correlation that the PDs
 * rule out is refused, with their range.
 */
export function convertCorrelation(pair: CorrelationInput): CorrelationPair {
  const { pd, assetCorrelation, defaultCorrelation, dependence } = checkArguments(CALLER, schema, pair);
  if ((assetCorrelation === undefined) === (defaultCorrelation === undefined))
    throw badArgument(CALLER, "give either assetCorrelation or defaultCorrelation.");
  const { least, most, ...found } = callExtra("correlationPair", {
    mixing: mixingOf(dependence),
    pds: Float64Array.from(typeof pd === "number" ? [pd, pd] : pd),
    correlation: assetCorrelation ?? defaultCorrelation!,
    isOfAssets: assetCorrelation !== undefined,
  });
  if (defaultCorrelation === undefined) return found;
  if (defaultCorrelation < least - ROUNDING || defaultCorrelation > most + ROUNDING) {
    const reason = `defaultCorrelation is ${defaultCorrelation}, but with these PDs it lies from ${least.toPrecision(4)} to ${most.toPrecision(4)}.`;
    throw badArgument(CALLER, reason);
  }
  return { ...found, defaultCorrelation };
}
