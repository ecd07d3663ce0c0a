// Series of returns, as the fits of factors and of copulas take them.
import { Matrix } from "ml-matrix";
import * as v from "valibot";
import { finiteNumber } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { isRecord, listOf, mustBe } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll } from "../../job/wording.js";
import { variance } from "../moments.js";

/** By name, over the same periods. */
export type Returns = Readonly<Record<string, readonly number[]>>;

/** Valibot's `record` would drop a series named "constructor". */
export function byName<Entry extends v.GenericSchema>(entry: Entry, wanted: string) {
  return v.lazy((input) =>
    isRecord(input) && Object.keys(input).length > 0
      ? v.object(Object.fromEntries(Object.keys(input).map((name) => [name, entry])))
      : v.never(mustBe(wanted)),
  );
}

export const returnsSchema = byName(
  listOf(finiteNumber, 1, 1e6),
  "an object with a list of returns for each name",
);

/** A row for each period and a column for each series. Each must have as many returns as `periods`, and must vary. */
export function matrixOf(caller: string, key: string, returns: Returns, periods?: number): Matrix {
  const series = Object.entries(returns);
  periods ??= series[0][1].length;
  for (const [name, values] of series) {
    if (values.length !== periods) {
      const reason = `${key} has ${values.length} returns for ${show(name)}, but the first asset has ${periods}. Give every series the same periods.`;
      throw badArgument(caller, reason);
    }
    if (periods > 1 && values.every((value) => value === values[0]))
      throw insufficientData(
        caller,
        `${key} has the same return, ${values[0]}, in every period for ${show(name)}. Leave it out.`,
      );
    if (
      values.some((value) => Math.abs(value) > 1e100) ||
      (periods > 1 && values.every((value) => Math.abs(value) < 1e-100))
    )
      throw badArgument(
        caller,
        `${key} has returns for ${show(name)} whose squares are out of range. Rescale them.`,
      );
  }
  return new Matrix(series.map(([, values]) => [...values])).transpose();
}

/** Prices in place of returns give correlations that mean nothing. Their steps are small beside their spread. */
export function trendWarnings(returns: Returns): Warning[] {
  const steps = (values: readonly number[]) => values.slice(1).map((value, t) => value - values[t]);
  // The ratio is 2 (1 - autocorrelation), so this is an autocorrelation above 0.7.
  const names = Object.keys(returns).filter(
    (name) => variance(steps(returns[name])) < 0.6 * variance(returns[name]),
  );
  if (names.length === 0) return [];
  const message = `Each period is much like the last for ${showAll(names)}. If these are prices, or returns over overlapping periods, give each period's own return.`;
  return [{ code: "looks-like-prices", message }];
}

export function requirePeriods(caller: string, returns: Matrix, least: number): void {
  if (returns.rows < least)
    throw insufficientData(
      caller,
      `this fit needs at least ${least} periods of returns, and has ${returns.rows}.`,
    );
}
