import { sum } from "../model/sum.js";

/** The point that is `part` of the way from one to the other. */
export const between = (from: Float64Array, to: Float64Array, part: number): Float64Array =>
  from.map((value, i) => (1 - part) * value + part * to[i]);

export function normalized(values: Float64Array): Float64Array {
  const total = sum(values);
  return values.map((value) => value / total);
}

export const evenShares = (size: number): Float64Array => new Float64Array(size).fill(1 / size);

export const indices = (size: number): number[] => Array.from({ length: size }, (_, i) => i);
