import { expect, test } from "vitest";
import { loan } from "../support/books.js";
import { analyzeSoundly, expectWithinError } from "../support/checks.js";

test.each(["convolution", "saddlepoint"])("%s counts a giant far rarer than the level", async (method) => {
  const portfolio = [loan({ ead: 1e16, pd: 1e-15, rho: 0.95 }), loan({ pd: 0.1 })];
  const { risk } = await analyzeSoundly({ portfolio, method, levels: [0.5] });
  // The VaR is 0, so the ES is twice the expected loss.
  expect(risk[0].expectedShortfall).toBeCloseTo(20.2, 3);
});

test("200 names with a rho of 1 default in the order of their PDs", async () => {
  const portfolio = Array.from({ length: 200 }, (_, i) => loan({ pd: (i + 0.5) / 1e4, rho: 1 }));
  const { risk, warnings } = await analyzeSoundly({ portfolio, method: "convolution", levels: [0.99] });
  expect(warnings).toEqual([]);
  expect(risk[0].valueAtRisk).toBe(100);
  expect(risk[0].expectedShortfall).toBeCloseTo(150, 4);
});

test.each(["saddlepoint", "laplace-inversion", "large-deviations"])(
  "%s resolves a threshold far from the levels of a very granular book",
  async (method) => {
    const portfolio = [loan({ count: 1e9, pd: 0.01, rho: 0.2 })];
    const { tail } = await analyzeSoundly({ portfolio, method, levels: [0.99], thresholds: [1.013e8] });
    // Vasicek's limit, by scipy.
    expect(Math.abs(tail[0].probability / 0.00398292 - 1)).toBeLessThan(1e-3);
  },
);

test.each(["convolution", "saddlepoint"])(
  "%s gives contributions intervals when only the deviation is by quadrature",
  async (method) => {
    const names = ["a", "b", "c"];
    const portfolio = names.map((factor) => loan({ count: 200, pd: 0.01, rho: 0.25, factor }));
    const model = { factors: { names, correlation: 0.4 } };
    const job = { portfolio, model, method, levels: [0.99], tolerance: 0.05, contributions: true };
    const { risk, standardDeviation, standardDeviationInterval, contributions } = await analyzeSoundly(job);
    expect(standardDeviationInterval).toEqual([standardDeviation, standardDeviation]);
    // The three pools are alike, so each has a third.
    for (const row of contributions.rows)
      expectWithinError(row, "expectedShortfall", risk[0].expectedShortfall / 3, { precision: 0.1 });
  },
);
