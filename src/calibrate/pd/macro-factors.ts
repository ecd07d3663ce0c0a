// Macroeconomic series beside a history of periods. Each series ends with the history's last period.
import * as v from "valibot";
import { fraction } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { isRecord, listOf, mustBe, numberWhere } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show, significant } from "../../job/wording.js";
import { MOST_PERIODS } from "./counts.js";
import { Design } from "./regression.js";

/** By name, oldest value first. A series ends with the last period of the history, and may begin before its first. */
export type MacroFactors = Readonly<Record<string, readonly number[]>>;

const MOST_FACTORS = 10;
const series = listOf(
  numberWhere((value) => Math.abs(value) <= 1e50, "a finite number"),
  1,
  MOST_PERIODS,
);

export const factorsSchema = v.lazy((input) => {
  const names = isRecord(input) ? Object.keys(input) : [];
  return isRecord(input) && names.length <= MOST_FACTORS && !names.includes("__proto__")
    ? v.object(Object.fromEntries(names.map((name) => [name, series])))
    : v.never(mustBe(`an object with a list for each of up to ${MOST_FACTORS} factors`));
});

/** The factors' values that act on each period, `lag` periods later. */
export class LaggedFactors {
  readonly names: string[];
  readonly series: (readonly number[])[];
  /** Those whose factors are known. */
  readonly periods: number[];
  /** The values that act on the period after the history. With no lag they are not yet known. */
  readonly next: number[];
  readonly #caller: string;
  /** Where the values that act on the first period of all stand in the series; negative if they are not there. */
  readonly #offset: number;

  constructor(caller: string, factors: MacroFactors, periods: number, lag: number, warnings: Warning[]) {
    this.#caller = caller;
    this.names = Object.keys(factors);
    this.series = Object.values(factors);
    const length = this.series[0]?.length ?? periods + lag;
    this.series.forEach((values, i) => {
      const fault = `the factor ${show(this.names[i])} has ${values.length} values`;
      if (values.length < periods)
        throw badArgument(
          caller,
          `${fault}, for ${periods} periods. Give it one for each, and any earlier ones before them.`,
        );
      if (values.length !== length)
        throw badArgument(
          caller,
          `${fault}, and ${show(this.names[0])} has ${length}. Give all factors the same periods.`,
        );
    });
    this.#offset = length - periods - lag;
    const leftOut = Math.max(-this.#offset, 0);
    this.periods = Array.from({ length: periods }, (_, period) => period).slice(leftOut);
    this.next = this.#at(periods);
    if (leftOut > 0)
      warnings.push({
        code: "periods-left-out",
        message: `With a lag of ${lag}, the factors begin too late for the first ${leftOut} of the ${periods} periods, which the fit leaves out. Begin the factors earlier to use them.`,
      });
  }

  #at(period: number): number[] {
    return this.series.map((values) => values[period + this.#offset]);
  }

  design(periods: readonly number[] = this.periods): Design {
    const least = this.names.length + 2;
    if (periods.length < least)
      throw insufficientData(
        this.#caller,
        `the fit needs ${least} periods whose factors are known, and has ${periods.length}. Add periods, or remove factors.`,
      );
    const regressors = this.names.map((name, i) => ({
      label: `the factor ${show(name)}`,
      values: periods.map((period) => this.series[i][period + this.#offset]),
    }));
    return new Design(this.#caller, regressors, periods.length);
  }

  /** A forecast is an extrapolation where a factor is beyond all that the fit has seen. */
  warnIfUnseen(values: readonly number[], warnings: Warning[]): void {
    const seen = this.periods.map((period) => this.#at(period));
    values.forEach((value, i) => {
      if (seen.every((row) => row[i] < value) || seen.every((row) => row[i] > value))
        warnings.push({
          code: "extrapolated",
          message: `The next period's PD takes the factor ${show(this.names[i])} at ${significant(value, 4)}, beyond all the values that were fitted.`,
        });
    });
  }
}

export const pdBoundsSchema = v.optional(
  v.pipe(
    listOf(fraction, 2, 2),
    v.check(([least, most]) => !(least > most), "falls. Give the least PD first."),
  ),
);

/** A line can leave the range of a probability. */
export function boundedPd(
  pd: number,
  [least, most]: readonly number[] = [0, 1],
  whose: string,
  warnings: Warning[],
): number {
  const bounded = Math.min(Math.max(pd, least), most);
  if (bounded !== pd)
    warnings.push({
      code: "pd-bounded",
      message: `The line gives ${whose} a PD of ${pd.toPrecision(3)}, which was moved to the bound ${bounded}. pdBounds sets the bounds.`,
    });
  return bounded;
}
