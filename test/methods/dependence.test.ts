import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { refusal } from "../job/helpers.js";
import { distinctRows, loan, mixedBook } from "../support/books.js";
import { analyzeSoundly, codesOf, expectExact, expectWithinError } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

const student = (df) => ({ type: "student-t", df });
const hyperbolic = (lambda, alpha, delta) => ({ type: "generalized-hyperbolic", lambda, alpha, delta });
const mixture = (variances, weights) => ({ type: "normal-mixture", variances, weights });

// The probability that two uncorrelated loans of PD 1% both default, by SciPy's quad over its own laws.
test.each([
  [student(1), 0.00292951386],
  [student(3), 0.00127181541],
  [student(30), 0.000174060815],
  [{ type: "nig", alpha: 3, delta: 3 }, 0.000197151325],
  [hyperbolic(1, 1.5, 0.7), 0.000434578199],
  [hyperbolic(0.2, 1, 0.001), 0.00101189273],
  [{ type: "logit", volatility: 1.2 }, 0.000355919677],
])("%j keeps the PDs and joins defaults", async (dependence, both) => {
  const portfolio = [loan({ rho: 0 }), loan({ rho: 0, ead: 2 })];
  const job = { portfolio, model: { dependence }, method: "convolution", thresholds: [1, 2] };
  const { tail } = await analyzeSoundly(job);
  expect(tail[0].probability / 0.01).toBeCloseTo(1, 4);
  expect(tail[1].probability / both).toBeCloseTo(1, 4);
});

test.each([student(4), hyperbolic(1, 1.5, 0.7), mixture([0.35, 6.85], [0.9, 0.1])])(
  "under %j, simulation and convolution agree with the reference",
  async (dependence) => {
    const job = { portfolio: mixedBook, model: { dependence }, contributions: true, thresholds: [60] };
    const exact = exactLosses(job, { step: 1 });
    expectExact(await analyzeSoundly({ ...job, method: "importance-sampling" }), exact);
    // Plain scenarios pass 60 too seldom for the precision that is asked.
    const plain = { ...job, method: "monte-carlo", scenarios: 500_000, thresholds: [45] };
    expectExact(await analyzeSoundly(plain), exact, 0.04);
    const { risk, standardDeviation } = await analyzeSoundly({ ...job, method: "convolution" });
    expect(risk[1].expectedShortfall / exact.risk(0.999).expectedShortfall).toBeCloseTo(1, 3);
    expect(standardDeviation / exact.standardDeviation).toBeCloseTo(1, 3);
  },
);

test("single obligors, which are thinned, follow the mixing variable", async () => {
  const job = { portfolio: distinctRows(40), model: { dependence: student(3) }, levels: [0.99] };
  const result = await analyzeSoundly({ ...job, method: "monte-carlo", scenarios: 400_000 });
  expectExact(result, exactLosses(job, { step: 1 }));
});

test.each([1000, 4])(
  "importance sampling finds a regime of variance %d that is rarer than the level",
  async (wild) => {
    const model = { dependence: mixture([1, wild], [0.9999, 0.0001]) };
    const job = { portfolio: [loan({ count: 200, pd: 0.005, rho: 0.15 })], model, levels: [0.999] };
    const result = await analyzeSoundly({ ...job, method: "importance-sampling" });
    expectExact(result, exactLosses(job));
    expect(result.scenarios).toBeLessThan(1e6);
  },
);

const lgdModels = [
  { type: "index", loading: 0.7, factorCorrelation: 0.8 },
  { type: "conditional-mean", slope: 1, dispersion: 4 },
  { type: "random-shape", logMean: 0.5, logSd: 0.5 },
  { type: "default-depth", covariance: -0.05 },
];

test.each(
  [student(3), { type: "logit", volatility: 1.5 }].flatMap((one) => lgdModels.map((lgd) => [one, lgd])),
)("under %j and %j, the exact expected loss is the scenarios' mean", async (dependence, lgd) => {
  const portfolio = [loan({ count: 20, pd: 0.03, rho: 0.4, lgd: 0.4, lgdSd: 0.25, collateral: true })];
  // At so low a level, ES is the mean loss.
  const job = {
    portfolio,
    model: { dependence, lgd },
    levels: [1e-9],
    method: "monte-carlo",
    scenarios: 200_000,
  };
  const { risk, expectedLoss } = await analyzeSoundly(job);
  expectWithinError(risk[0], "expectedShortfall", expectedLoss, { precision: 0.01 });
});

test("the logit link reads no rho, and says so", async () => {
  const model = { dependence: { type: "logit", volatility: 0.7 } };
  const withRho = await analyze({ portfolio: [loan({ count: 50 })], model });
  const without = await analyze({
    portfolio: [loan({ count: 50, rho: undefined })].map(({ rho, ...row }) => row),
    model,
  });
  expect([codesOf(withRho), codesOf(without)]).toEqual([["column-ignored"], []]);
  expect(withRho.risk).toEqual(without.risk);
});

test.each([
  [{ model: { dependence: mixture([1, 2], [0.5, 0.4]) } }, "invalid-job", /sum to 0\.9/],
  [{ model: { dependence: mixture([1, 2], [1]) } }, "invalid-job", /2 variances and 1 weights/],
  [{ model: { dependence: student(0) } }, "invalid-job", /df is 0/],
  [
    { model: { dependence: student(4) }, method: "pykhtin" },
    "unsuitable-method",
    /Gaussian.*importance-sampling/,
  ],
])("%j is refused", async (job, code, message) => {
  await expect(analyze({ portfolio: [loan()], ...job })).rejects.toThrow(refusal(code, message));
});
