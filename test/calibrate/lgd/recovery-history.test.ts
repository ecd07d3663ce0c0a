import { expect, test } from "vitest";
import { fitLgdLaw, fitRecoveryHistory, type RecoveryHistoryFit } from "../../../src/calibrate/index.js";
import { analyze } from "../../../src/index.js";
import { betaQuantile, normalCdf, normalQuantile } from "../../../src/math/index.js";
import { codesOf } from "../../support/checks.js";
import { expectCalibrated, refusal, sampler, times } from "../../support/samples.js";

const { normal, uniform, beta, gamma, binomial } = sampler(5);
const logistic = (x: number) => 1 / (1 + Math.exp(-x));

/** Defaults with a rho of 0.2, whose LGDs follow a factor with a correlation of 0.6 with theirs. */
function past(years: number, obligors: number, lgdGiven: (factor: number) => number) {
  const history: { year: number; lgd: number }[] = [];
  const economy = times(years, (year) => {
    const factor = normal();
    const defaults = binomial(
      obligors,
      normalCdf((normalQuantile(0.05) - Math.sqrt(0.2) * factor) / Math.sqrt(0.8)),
    );
    const lgdFactor = 0.6 * factor + 0.8 * normal();
    history.push(...times(defaults, () => ({ year, lgd: lgdGiven(lgdFactor) })));
    return { year, obligors, defaults, factor };
  });
  return {
    history,
    economy: economy.map(({ year, factor }) => ({ year, factor })),
    counts: economy.map(({ year, defaults }) => ({ year, obligors, defaults })),
  };
}

async function expectJobTakes({ model, lgd, lgdSd }: RecoveryHistoryFit) {
  const portfolio = [{ ead: 1, pd: 0.1, rho: 0, lgd, lgdSd }];
  const { expectedLoss } = await analyze({ portfolio, model, method: "monte-carlo", scenarios: 100 });
  expect(expectedLoss).toBeCloseTo(0.1 * lgd, 5);
}

const index = (loading: number, law: (x: number) => number) => (factor: number) =>
  law(-(loading * factor + Math.sqrt(1 - loading * loading) * normal()));

test("García-Céspedes's moments give his probit loading of 0.293", () => {
  const [mean, deviation] = [0.1913, Math.sqrt(0.043178 - 0.1913 ** 2)];
  expect(fitLgdLaw({ distribution: "probit-normal", mean, deviation }).probitLoading.toFixed(3)).toBe(
    "0.293",
  );
});

test("yearly means are fitted as García-Céspedes does, with no noise of a loan's own", () => {
  const step = Math.sqrt(0.043178 - 0.1913 ** 2);
  const history = [-1, -1, 0, 1, 1].map((side, year) => ({ year, recovery: 1 - 0.1913 - side * step }));
  const fit = fitRecoveryHistory({ history, model: { type: "index", distribution: "probit-normal" } });
  expect(fit).toMatchObject({ lgd: expect.closeTo(0.1913, 12), lgdSd: expect.closeTo(step, 12), loading: 1 });
  expect(codesOf(fit)).toEqual(["few-periods", "factor-correlation-assumed", "estimate-at-bound"]);
});

// Each law's mean and deviation are closed forms, but the logit-normal's, which is from scipy's quad.
test.each([
  ["normal", "lgd", (x) => 0.4 + 0.1 * x, 0.4, 0.1],
  [
    "lognormal",
    "recovery",
    (x) => 1 - Math.exp(-1 - 0.3 * x),
    1 - Math.exp(-0.955),
    Math.exp(-0.955) * Math.sqrt(Math.expm1(0.09)),
  ],
  ["beta", "lgd", (x) => betaQuantile(normalCdf(x), 0.5, 1), 1 / 3, Math.sqrt(4 / 45)],
  ["kumaraswamy", "lgd", (x) => 1 - normalCdf(-x) ** (1 / 3), 0.25, Math.sqrt(3 / 80)],
  ["logit-normal", "lgd", logistic, 0.5, 0.208276],
  ["probit-normal", "recovery", (x) => normalCdf(x), 0.5, Math.sqrt(1 / 12)],
  ["squared-normal", "lgd", (x) => (0.6 + 0.1 * x) ** 2, 0.37, Math.sqrt(0.0146)],
  ["bernoulli", "lgd", (x) => Number(normalCdf(x) > 0.7), 0.3, Math.sqrt(0.21)],
] as const)("a %s %s is recovered within its errors", async (distribution, of, law, lgd, lgdSd) => {
  const { history, economy } = past(200, 300, index(0.6, law));
  const fit = fitRecoveryHistory({ history, economy, model: { type: "index", distribution, of } });
  for (const [name, truth] of Object.entries({ lgd, lgdSd, loading: 0.6, factorCorrelation: 0.6 })) {
    expect(Math.abs(fit[name] - truth), name).toBeLessThan(3.5 * fit[`${name}Error`]);
    expect(fit[`${name}Error`], name).toBeLessThan(0.2 * truth);
  }
  await expectJobTakes(fit);
});

