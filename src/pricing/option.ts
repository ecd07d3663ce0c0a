import * as v from "valibot";
import { checkArguments, fraction, nonNegativeNumber } from "../job/arguments.js";
import { badArgument } from "../job/refusals.js";
import { keys } from "../job/schema-parts.js";
import { discountFactors } from "./kernels.js";
import { rate, refuseOverflow, term } from "./terms.js";

/** Rates are compounded yearly. */
export interface OptionTerms {
  /** What the option is worth if its writer cannot default. */
  value: number;
  maturity: number;
  /** The writer's, over the option's whole life. */
  defaultProbability: number;
  recovery: number;
  /** Capital for each unit of the price and the add-on. */
  capitalShare: number;
  /** The amount by which potential exposure exceeds the price. Default: 0. */
  addOn?: number;
  fundingRate: number;
  /** Risk-free. Default: `fundingRate`. */
  discountRate?: number;
  targetReturn: number;
  riskFreeReturn: number;
}

export interface OptionPrice {
  /** The most that the buyer should pay. Negative if capital for the add-on costs more than the option brings. */
  price: number;
  /** These three and `price` add up to `value`. */
  expectedLoss: number;
  fundingCost: number;
  capitalCost: number;
}

const CALLER = "fairOptionPrice";

const schema = keys({
  value: nonNegativeNumber,
  maturity: term,
  defaultProbability: fraction,
  recovery: fraction,
  capitalShare: fraction,
  addOn: v.optional(nonNegativeNumber, 0),
  fundingRate: rate,
  discountRate: v.optional(rate),
  targetReturn: rate,
  riskFreeReturn: rate,
});

/** A European option whose writer can default, independently of the underlying (Wehrspohn I.E.2). */
export function fairOptionPrice(terms: OptionTerms): OptionPrice {
  const checked = checkArguments(CALLER, schema, terms);
  const { value, maturity, capitalShare, addOn, fundingRate, targetReturn, riskFreeReturn } = checked;
  const discount = (rate: number) => discountFactors({ rates: [rate], compounding: "annual" }, [maturity])[0];
  // The present value of 1 that grows at a rate until maturity.
  const grown = (rate: number) => discount(checked.discountRate ?? fundingRate) / discount(rate);

  const expectedLoss = value * checked.defaultProbability * (1 - checked.recovery);
  const addOnCost = capitalShare * addOn * (grown(targetReturn) - grown(riskFreeReturn));
  // As in the thesis, the capital against the price earns the greater of the two rates.
  const unitCapitalCost = capitalShare * (grown(targetReturn) - grown(Math.max(riskFreeReturn, fundingRate)));
  const unitCost = grown(fundingRate) + unitCapitalCost;
  if (unitCost <= 0)
    throw badArgument(
      CALLER,
      `targetReturn is ${targetReturn}, so far below riskFreeReturn that no price is too high. Raise it.`,
    );
  const price = (value - expectedLoss - addOnCost) / unitCost;
  const result = {
    price,
    expectedLoss,
    fundingCost: price * (grown(fundingRate) - 1),
    capitalCost: price * unitCapitalCost + addOnCost,
  };
  refuseOverflow(CALLER, Object.values(result));
  return result;
}
