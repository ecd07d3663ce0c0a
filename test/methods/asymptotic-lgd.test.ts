import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { loan } from "../support/books.js";
import { analyzeSoundly, codesOf, expectWithinError } from "../support/checks.js";
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";

const FIGURES = ["valueAtRisk", "expectedShortfall"];
const asymptotic = (job) => analyzeSoundly({ levels: [0.999], ...job, method: "asymptotic" });
const expectNear = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);
const pool = (lgd, fields = {}) => ({
  portfolio: [loan({ count: 1e7, ead: 1e-7, lgd: 0.4, ...fields })],
  model: { lgd },
});
const index = (distribution, loading, factorCorrelation = 1) => ({
  type: "index",
  distribution,
  loading,
  factorCorrelation,
});

const [PD_THRESHOLD, LGD_THRESHOLD] = [0.01, 0.4].map(normalQuantile);
const probit = (threshold, loading, stress) =>
  normalCdf((threshold + loading * stress) / Math.sqrt(1 - loading ** 2));
const pdAt = (stress) => probit(PD_THRESHOLD, Math.sqrt(0.2), stress);

/** VaR and ES at 99.9% of a function of one normal, by sorting its values on a fine line. */
function sorted(lossAt, step = 2e-4) {
  const states = Array.from({ length: 14 / step }, (_, i) => (i + 0.5) * step - 7)
    .map((stress) => [lossAt(stress), step * normalDensity(stress)])
    .sort(([a], [b]) => b - a);
  let [left, total] = [0.001, 0];
  for (const [loss, weight] of states) {
    total += loss * Math.min(weight, left);
    if ((left -= weight) <= 0) return { valueAtRisk: loss, expectedShortfall: total / 0.001 };
  }
}

test("an all-or-nothing LGD on the one factor has García-Céspedes's closed form (3.15)", async () => {
  const { risk } = await asymptotic(pool(index("bernoulli", 0.5)));
  const stress = normalQuantile(0.999);
  expectNear(risk[0].valueAtRisk, pdAt(stress) * probit(LGD_THRESHOLD, 0.5, stress), 1e-9);
});

test.each([
  [
    "falls in bad years, so that the worst lose little",
    pool(index("bernoulli", 0.8, -1)),
    (s) => pdAt(s) * probit(LGD_THRESHOLD, -0.8, s),
  ],
  ["vanishes in bad years", pool(index("bernoulli", 1, -1)), (s) => pdAt(s) * Number(s < LGD_THRESHOLD)],
  ["is negative in good years", pool(index("normal", 1), { lgdSd: 0.3 }), (s) => pdAt(s) * (0.4 + 0.3 * s)],
  [
    "is negative in bad years",
    pool(index("normal", 1, -1), { lgdSd: 0.15 }),
    (s) => pdAt(s) * (0.4 - 0.15 * s),
  ],
  [
    "alone follows the factor",
    pool(index("normal", 0.5), { lgdSd: 0.2, rho: 0 }),
    (s) => 0.01 * (0.4 + 0.1 * s),
  ],
  [
    "alone leans against it",
    pool(index("normal", 0.5, -1), { lgdSd: 0.2, rho: 0 }),
    (s) => 0.01 * (0.4 - 0.1 * s),
  ],
  ["is that of defaulted loans", pool(index("normal", 0.5), { lgdSd: 0.2, pd: 1 }), (s) => 0.4 + 0.1 * s],
  ["is independent", pool(undefined, { lgdSd: 0.3 }), (s) => 0.4 * pdAt(s)],
  ["moves only in spread", pool({ type: "random-shape", logMean: 0, logSd: 1 }), (s) => 0.4 * pdAt(s)],
])("it sorts the states rightly when LGD %s", async (_, job, lossAt) => {
  const { risk } = await asymptotic({ ...job, contributions: true });
  const truth = sorted(lossAt);
  for (const figure of FIGURES) expectNear(risk[0][figure], truth[figure], 2e-3);
});

test.each([
  [index("beta", 0.8, 0.3), { lgdSd: 0.25 }],
  [{ ...index("lognormal", 1, 0), of: "recovery" }, { lgdSd: 0.2 }],
  [{ type: "conditional-mean", distribution: "gamma", slope: 0.6, dispersion: 0.2 }, {}],
  [{ type: "default-depth", covariance: -0.05 }, {}],
])("ten million obligors, simulated, agree with it under %j", async (lgd, fields) => {
  const job = { ...pool(lgd, fields), levels: [0.999] };
  const simulated = await analyze(
    { ...job, method: "importance-sampling", scenarios: 20_000 },
    { threads: 1 },
  );
  const { risk, standardDeviation } = await asymptotic({ ...job, tolerance: 0.001 });
  for (const figure of FIGURES)
    expectWithinError(simulated.risk[0], figure, risk[0][figure], {
      precision: 0.01,
      slack: 2e-3 * risk[0][figure],
    });
  expectWithinError(simulated, "standardDeviation", standardDeviation, { precision: 0.02 });
});

test.each(["asymptotic", "pykhtin"])(
  "%s warns when it divides an obligor whose LGDs rise unequally",
  async (method) => {
    const codesFor = async (lgdSd, contributions) => {
      const portfolio = [0.2, lgdSd].map((lgdSd) => loan({ obligor: "Mill", lgd: 0.4, lgdSd }));
      return codesOf(
        await analyzeSoundly({ portfolio, model: { lgd: index("beta", 0.5) }, method, contributions }),
      );
    };
    expect(await codesFor(0, true)).toContain("rough-facility-shares");
    expect(await codesFor(0.2, true)).not.toContain("rough-facility-shares");
    expect(await codesFor(0, { by: "obligor" })).not.toContain("rough-facility-shares");
  },
);
