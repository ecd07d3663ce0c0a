import { sum } from "../model/sum.js";

export const mean = (values: readonly number[]) => sum(values) / values.length;

/** Unbiased, so it needs two pairs. */
export function covariance(first: readonly number[], second: readonly number[]): number {
  const [a, b] = [mean(first), mean(second)];
  return sum(first.map((value, i) => (value - a) * (second[i] - b))) / (first.length - 1);
}

export const variance = (values: readonly number[]) => covariance(values, values);
