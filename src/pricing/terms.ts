// What the arguments of every price and exposure share.
import * as v from "valibot";
import { finiteNumber } from "../job/arguments.js";
import { badArgument } from "../job/refusals.js";
import { keys, listOf, numberWhere, oneOf } from "../job/schema-parts.js";

const MOST_YEARS = 100;

/** One value a year, or one for all years. */
export type Yearly = number | readonly number[];

export type Compounding = "continuous" | "annual";

export interface CashFlow {
  /** In years from today. */
  time: number;
  /** Negative if it is paid out. */
  amount: number;
}

/** The upper bound catches a percentage that was not divided by 100. */
export const rate = numberWhere(
  (value) => value >= -0.5 && value <= 1,
  "a rate from -0.5 to 1, such as 0.05 for 5%",
);
export const time = numberWhere(
  (value) => value >= 0 && value <= MOST_YEARS,
  `a number of years from 0 to ${MOST_YEARS}`,
);
export const term = numberWhere(
  (value) => value > 0 && value <= MOST_YEARS,
  `a number of years above 0 and at most ${MOST_YEARS}`,
);
export const compounding = v.optional(oneOf(["continuous", "annual"]), "continuous");
export const cashFlow = keys({ time, amount: finiteNumber });

export const eachYear = (item: v.GenericSchema<number>) => listOf(item, 1, MOST_YEARS);
export const yearly = (item: v.GenericSchema<number>) =>
  v.lazy((input) => (Array.isArray(input) ? eachYear(item) : item));

/** The values for the years up to `end`. A longer list is cut, so that one curve serves loans of any length. */
export function overYears(caller: string, name: string, values: Yearly, end: number): number[] {
  const years = Math.max(Math.ceil(end), 1);
  if (typeof values === "number") return new Array<number>(years).fill(values);
  if (values.length >= years) return values.slice(0, years);
  throw badArgument(
    caller,
    `${name} ends with year ${values.length}, but payments run into year ${years}. Give a value for each year, or one number for all.`,
  );
}

export const lastTime = (flows: readonly CashFlow[]) => Math.max(0, ...flows.map((flow) => flow.time));

export function refuseOverflow(caller: string, figures: readonly number[]): void {
  if (!figures.every(Number.isFinite))
    throw badArgument(caller, "an amount is beyond the range of a number. Give amounts in a larger unit.");
}
