// Jarrow and Turnbull's model with default independent of rates, in both directions. Spreads are those of zero bonds,
// continuously compounded; a defaulted bond pays `recovery` of its face at maturity.
import * as v from "valibot";
import { checkArguments, fraction } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { keys, listOf, numberWhere } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { callExtra } from "../../wasm/extras.js";

export interface CreditSpread {
  /** In years. */
  maturity: number;
  spread: number;
}

export interface HazardRateInput {
  /** By rising maturity. */
  spreads: readonly CreditSpread[];
  recovery: number;
}

export interface SpreadCurveInput {
  /** Of each year, given survival until it begins. */
  defaultProbabilities: readonly number[];
  recovery: number;
  /** Default: the end of each year. */
  maturities?: readonly number[];
}

export interface HazardRateFit {
  formatVersion: 1;
  /** Over the first year. */
  pd: number;
  /** Of each year up to the last maturity, given survival until it begins. */
  defaultProbabilities: number[];
  /** `hazardRate` holds from the maturity before. */
  curve: { maturity: number; hazardRate: number; cumulativePd: number }[];
  warnings: Warning[];
}

const LONGEST = 100;
const ROUNDING = 1e-12;

const belowOne = (example: string) =>
  numberWhere((value) => value >= 0 && value < 1, `a number from 0 to below 1, such as ${example}`);
const maturity = numberWhere(
  (value) => value >= 0.001 && value <= LONGEST,
  `years, from 0.001 to ${LONGEST}`,
);

const hazardSchema = keys({
  spreads: listOf(keys({ maturity, spread: belowOne("0.012 for 120 basis points") }), 1, 10_000),
  recovery: belowOne("0.4"),
});

/**
 * Risk-neutral hazard rates and PDs from a curve of credit spreads. This is Jarrow and Turnbull's model, with a
 * constant hazard rate between maturities. Spreads are of zero bonds, continuously compounded, and a defaulted bond
 * pays `recovery` at maturity.
 */
export function fitHazardRates(market: HazardRateInput): HazardRateFit {
  const caller = "fitHazardRates";
  const { spreads, recovery } = checkArguments(caller, hazardSchema, market);
  const maturities = Float64Array.from(spreads, ({ maturity }) => maturity);
  const { cumulativePds, cumulativeHazards, annualPds } = callExtra("hazardsFromSpreads", {
    maturities,
    spreads: Float64Array.from(spreads, ({ spread }) => spread),
    recovery,
  });
  const curve = spreads.map(({ maturity, spread }, i) => {
    const start = maturities[i - 1] ?? 0;
    if (maturity <= start)
      throw badArgument(
        caller,
        `spreads[${i}].maturity is ${maturity}, after ${start}. List rising maturities.`,
      );
    const fault = `spreads[${i}].spread is ${spread}`;
    if (cumulativePds[i] >= 1)
      throw insufficientData(
        caller,
        `${fault}, more than a certain default with a recovery of ${recovery} explains. Lower the recovery or the spread.`,
      );
    const hazard = cumulativeHazards[i] - (cumulativeHazards[i - 1] ?? 0);
    if (hazard < -ROUNDING)
      throw insufficientData(
        caller,
        `${fault}, which makes default less likely within ${maturity} years than within ${start}. Correct or remove one of the two.`,
      );
    return { maturity, hazardRate: Math.max(hazard, 0) / (maturity - start), cumulativePd: cumulativePds[i] };
  });
  const warnings: Warning[] = [];
  const end = maturities[maturities.length - 1];
  if (end < annualPds.length)
    warnings.push({
      code: "extrapolated",
      message: `The spreads end at ${end} years. The last hazard rate is carried on to the end of year ${annualPds.length}.`,
    });
  return {
    formatVersion: 1,
    pd: annualPds[0],
    // A year with no hazard comes as -0.
    defaultProbabilities: Array.from(annualPds, Math.abs),
    curve,
    warnings,
  };
}

const spreadSchema = keys({
  defaultProbabilities: listOf(belowOne("0.006"), 1, LONGEST),
  recovery: fraction,
  maturities: v.optional(listOf(maturity, 1, 10_000)),
});

/** Wehrspohn's artificial spread curve: the spreads that just pay for the expected loss. */
export function spreadCurve(obligor: SpreadCurveInput): CreditSpread[] {
  const caller = "spreadCurve";
  const { defaultProbabilities, recovery, ...given } = checkArguments(caller, spreadSchema, obligor);
  const years = defaultProbabilities.length;
  const maturities = given.maturities ?? defaultProbabilities.map((_, year) => year + 1);
  const late = maturities.findIndex((maturity) => maturity > years);
  if (late >= 0)
    throw badArgument(
      caller,
      `maturities[${late}] is ${maturities[late]}, but defaultProbabilities ends with year ${years}. Add years to it.`,
    );
  const spreads = callExtra("spreadsFromPds", {
    annualPds: Float64Array.from(defaultProbabilities),
    maturities: Float64Array.from(maturities),
    recovery,
  });
  return maturities.map((maturity, i) => ({ maturity, spread: spreads[i] }));
}