test("few defaults a year, and years with none, bias nothing", () => {
  const fits = times(14, () => {
    const { history, counts } = past(
      60,
      80,
      index(0.7, (x) => 0.4 + 0.1 * x),
    );
    return fitRecoveryHistory({ history, economy: counts, model: { type: "index", distribution: "normal" } });
  });
  expectCalibrated(fits, { lgd: 0.4, lgdSd: 0.1, loading: 0.7, factorCorrelation: 0.6 });
});

test.each([
  [
    { type: "conditional-mean", distribution: "beta" },
    (z) => beta(5 * logistic(-0.5 * z), 5 * logistic(0.5 * z)),
    { lgd: 0.5, slope: 0.5, dispersion: 5 },
  ],
  [
    { type: "conditional-mean", distribution: "gamma" },
    (z) => 0.03 * gamma(logistic(-0.5 * z) / 0.03),
    { lgd: 0.5, slope: 0.5, dispersion: 0.03 },
  ],
  [
    { type: "random-shape" },
    (z) => beta(Math.exp(1 + 0.6 * z), 1.5 * Math.exp(1 + 0.6 * z)),
    { lgd: 0.4, logMean: 1, logSd: 0.6 },
  ],
] as const)("%o is recovered, with errors of the right size", async (model, lgdGiven, truths) => {
  const fits = times(12, () => {
    const { history, economy } = past(50, 400, lgdGiven);
    return fitRecoveryHistory({ history, economy, model });
  });
  expectCalibrated(fits, { ...truths, factorCorrelation: 0.6 });
  await expectJobTakes(fits[0]);
});

test("model B's covariance is recovered, whatever the collateral and the order", async () => {
  // An LGD's rank is that of H, mirrored here, and the covariance is 1 / (9 xi).
  const loan = (i: number) => {
    const [depth, collateral] = [uniform(), i % 2 === 0];
    return { depth, collateral, lgd: (collateral ? 0.2 : 0.7) - 0.05 * depth * (1 + 4 * (uniform() - 0.5)) };
  };
  const sorted = () => times(300, loan).sort((a, b) => a.depth - b.depth);
  const fits = times(25, () => fitRecoveryHistory({ history: sorted(), model: { type: "default-depth" } }));
  expectCalibrated(fits, { covariance: -1 / 36 });
  await expectJobTakes(fits[0]);
  const tight = fitRecoveryHistory({
    history: times(50, (i) => ({ depth: i / 50, lgd: i / 50 })),
    model: { type: "default-depth" },
  });
  expect(tight.model.lgd).toEqual({ type: "default-depth", covariance: 1 / 18 });
  expect(codesOf(tight)).toEqual(["estimate-at-bound"]);
});

test("years that are all alike give no loading, and a steady economy no correlation", () => {
  const history = times(36, (i) => ({ year: i % 12, lgd: 0.2 + 0.3 * Math.floor(i / 12) }));
  const flat = fitRecoveryHistory({ history });
  expect(flat.model.lgd).toEqual({ type: "index", distribution: "beta", of: "lgd", loading: 0 });
  expect(codesOf(flat)).toEqual(["estimate-at-bound"]);
  const economy = times(12, (year) => ({ year, obligors: 100, defaults: 3 }));
  const moving = history.map(({ year, lgd }) => ({ year, lgd: lgd / 10 + year / 20 }));
  expect(codesOf(fitRecoveryHistory({ history: moving, economy }))).toEqual(["factor-correlation-assumed"]);
});

test("histories that support no fit are refused", () => {
  const history = times(8, (year) => ({ year, lgd: year / 10 }));
  const refuses = (data, code: string, message: RegExp) =>
    expect(() => fitRecoveryHistory(data)).toThrow(refusal(code, message));
  refuses({ history: history.slice(0, 1) }, "insufficient-data", /at least 4 years, and has 1/);
  refuses(
    { history: history.map(({ year }) => ({ year, lgd: 0.4 })) },
    "insufficient-data",
    /every LGD is 0.4/,
  );
  refuses({ history, model: { type: "conditional-mean" } }, "insufficient-data", /no dispersion/);
  refuses(
    { history: times(8, (year) => ({ year, lgd: year % 2 })) },
    "insufficient-data",
    /must be below 0.5/,
  );
  refuses({ history, model: { type: "random-shape" } }, "invalid-option", /history\[0\] has an LGD of 0/);
  refuses({ history, model: { type: "default-depth" } }, "invalid-option", /history\[0\] has no depth/);
  refuses({ history: [{ year: 1, recovery: 45 }] }, "invalid-option", /history\[0\].recovery is 45/);
  refuses({ history, economy: [{ year: 0, factor: 1 }] }, "invalid-option", /year 1, which economy lacks/);
  refuses({ history, economy: [{ year: 0, obligors: 1, defaults: 2 }] }, "invalid-option", /economy\[0\]/);
  const calm = times(12, (year) => ({ year, obligors: 100, defaults: 0 }));
  refuses({ history, economy: calm }, "insufficient-data", /in economy.*no defaults.*leave economy out/);
});
