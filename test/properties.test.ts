import { afterEach, expect, test, vi } from "vitest";
import { analyze } from "../src/index.js";
import { METHOD_NAMES } from "../src/job/method-names.js";
import {
  analyzeSoundly,
  codesOf,
  expectWithinError,
  faultsOf,
  METHODS as SIMULATIONS,
} from "./support/checks.js";
import { doubled, MATRIX, randomJobs } from "./support/random-jobs.js";

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const JOBS = Number(process.env.PROPERTY_JOBS ?? 60);
const REFUSALS = ["invalid-job", "unsuitable-method", "limit-exceeded"];

afterEach(() => void vi.useRealTimers());

test("any mix of models gives a refusal, or a sound result that doubles with the exposures", async () => {
  // With the clock stopped, the same costly jobs are refused on every machine.
  vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"] });
  const options = { threads: 1, limits: { seconds: 0.04 } };
  const runs = new Map(METHOD_NAMES.map((method) => [method, 0]));
  for (const book of await randomJobs(JOBS, SEED)) {
    // Many jobs suit few methods, so each goes to the least tried one that takes it.
    for (const [method] of [...runs].sort((a, b) => a[1] - b[1])) {
      const job = {
        ...book,
        method,
        ...(SIMULATIONS.includes(method) ? { scenarios: 500 } : { tolerance: 0.05 }),
      };
      if (method === "large-deviations") job.contributions = false;
      const label = JSON.stringify(job);
      const refused = (error) => void expect(REFUSALS, `${error.stack} in ${label}`).toContain(error.code);
      const result = await analyze(job, options).catch(refused);
      if (!result) continue;
      expect(faultsOf(result), label).toEqual([]);
      const twice = await analyze(doubled(job), options).catch(refused);
      if (!twice) continue;
      runs.set(method, runs.get(method) + 1);
      // Loss units are round numbers, so a rounded lattice need not double.
      const isRounded = [result, twice].some((run) => codesOf(run).includes("rounded-losses"));
      result.risk.forEach((risk, level) => {
        const slack = (isRounded ? job.tolerance : 1e-6) * Math.abs(risk.expectedShortfall) + 1e-12;
        for (const figure of ["valueAtRisk", "expectedShortfall"])
          expect(Math.abs(twice.risk[level][figure] / 2 - risk[figure]), label).toBeLessThanOrEqual(slack);
      });
      expect(twice.expectedLoss, label).toBeCloseTo(2 * result.expectedLoss, 9);
      break;
    }
  }
  expect(METHOD_NAMES.filter((method) => runs.get(method) === 0)).toEqual([]);
});

test("a book that gains in its bad states has a tail all the same", async () => {
  const job = {
    portfolio: [
      { rating: "D", ead: 4, lgd: 0.4, rho: 0.1 },
      { rating: "C", count: 30, ead: 2, lgd: 0.25, rho: 0.2 },
      { rating: "C", count: 30, ead: 1, lgd: 0.5, rho: 0.3 },
    ],
    model: {
      lgd: { type: "conditional-mean", slope: 0.8, dispersion: 4, factorCorrelation: -1 },
      migration: { ...MATRIX, values: { A: 1.02, B: 0.98, C: 0.85 } },
    },
    levels: [0.99],
  };
  const exact = await analyzeSoundly({ ...job, method: "convolution" });
  const plain = await analyzeSoundly({ ...job, method: "monte-carlo", scenarios: 20_000 });
  expectWithinError(plain.risk[0], "expectedShortfall", exact.risk[0].expectedShortfall, { precision: 0.05 });
});

test("the saddlepoint enumerates an all-or-nothing LGD that is 0 in the bad state", async () => {
  const job = {
    portfolio: [
      { count: 4, pd: 0.03, rho: 0.3, ead: 1, lgd: 0.7 },
      { pd: 0.03, rho: 1, ead: 5, lgd: 0.25 },
    ],
    model: { lgd: { type: "index", distribution: "bernoulli", loading: 1, factorCorrelation: -1 } },
    levels: [0.99],
  };
  const { risk } = await analyzeSoundly({ ...job, method: "saddlepoint" });
  const plain = await analyzeSoundly({ ...job, method: "monte-carlo", scenarios: 200_000 });
  expect(risk[0].valueAtRisk).toBeCloseTo(1, 6);
  expectWithinError(plain.risk[0], "expectedShortfall", risk[0].expectedShortfall, { precision: 0.01 });
});

test.each([{ type: "gaussian" }, { type: "credit-risk-plus", variances: { steady: 0 } }])(
  "auto keeps the capital of a vast, steady book under $type",
  async (dependence) => {
    const portfolio = [1.37, 2.123457].map((ead) => ({
      count: 1e7,
      ead,
      pd: 0.02,
      lgd: 1,
      rho: 0,
      steady: 1,
    }));
    const [risk] = (await analyzeSoundly({ portfolio, model: { dependence }, levels: [0.999] })).risk;
    // So many independent defaults have a normal sum.
    const variance = 1e7 * 0.02 * (dependence.type === "gaussian" ? 0.98 : 1) * (1.37 ** 2 + 2.123457 ** 2);
    expectWithinError(risk, "economicCapital", 3.0902 * Math.sqrt(variance), { precision: 0.03 });
  },
);

test.each([
  [
    "saddlepoint",
    { distribution: "bernoulli", loading: 1 },
    [{ lgd: 0.25 }, { lgd: 0.5 }],
    "rough-facility-shares",
  ],
  ["asymptotic", { loading: 0.5 }, [{ lgdSd: 0.1 }, { lgdSd: 0.3 }], "rough-facility-shares"],
  ["pykhtin", {}, [{ lgdSd: 0.3 }, { lgdSd: 0.3, ead: 9 }], "rough-facility-shares"],
])("%s warns where it splits an obligor roughly", async (method, lgd, rows, code) => {
  const portfolio = rows.map((row) => ({ obligor: "mill", ead: 1, pd: 0.05, lgd: 0.4, rho: 0.2, ...row }));
  const job = { portfolio, method, model: { lgd: { type: "index", ...lgd } }, levels: [0.99] };
  expect(codesOf(await analyzeSoundly({ ...job, contributions: true }))).toContain(code);
  expect(codesOf(await analyzeSoundly({ ...job, contributions: { by: "obligor" } }))).not.toContain(code);
});

test("the Laplace inversion warns of contributions to a VaR that it finds between lumps", async () => {
  const portfolio = [
    { count: 200, pd: 0.4, ead: 5.11 },
    { count: 200, pd: 0.01, ead: 2.5 },
    { count: 1, pd: 0.01, ead: 3.65 },
  ].map((row) => ({ ...row, lgd: 1, rho: 0 }));
  const codesAt = async (rho: number) => {
    const rows = portfolio.map((row) => ({ ...row, rho }));
    const job = { portfolio: rows, method: "laplace-inversion", levels: [0.95, 0.999], contributions: true };
    return codesOf(await analyzeSoundly(job));
  };
  expect(await codesAt(0)).toContain("lumpy-contributions");
  expect(await codesAt(0.2)).not.toContain("lumpy-contributions");
});
