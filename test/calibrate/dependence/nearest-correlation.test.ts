import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { nearestCorrelation } from "../../../src/calibrate/index.js";
import { analyze } from "../../../src/index.js";
import { refusal, sampler, times } from "../../support/samples.js";

const higham = [
  [1, 1, 0],
  [1, 1, 1],
  [0, 1, 1],
];
const job = (correlation: number[][]) => ({
  portfolio: [{ ead: 1, pd: 0.01, lgd: 1, rho: 0.2, factor: "f0" }],
  model: { factors: { names: correlation.map((_, i) => `f${i}`), correlation } },
  method: "monte-carlo" as const,
  scenarios: 100,
});

test("Higham's example comes out to four places", () => {
  const { matrix, distance, lowestEigenvalue } = nearestCorrelation(higham);
  expect(matrix[0]).toEqual([1, expect.closeTo(0.7607, 4), expect.closeTo(0.1573, 4)]);
  expect(distance).toBeCloseTo(0.5278, 4);
  expect(lowestEigenvalue).toBeCloseTo(1 - Math.SQRT2, 12);
});

test("equal correlations below the least possible are raised to it", () => {
  const { matrix } = nearestCorrelation(times(6, (a) => times(6, (b) => (a === b ? 1 : -0.9))));
  expect(matrix[1][4]).toBeCloseTo(-1 / 5, 10);
});

test("a valid matrix is left as it is, singular or not", () => {
  for (const matrix of [
    [[1]],
    [
      [1, 0.3],
      [0.3, 1],
    ],
    times(4, () => [1, 1, 1, 1]),
  ])
    expect(nearestCorrelation(matrix)).toMatchObject({ matrix, distance: 0 });
});

test("the answer to a wild matrix meets the conditions of a minimum, and a job takes it", async () => {
  const { uniform } = sampler(1);
  const given = new Matrix(times(30, () => times(30, () => 2 * uniform() - 1)));
  const { matrix } = nearestCorrelation(given.to2DArray());
  // With some diagonal, the change must be semidefinite and have a product of 0 with the answer.
  const change = new Matrix(matrix).sub(Matrix.add(given, given.transpose()).div(2));
  change.sub(Matrix.diag(change.mmul(new Matrix(matrix)).diag()));
  expect(change.mmul(new Matrix(matrix)).norm("frobenius")).toBeLessThan(1e-8);
  const { realEigenvalues } = new EigenvalueDecomposition(change, { assumeSymmetric: true });
  expect(Math.min(...realEigenvalues)).toBeGreaterThan(-1e-8);
  expect((await analyze(job(matrix))).expectedLoss).toBeCloseTo(0.01, 12);
});

test("a job that refuses a matrix names the remedy", async () => {
  await expect(analyze(job(higham))).rejects.toThrow(/nearestCorrelation in credit-tail\/calibrate/);
});

test("a ragged matrix and percentages are refused", () => {
  expect(() => nearestCorrelation([[1, 0], [0]])).toThrow(
    refusal("invalid-option", /matrix\[1\] has 1 entries/),
  );
  expect(() =>
    nearestCorrelation([
      [1, 30],
      [30, 1],
    ]),
  ).toThrow(refusal("invalid-option", /matrix\[0\]\[1\] is 30/));
});
