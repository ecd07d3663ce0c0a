import { expect, test } from "vitest";
import { fitDefaultHistory, fitMacroModel, fitRatingCurve } from "../../../src/calibrate/index.js";
import { analyzeSoundly, codesOf } from "../../support/checks.js";
import { normalCdf, normalQuantile } from "../../support/normal.js";
import { expectCalibrated, refusal, sampler, times } from "../../support/samples.js";

const counts = (obligors, ...defaults) => defaults.map((defaults) => ({ obligors, defaults }));
const logistic = (x) => 1 / (1 + Math.exp(-x));
const expectedLoss = async (row, model) =>
  (await analyzeSoundly({ portfolio: [{ ead: 1, lgd: 1, count: 50, ...row }], model })).expectedLoss / 50;

test("the likelihood and the mean value recover a PD and rho within their errors", () => {
  const { normal, binomial } = sampler(1);
  const threshold = normalQuantile(0.02);
  const pd = () => normalCdf((threshold - Math.sqrt(0.12) * normal()) / Math.sqrt(0.88));
  const histories = times(50, () => counts(800, ...times(40, () => binomial(800, pd()))));
  const fits = histories.map((history) => fitDefaultHistory(history));
  expectCalibrated(fits, { pd: 0.02, rho: 0.12 });
  expect(fits.filter(({ rhoInterval: [low, high] }) => low < 0.12 && 0.12 < high).length).toBeGreaterThan(42);
  for (const rho of [0.12, undefined])
    expectCalibrated(
      histories.map((history) => fitDefaultHistory(history, { method: "mean-value", rho })),
      { pd: 0.02 },
    );
});

test("the peak is scipy's, also with years of no defaults", () => {
  const fit = fitDefaultHistory(counts(1000, 0, 3, 0, 25, 7, 1, 0, 60, 2, 4));
  expect([fit.pd, fit.rho, ...fit.rhoInterval]).toEqual(
    [0.010466, 0.331932, 0.146906, 0.670667].map((value) => expect.closeTo(value, 4)),
  );
});

test("the mean value's error is scipy's for Wehrspohn's Table 1, which simulates 0.06% and 0.23%", () => {
  const error = (rho) =>
    fitDefaultHistory(counts(1000, ...Array(15).fill(5)), { method: "mean-value", rho }).pdError;
  expect(error(0)).toBeCloseTo(Math.sqrt((0.005 * 0.995) / 15_000), 10);
  expect(error(0.2)).toBeCloseTo(0.002374455, 8);
});

test("no defaults, one period and constant rates get an answer or a reason", () => {
  expect(() => fitDefaultHistory(counts(100, 0, 0))).toThrow(refusal("insufficient-data", /no defaults/));
  expect(() => fitDefaultHistory(counts(100, 3))).toThrow(refusal("insufficient-data", /2 periods/));
  expect(() => fitDefaultHistory(counts(5, 3, 6))).toThrow(refusal("invalid-option", /history\[1\]/));
  const none = fitDefaultHistory(counts(100, 0, 0), { method: "mean-value" });
  expect(none.pdUpperBound).toBeCloseTo(1 - 0.05 ** (1 / 200), 8);
  for (const obligors of [100, 1e7]) {
    const steady = fitDefaultHistory(counts(obligors, ...Array(12).fill(obligors / 50)));
    expect(steady).toMatchObject({ pd: expect.closeTo(0.02, 6), rho: 0 });
    expect(steady.pdError / Math.sqrt((0.02 * 0.98) / (12 * obligors))).toBeCloseTo(1, 1);
    expect(codesOf(steady)).toEqual(["correlation-not-shown"]);
  }
  const gordy = fitDefaultHistory(counts(100, ...Array(12).fill(2)), { method: "credit-risk-plus" });
  expect(gordy).toMatchObject({ pdVariance: expect.closeTo(-0.000196 / 0.99, 12), sectorVariance: 0 });
  expect(codesOf(gordy)).toEqual(["negative-variance"]);
});

