import { expect, test } from "vitest";
import { portfolioExposure } from "../../src/pricing/index.js";
import { expectWithinError } from "../support/checks.js";
import { CALL, FRA, NORMAL_95 } from "./positions.js";

const CALLS = { positions: new Array(100).fill(CALL), horizon: 1, scenarios: 30_000 };

// The first three are from a million scenarios in numpy, and the last is the single option's peak.
test.each([
  [0, 42.61],
  [0.1, 63.5],
  [0.4, 103.15],
  [1, 157.182],
])(
  "Wehrspohn's 100 options at a correlation of %f each have a potential exposure of %f",
  (correlation, truth) => {
    const result = portfolioExposure({ ...CALLS, correlation });
    expectWithinError(result, "peak", 100 * truth, { precision: 0.025 });
    expectWithinError(result, "addOnFactor", (truth - 26.666) / 80, { precision: 0.03 });
    expect(result.rows[99].potential).toBeCloseTo(result.peak / 100, 9);
  },
);

/** Always an asset, so that the sum of the exposures is normal. */
const linear = (underlying, slope) =>
  ({
    type: "custom",
    value: (quote) => 100 + slope * quote,
    spot: 0,
    volatility: 1,
    process: "normal",
    maturity: 4,
    rate: 0.05,
    principal: 50,
    underlying,
  }) as const;

test("a matrix joins underlyings by name, and positions on one underlying offset each other", () => {
  const result = portfolioExposure({
    positions: [linear("c", 3), linear("a", 5), linear("b", 2), linear("a", -4)],
    underlyings: ["a", "b", "c"],
    correlation: [
      [1, 0.5, -0.3],
      [0.5, 1, 0.1],
      [-0.3, 0.1, 1],
    ],
    horizon: 4,
  });
  const variance = 4 * (1 + 4 + 9 + 2 * (2 * 0.5 - 3 * 0.3 + 6 * 0.1));
  expectWithinError(result, "peak", Math.exp(-0.2) * (400 + NORMAL_95 * Math.sqrt(variance)), {
    precision: 2e-4,
  });
});

test("the interval holds the true quantile in about 95 of 100 seeds", () => {
  const truth = Math.exp(-0.05) * (200 + NORMAL_95);
  const book = {
    positions: [linear("a", 1), linear("b", 1)],
    correlation: -0.5,
    horizon: 1,
    scenarios: 2000,
  };
  const held = Array.from(
    { length: 300 },
    (_, seed) => portfolioExposure({ ...book, seed }).peakInterval,
  ).filter(([low, high]) => low <= truth && truth <= high);
  expect(Math.abs(held.length - 285)).toBeLessThan(3.5 * Math.sqrt(300 * 0.95 * 0.05));
});

test("a liability is not netted, and its add-on starts from its negative value", () => {
  const positions = [
    { ...FRA, id: "fra" },
    { ...CALL, quantity: -1 },
  ];
  const result = portfolioExposure({ positions, correlation: 0, horizon: 1 });
  expectWithinError(result, "peak", 89.7148, { precision: 0.01 });
  expect(result).toMatchObject({ current: 0, principal: 100_080 });
  expect(result.rows).toMatchObject([
    { id: "fra", potential: expect.closeTo(-70.60586 + result.peak / 1.0008, 4) },
    { id: "2", potential: 0 },
  ]);
});

test.each([
  [{ horizon: 2 }, /positions\[0\] ends at 1, before the horizon of 2/],
  [{ scenarios: 100 }, /Write at least 400/],
  [{ positions: new Array(1000).fill(CALL), scenarios: 1e7 }, /too many/],
  [{ positions: [CALL, CALL, CALL], correlation: -0.6 }, /not positive semidefinite/],
  [{ correlation: [[1]] }, /underlyings is missing/],
  [{ underlyings: ["a", "a"] }, /"a" twice/],
  [{ positions: [linear("dax", 1)], underlyings: ["DAX"] }, /"dax", which is not in underlyings/],
  [{ positions: [{ ...linear("a", 1), principal: undefined }] }, /principal is missing/],
  [{ positions: [{ ...CALL, quantity: 0 }] }, /size of 0/],
])("bad book %# is refused", (change, message) => {
  expect(() => portfolioExposure({ ...CALLS, correlation: 0, ...change })).toThrow(message);
});
