import * as v from "valibot";
import { checkArguments, fraction, nonNegativeNumber } from "../../job/arguments.js";
import { badArgument } from "../../job/refusals.js";
import { keys, listOf } from "../../job/schema-parts.js";
import { sum } from "../../model/sum.js";

export interface FacilitiesInput {
  facilities: readonly { ead: number; lgd: number; lgdSd?: number }[];
  /** Of any two facilities' LGDs. Default: 1. */
  correlation?: number;
}

export interface CombinedFacilities {
  ead: number;
  lgd: number;
  lgdSd: number;
}

const CALLER = "combineFacilities";
const facility = keys({ ead: nonNegativeNumber, lgd: fraction, lgdSd: v.optional(fraction, 0) });
const schema = keys({ facilities: listOf(facility, 1, 1e6), correlation: v.optional(fraction, 1) });

/**
 * One row for an obligor's several facilities, with the mean and deviation of their total loss (Wehrspohn, part I). At
 * a `correlation` of 1, `lgd` and `lgdSd` are both means by exposure.
 */
export function combineFacilities(obligor: FacilitiesInput): CombinedFacilities {
  const { facilities, correlation } = checkArguments(CALLER, schema, obligor);
  const ead = sum(facilities.map((row) => row.ead));
  if (!(ead > 0 && ead < Infinity))
    throw badArgument(CALLER, `the facilities' ead adds up to ${ead}. Give a total above 0 that is finite.`);
  const deviations = facilities.map((row) => (row.ead / ead) * row.lgdSd);
  const sumOfDeviations = sum(deviations);
  const sumOfSquares = sum(deviations.map((deviation) => deviation * deviation));
  return {
    ead,
    lgd: sum(facilities.map((row) => row.ead * row.lgd)) / ead,
    lgdSd: Math.sqrt(correlation * sumOfDeviations * sumOfDeviations + (1 - correlation) * sumOfSquares),
  };
}
