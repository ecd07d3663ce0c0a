import * as fc from "fast-check";
import { expect, test } from "vitest";
import { finish } from "../../src/job/steps.js";
import { buildFactors } from "../../src/model/factors.js";
import { refusal } from "../job/helpers.js";

const build = (size, correlation) =>
  finish(buildFactors({ names: Array.from({ length: size }, (_, k) => `F${k}`), correlation }));
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);

test("the root gives back the correlations of any vectors, in no more dimensions than they have", async () => {
  const vector = fc
    .array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 })
    .filter((v) => dot(v, v) > 0);
  const property = fc.property(fc.array(vector, { minLength: 1, maxLength: 9 }), (vectors) => {
    const matrix = vectors.map((a) => vectors.map((b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))));
    const { rank, root } = build(vectors.length, matrix);
    const row = (factor) => root.subarray(factor * rank, (factor + 1) * rank);
    expect(rank).toBeLessThanOrEqual(4);
    matrix.forEach((entries, a) =>
      entries.forEach((entry, b) => expect(dot(row(a), row(b))).toBeCloseTo(entry, 12)),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

// With correlation c for every pair of n, the eigenvalues are 1 - c and 1 + (n - 1) c.
test.each([
  [4, 0.3, 4],
  [4, 1, 1],
  [4, -1 / 3, 3],
  [2, -1, 1],
])("%i factors with correlation %f have rank %i", (size, correlation, rank) => {
  expect(build(size, correlation).rank).toBe(rank);
});

test.each([
  [5, -0.5, /eigenvalue is -1\.00/],
  [3, -0.5001, /eigenvalue is -0\.000200/],
  // The eigenvalues are 1 and 1 ± sqrt(2).
  [
    3,
    [
      [1, 1, 1],
      [1, 1, 0],
      [1, 0, 1],
    ],
    /eigenvalue is -0\.414/,
  ],
  [
    3,
    [
      [1, 1, 1],
      [1, 1, -1],
      [1, -1, 1],
    ],
    /eigenvalue is -1\.00/,
  ],
  [
    2,
    [
      [1, 0.2],
      [0.3, 1],
    ],
    /symmetric/,
  ],
  [
    2,
    [
      [100, 20],
      [20, 100],
    ],
    /diagonal/,
  ],
  [
    2,
    [
      [1, 20],
      [20, 1],
    ],
    /-1 to 1/,
  ],
  [2, [[1, 0], [0]], /2 rows of 2/],
])("%i factors with correlation %j are refused", (size, correlation, message) => {
  expect(() => build(size, correlation)).toThrow(refusal("invalid-correlation", message));
});

test("a repeated name is refused", () => {
  expect(() => finish(buildFactors({ names: ["A", "A"], correlation: 0 }))).toThrow(
    refusal("invalid-job", /twice/),
  );
});
