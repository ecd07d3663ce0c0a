import { expect, test } from "vitest";
import { fitDependence } from "../../../src/calibrate/index.js";
import { analyze } from "../../../src/index.js";
import { codesOf } from "../../support/checks.js";
import { expectCalibrated, refusal, sampler, times } from "../../support/samples.js";

const { normal, gamma, inverseGaussian } = sampler(2);

function returnsOf(periods: number, mixing: () => number) {
  const rows = times(periods, () => {
    const [scale, common] = [Math.sqrt(mixing()), normal()];
    return [1, 2, 3].map((size) => 0.01 * size * (0.1 + scale * (0.6 * common + 0.8 * normal())));
  });
  return Object.fromEntries(["a", "b", "c"].map((name, j) => [name, rows.map((row) => row[j])]));
}

// From scipy's BFGS in all six parameters, with multivariate_t, and with the normal density integrated over invgauss.
test.each([
  ["student-t", "df", 2.653, 0.42213, -151.105155],
  ["nig", "alpha", 0.36755, 0.42793, -152.546901],
] as const)("the %s fit is scipy's", (type, name, shape, correlation, logLikelihood) => {
  const cube = (t: number, step: number, size: number) => (((t * step) % size) - (size - 1) / 2) ** 3;
  const spiked = (make: (t: number) => number) => times(60, (t) => make(t) * (t % 10 ? 1 : 4));
  const a = spiked((t) => cube(t, 37, 23) / 1000 + Math.sin(t));
  const b = spiked((t) => cube(t, 37, 23) / 2000 + cube(t, 11, 17) / 600);
  const fit = fitDependence({ type, returns: { a, b } });
  expect(fit[name]).toBeCloseTo(shape, 2);
  expect(fit.correlation[0][1]).toBeCloseTo(correlation, 3);
  expect(fit.logLikelihood).toBeCloseTo(logLikelihood, 5);
  expect(fit.gaussianLogLikelihood).toBeCloseTo(-177.815723, 6);
});

test.each([
  ["student-t", { df: 4 }, () => 2 / gamma(2)],
  ["nig", { alpha: 0.8 }, () => inverseGaussian(0.8)],
] as const)("%s returns give back their shape and correlation, for a job", async (type, truth, mixing) => {
  const fits = times(12, () => fitDependence({ type, returns: returnsOf(200, mixing) }));
  const flat = fits.map((fit) => ({ ...fit, r: fit.correlation[0][2], rError: fit.correlationError[0][2] }));
  expectCalibrated(flat, { ...truth, r: 0.36 });
  const [{ model, names, correlation }] = fits;
  const { expectedLoss } = await analyze({
    portfolio: names.map((id) => ({ id, ead: 1, pd: 0.01, lgd: 1 })),
    model: { ...model, assetCorrelation: { ids: names, matrix: correlation } },
    method: "monte-carlo",
    scenarios: 100,
  });
  expect(expectedLoss).toBeCloseTo(0.03, 9);
});

test.each(["student-t", "nig"] as const)(
  "thin tails leave the %s shape unbounded, with a warning",
  (type) => {
    const fit = fitDependence({
      type,
      returns: { a: times(100, Math.sin), b: times(100, (t) => Math.cos(3 * t)) },
    });
    expect(codesOf(fit)).toEqual(["no-heavy-tails"]);
    expect(fit.df ?? fit.alpha).toBeGreaterThan(990);
    expect(fit.dfError ?? fit.alphaError).toBeUndefined();
  },
);

test("returns that support no fit are refused", () => {
  const a = times(40, normal);
  const refuses = (returns, code: string, message: RegExp) =>
    expect(() => fitDependence({ type: "student-t", returns })).toThrow(refusal(code, message));
  refuses({ a: [0.1] }, "insufficient-data", /at least 10 periods/);
  refuses({ a, b: a.map(() => 0.01) }, "insufficient-data", /same return, 0.01, in every period for "b"/);
  refuses({ a, b: a.map((x) => 2 * x) }, "insufficient-data", /combination/);
  refuses({ a: a.map((x, t) => (t % 4 ? 0 : x)) }, "insufficient-data", /no peak/);
  refuses({ a, b: a.slice(1) }, "invalid-option", /39 returns for "b"/);
  refuses({ a: [...a, NaN] }, "invalid-option", /returns.a\[40\] is NaN/);
});
