import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { sum } from "../model/sum.js";

export const mean = (values: readonly number[]) => sum(values) / values.length;

/** Unbiased, so it needs two pairs. */
export function covariance(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [mean(first), mean(second)];
  return sum(first.map((value, i) => (value - a) * (second[i] - b))) / (first.length - 1);
}

export const variance = (values: readonly number[]) => covariance(values, values);

/**
 * The standard errors of the figures that `estimate` gives, from leaving out each of up to `most` runs of neighbouring
 * items in turn. They hold under heavy tails, and under dependence within a run. If some estimate cannot be made without
 * one of the runs there are none, and `warnings` says so.
 */
export function jackknife<Item>(
  items: readonly Item[],
  most: number,
  estimate: (kept: Item[]) => readonly number[],
  warnings: Warning[],
): number[] | undefined {
  const runs = Math.min(items.length, most);
  const edge = (run: number) => Math.round((run * items.length) / runs);
  try {
    const replicates = Array.from({ length: runs }, (_, run) =>
      estimate([...items.slice(0, edge(run)), ...items.slice(edge(run + 1))]),
    );
    const errors = replicates[0].map(
      (_, figure) => (runs - 1) * Math.sqrt(variance(replicates.map((row) => row[figure])) / runs),
    );
    if (errors.every(Number.isFinite)) return errors;
  } catch (error) {
    if (!(error instanceof CreditTailError)) throw error;
  }
  warnings.push({
    code: "no-standard-errors",
    message: "The fit rests on so few observations that it fails without them, so it has no standard errors.",
  });
  return undefined;
}
