// Every bound is 4.5 standard errors, which a right sampler passes but for 7 times in a million.
import { expect } from "vitest";

export function expectStandardNormal(score: number) {
  expect(Math.abs(score)).toBeLessThan(4.5);
}

/** Pearson's test, by Wilson and Hilferty's cube root. Neighbouring cells are pooled until each expects 20. */
export function expectFit(counts: ArrayLike<number>, masses: number[]) {
  const total = Array.from(counts).reduce((sum, count) => sum + count);
  const cells = [{ seen: 0, expected: 0 }];
  let remaining = total;
  masses.forEach((mass, i) => {
    if (cells.at(-1).expected >= 20 && remaining >= 20) cells.push({ seen: 0, expected: 0 });
    cells.at(-1).seen += counts[i];
    cells.at(-1).expected += total * mass;
    remaining -= total * mass;
  });
  const chiSquare = cells.reduce((sum, { seen, expected }) => sum + (seen - expected) ** 2 / expected, 0);
  const freedom = cells.length - 1;
  const variance = 2 / (9 * freedom);
  expectStandardNormal((Math.cbrt(chiSquare / freedom) - 1 + variance) / Math.sqrt(variance));
}

/** Counts the cell numbers that `cellOf` gives to 0, 1, ... `draws - 1`. */
export function histogram(cells: number, draws: number, cellOf: (draw: number) => number) {
  const counts = new Int32Array(cells);
  for (let i = 0; i < draws; i++) counts[cellOf(i)]++;
  expect(
    counts.reduce((sum, count) => sum + count),
    "draws that fall in a cell",
  ).toBe(draws);
  return counts;
}

export function expectEven(cells: number, draws: number, cellOf: (draw: number) => number) {
  expectFit(histogram(cells, draws, cellOf), Array(cells).fill(1 / cells));
}

/** Tests whole numbers against the law with P(k + 1) / P(k) = ratio(k), within 10 deviations and 20 of its mean. */
export function expectLaw(values: Float64Array, mean: number, most: number, ratio: (k: number) => number) {
  const reach = 10 * Math.sqrt(mean * (1 - mean / most)) + 20;
  const least = Math.max(0, Math.floor(mean - reach));
  const weights = [1];
  for (let k = least; k < Math.min(most, mean + reach); k++) weights.push(weights.at(-1) * ratio(k));
  const total = weights.reduce((sum, weight) => sum + weight);
  const counts = histogram(weights.length, values.length, (i) => values[i] - least);
  expectFit(
    counts,
    weights.map((weight) => weight / total),
  );
  // Thousands of cells would hide a small shift or stretch.
  for (const power of [1, 2]) {
    const moment = (order) =>
      weights.reduce((sum, weight, i) => sum + weight * (least + i - mean) ** order, 0) / total;
    const seen =
      counts.reduce((sum, count, i) => sum + count * (least + i - mean) ** power, 0) / values.length;
    expectStandardNormal(
      (seen - moment(power)) / Math.sqrt((moment(2 * power) - moment(power) ** 2) / values.length),
    );
  }
}
