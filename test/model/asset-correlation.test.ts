import { expect, test } from "vitest";
import { bookOf, codes, refusal } from "../job/helpers.js";
import { analyzeSoundly } from "../support/checks.js";

const matrix = [
  [1, 0.45, 0.15],
  [0.45, 1, -0.2],
  [0.15, -0.2, 1],
];
const rows = [0.1, 0.2, 0.3].map((pd, row) => ({ id: "abc"[row], ead: 1, pd, lgd: 1 }));
const even = (size, value) =>
  Array.from({ length: size }, (_, a) => Array.from({ length: size }, (_, b) => (a === b ? 1 : value)));

test("three obligors default together as often as SciPy's trivariate normal says, in any order of rows", async () => {
  const model = { assetCorrelation: { ids: ["a", "b", "c"], matrix } };
  const job = { portfolio: [rows[2], rows[0], rows[1]], model, method: "convolution", thresholds: [2] };
  expect((await analyzeSoundly(job)).tail[0].probability).toBeCloseTo(0.0144791, 6);
});

test.each([0, 0.3, 1])("a correlation of %d between all is one factor with that rho", (value) => {
  const { factors, names, warnings } = bookOf(rows, { assetCorrelation: { matrix: even(3, value) } });
  expect(factors.rank).toBe(1);
  for (const rho of names.rho) expect(rho).toBeCloseTo(value, 8);
  expect(warnings).toEqual([]);
});

test("a large matrix is reproduced, though its rank is not brought down", () => {
  const size = 120;
  const given = even(size, 0).map((row, a) => row.map((_, b) => 0.6 ** Math.abs(a - b)));
  const book = bookOf(
    given.map((_, id) => ({ ...rows[0], id })),
    { assetCorrelation: { matrix: given } },
  );
  const { root, rank } = book.factors;
  const rowOf = (factor) => root.subarray(factor * rank, (factor + 1) * rank);
  for (const b of [1, 2, 7, 119]) {
    const product = rowOf(0).reduce((sum, entry, j) => sum + entry * rowOf(b)[j], 0);
    expect(book.names.rho[0] * product).toBeCloseTo(given[0][b], 8);
  }
});

test("an obligor's loans share its row, and rho is not read", () => {
  const portfolio = [...rows, { ...rows[0], id: "d" }].map((row, index) => ({
    ...row,
    obligor: "xyzx"[index],
    rho: 0.9,
  }));
  const book = bookOf(portfolio, { assetCorrelation: { matrix } });
  expect([...book.rows.name]).toEqual([0, 1, 2, 0]);
  expect(codes(book)).toEqual(["column-ignored"]);
});

test.each([
  [rows, { matrix: even(2, 0.1) }, "invalid-correlation", /3 rows of 3/],
  [rows, { matrix: even(3, -0.9) }, "invalid-correlation", /eigenvalue is -0\.8/],
  [rows, { matrix, ids: ["a", "b", "d"] }, "invalid-row", /"c" is not in/],
  [rows, { matrix, ids: ["a", "b", "b"] }, "invalid-job", /"b" twice/],
  [[...rows, rows[0]], { matrix }, "invalid-row", /names two obligors/],
  [[{ ...rows[0], count: 2 }, rows[1], rows[2]], { matrix }, "invalid-row", /count is 2/],
])("a matrix that does not fit its book is refused: %#", (portfolio, assetCorrelation, code, message) => {
  expect(() => bookOf(portfolio, { assetCorrelation })).toThrow(refusal(code, message));
});
