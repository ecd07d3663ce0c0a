import { expect, test } from "vitest";
import { fitGammaHazards } from "../../../src/calibrate/index.js";
import { analyze } from "../../../src/index.js";
import { codesOf } from "../../support/checks.js";
import { expectCalibrated, refusal, sampler, times } from "../../support/samples.js";

// The paper prints the hazard rates and not the PDs, which are the one-year PDs of CreditMetrics' matrix, with floors.
test.each([
  ["AAA", 0.0001, 1.4, "0.0001 0.00014 0.51020 5101.79"],
  ["AA", 0.0002, 1.3, "0.0002 0.00026 0.59172 2958.28"],
  ["A", 0.0006, 1.2, "0.0006 0.00072 0.69444 1157.06"],
  ["BBB", 0.0018, 1, "0.0018 0.00180 1.00000 555.06"],
  ["BB", 0.0106, 0.8, "0.0107 0.00853 1.56250 146.62"],
  ["B", 0.052, 0.6, "0.0534 0.03204 2.77778 52.02"],
  ["CCC", 0.1979, 0.5, "0.2205 0.11026 4.00000 18.14"],
])("%s is as in Masala's Table 2, to the printed digit", (rating, pd, volatility, printed) => {
  const [{ mean, deviation, shape, rate }] = fitGammaHazards({
    ratings: [{ rating, pd, volatility }],
  }).ratings;
  expect([mean.toFixed(4), deviation.toFixed(5), shape!.toFixed(5), rate!.toFixed(2)].join(" ")).toBe(
    printed,
  );
});

test("a history gives back the gamma law of its hazard rates, for a job", async () => {
  const { gamma, binomial } = sampler(4);
  const year = () => ({ rating: "C", obligors: 60, defaults: binomial(60, -Math.expm1(-gamma(4) / 10)) });
  const fits = times(60, () => fitGammaHazards({ history: times(80, year) }));
  expectCalibrated(
    fits.map(({ ratings }) => ratings[0]),
    { pd: 1 - (10 / 11) ** 4, volatility: 0.5 },
  );
  const migration = {
    ratings: ["C", "D"],
    matrix: [[0.7, 0.3]],
    values: { C: 1 },
    hazardVolatility: fits[0].hazardVolatility,
  };
  const portfolio = [{ ead: 1, lgd: 1, rating: "C", rho: 0.2 }];
  const { expectedLoss } = await analyze({
    portfolio,
    model: { migration },
    method: "monte-carlo",
    scenarios: 100,
  });
  expect(expectedLoss).toBeCloseTo(0.3, 8);
});

test("no defaults, and a constant rate, give a constant hazard and a warning", () => {
  const history = times(5, () => [
    { rating: "A", obligors: 100, defaults: 0 },
    { rating: "B", obligors: 100, defaults: 2 },
  ]).flat();
  const fit = fitGammaHazards({ history });
  expect(fit.hazardVolatility).toEqual({ A: 0, B: 0 });
  expect(fit.ratings[0]).toEqual({ rating: "A", pd: 0, volatility: 0, mean: 0, deviation: 0 });
  expect(codesOf(fit)).toEqual(["estimate-at-bound", "estimate-at-bound"]);
  expect(() => fitGammaHazards({ history: history.slice(0, 1) })).toThrow(
    refusal("insufficient-data", /"A" has 1/),
  );
});
