import { expect, test } from "vitest";
import { loan, readCase } from "./books.js";
import { exactLosses } from "./exact.js";

test.each(["homogeneous.importance-sampling", "deep-tail.importance-sampling"])(
  "the reference gives the known VaR and ES of %s",
  (name) => {
    const { job, expect: known } = readCase(`core/${name}.case.json`);
    const exact = exactLosses(job);
    for (const { path, value } of known.filter(({ path }) => path.startsWith("risk/"))) {
      const [, index, figure] = path.split("/");
      expect(exact.risk(job.levels[index])[figure] / value).toBeCloseTo(1, 4);
    }
  },
);

test("the reference gives Sheppard's orthant probability on two factors", () => {
  const portfolio = ["a", "b"].map((factor) => loan({ pd: 0.5, rho: 0.5, factor }));
  const exact = exactLosses({ portfolio, model: { factors: { names: ["a", "b"], correlation: -0.6 } } });
  expect(exact.above(1)).toBeCloseTo(0.25 + Math.asin(-0.3) / (2 * Math.PI), 8);
});

test("the reference gives the contributions of two independent loans", () => {
  // The book loses 3 with probability 0.02, and 2 with 0.18; the worst tenth takes 0.08 of the latter.
  const portfolio = [loan({ pd: 0.1, rho: 0 }), loan({ ead: 2, pd: 0.2, rho: 0 })];
  const [small, large] = exactLosses({ portfolio, contributions: true }).contributions(0.9);
  const figures = (variance, valueAtRisk, expectedShortfall) => ({
    standardDeviation: expect.closeTo(variance / Math.sqrt(0.73), 10),
    valueAtRisk: expect.closeTo(valueAtRisk, 10),
    expectedShortfall: expect.closeTo(expectedShortfall, 10),
  });
  expect(small).toMatchObject(figures(0.09, 0, 0.2));
  expect(large).toMatchObject(figures(0.64, 2, 2));
});
