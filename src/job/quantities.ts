import type { CheckedModel } from "./check.js";
import { NUMBER_COLUMNS } from "./columns.js";
import { fold } from "./wording.js";

/** These are labels until a model reads them. */
const OTHER_QUANTITIES = ["recovery", "undrawn", "ccf", "eadSd", "maturity", "coupon", "sales"];

/** Tells a column of numbers, weights on factors among them, from one of labels that may look like numbers. */
export function quantityTest({ factors, dependence }: CheckedModel): (column: string) => boolean {
  const weights = dependence.type === "credit-risk-plus" ? Object.keys(dependence.variances) : factors?.names;
  const known = new Set([...Object.keys(NUMBER_COLUMNS), ...OTHER_QUANTITIES, ...(weights ?? [])].map(fold));
  return (column) => known.has(fold(column));
}