test("Gordy's estimator recovers a gamma sector, whose model runs", async () => {
  const { gamma, binomial } = sampler(2);
  const history = () => counts(500, ...times(60, () => binomial(500, (0.02 * gamma(4)) / 4)));
  const fits = times(60, () => fitDefaultHistory(history(), { method: "credit-risk-plus", sector: "steel" }));
  expectCalibrated(fits, { pd: 0.02, sectorVariance: 0.25 });
  expect(await expectedLoss({ pd: fits[0].pd, steel: 1 }, fits[0].model)).toBeCloseTo(fits[0].pd, 9);
});

function economy(random, pdOf, periods = 60) {
  const growth = [2, 2];
  while (growth.length < periods + 2)
    growth.push(0.8 + 0.4 * growth.at(-1)! + 0.2 * growth.at(-2)! + random.normal());
  const defaults = times(periods, (t) => random.binomial(1000, pdOf(growth[t + 2], growth[t + 1])));
  return { history: counts(1000, ...defaults), factors: { growth } };
}

test("both macro models recover their coefficients", () => {
  const random = sampler(3);
  const logits = times(40, () =>
    fitMacroModel(economy(random, (now) => logistic(-3 - 0.4 * now + 0.3 * random.normal()))),
  );
  expectCalibrated(logits, { intercept: -3, residualDeviation: 0.3 });
  expectCalibrated(
    logits.map(({ factors }) => factors[0]),
    { coefficient: -0.4 },
  );
  const lags = logits
    .map((fit) => fit.processes![0])
    .map(({ lags, lagsError }) => ({ lag: lags[0], lagError: lagsError[0] }));
  expectCalibrated(lags, { lag: 0.4 });
  const lines = times(40, () =>
    fitMacroModel({ ...economy(random, (_, last) => 0.05 - 0.005 * last), link: "linear" }),
  );
  expectCalibrated(lines, { intercept: 0.05 });
  expectCalibrated(
    lines.map(({ factors }) => factors[0]),
    { coefficient: -0.005 },
  );
});

test("simulated paths have the next period's PD, and the fitted process's mean", async () => {
  const random = sampler(4);
  const data = economy(random, (now) => logistic(-3 - 0.4 * now + 0.3 * random.normal()));
  const fit = fitMacroModel({ ...data, forecast: { periods: 2, paths: 20_000 } });
  expect(Math.abs(fit.forecast![0].pd - fit.pd)).toBeLessThan(4 * fit.forecast![0].pdError);
  const { constant, lags, covariances } = fit.processes![0];
  const [before, last] = data.factors.growth.slice(-2);
  const second = constant + lags[0] * (constant + lags[0] * last + lags[1] * before) + lags[1] * last;
  const mean = fit.paths!.reduce((total, { factors }) => total + factors.growth[1], 0) / 20_000;
  expect(Math.abs(mean - second)).toBeLessThan(4 * Math.sqrt((covariances[0] * (1 + lags[0] ** 2)) / 20_000));
  expect(await expectedLoss({ pd: fit.pd }, fit.model)).toBeCloseTo(fit.pd, 7);
  expect(() => fitMacroModel({ ...data, factors: { flat: Array(60).fill(0.1) } })).toThrow(
    refusal("insufficient-data", /"flat" is the same/),
  );
});

test("the rating curve recovers its slope, passes through its anchor, and rates a book", async () => {
  const { binomial } = sampler(5);
  const ratings = () =>
    times(8, (i) => ({
      rating: `R${i}`,
      obligors: 3000,
      defaults: binomial(3000, 2e-4 * Math.exp(0.8 * i)),
    }));
  const fits = times(50, () => fitRatingCurve({ ratings: ratings() }));
  expectCalibrated(fits, { slope: 0.8 });
  expectCalibrated(
    fits.map(({ ratings }) => ratings[1]),
    { pd: 2e-4 * Math.exp(0.8) },
  );
  const rates = [0, undefined, 0.0012, 0.0024].map((defaultRate, i) => ({ rating: `R${i}`, defaultRate }));
  const { model } = fitRatingCurve({ ratings: rates, anchor: { rating: "R0", pd: 0.0003 } });
  expect(await expectedLoss({ rating: "R1", rho: 0.1 }, model)).toBeCloseTo(0.0006, 10);
});
