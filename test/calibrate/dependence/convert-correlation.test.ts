import { expect, test } from "vitest";
import { convertCorrelation } from "../../../src/calibrate/index.js";
import { refusal } from "../../support/samples.js";

// The joint PDs are from scipy's quad, over one asset's return.
test.each([
  [{ type: "gaussian" }, 0.0018889666729242486],
  [{ type: "student-t", df: 4 }, 0.003907023315237929],
] as const)("under %o each correlation gives the other", (dependence, jointPd) => {
  const pd = [0.01, 0.05] as const;
  const defaultCorrelation = (jointPd - 0.0005) / Math.sqrt(0.01 * 0.99 * 0.05 * 0.95);
  const expected = {
    assetCorrelation: expect.closeTo(0.3, 8),
    defaultCorrelation: expect.closeTo(defaultCorrelation, 8),
    jointPd: expect.closeTo(jointPd, 10),
  };
  expect(convertCorrelation({ pd, dependence, assetCorrelation: 0.3 })).toEqual(expected);
  expect(convertCorrelation({ pd, dependence, defaultCorrelation })).toEqual(expected);
});

test.each([-1, -0.4, 0, 0.7, 1])(
  "at a PD of one half, %d follows Sheppard's formula under any copula",
  (r) => {
    const defaultCorrelation = (2 / Math.PI) * Math.asin(r);
    for (const dependence of [undefined, { type: "nig", alpha: 0.5, delta: 1 } as const]) {
      expect(convertCorrelation({ pd: 0.5, dependence, assetCorrelation: r }).defaultCorrelation).toBeCloseTo(
        defaultCorrelation,
        10,
      );
      expect(convertCorrelation({ pd: 0.5, dependence, defaultCorrelation }).assetCorrelation).toBeCloseTo(
        r,
        10,
      );
    }
  },
);

test("a default correlation that the PDs rule out is refused, with the range", () => {
  // The most is sqrt(0.01 * 0.95 / (0.99 * 0.05)).
  expect(() => convertCorrelation({ pd: [0.01, 0.05], defaultCorrelation: 0.5 })).toThrow(
    refusal("invalid-option", /from -0.02306 to 0.4381/),
  );
  expect(() => convertCorrelation({ pd: 0, assetCorrelation: 0.2 })).toThrow(
    refusal("invalid-option", /pd is 0/),
  );
  expect(() => convertCorrelation({ pd: 0.1 })).toThrow(refusal("invalid-option", /either/));
});
