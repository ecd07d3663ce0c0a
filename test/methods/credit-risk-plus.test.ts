import { describe, expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { spread } from "../support/books.js";
import {
  analyzeSoundly,
  codesOf,
  expectExact,
  expectWithinError,
  MEASURES,
  METHODS,
} from "../support/checks.js";
import { measuresOf } from "../support/exact.js";
import { ALL_OR_NOTHING, exactSectorLosses, expectNear, modelOf } from "../support/sectors.js";

function expectFigures(result, exact, error) {
  expectNear(result.expectedLoss, exact.expectedLoss, error);
  expectNear(result.standardDeviation, exact.standardDeviation, error);
  for (const { level, valueAtRisk, expectedShortfall } of result.risk) {
    expect(valueAtRisk).toBe(exact.risk(level).valueAtRisk);
    expectNear(expectedShortfall, exact.risk(level).expectedShortfall, error);
  }
  for (const { loss, probability } of result.tail) expectNear(probability, exact.above(loss), error);
  if (!result.contributions) return;
  exact.contributions(result.contributions.level).forEach((truth, group) => {
    for (const measure of MEASURES)
      expectNear(result.contributions.rows[group][measure], truth[measure], error);
  });
}

/** One sector's number of defaults, from its ratios about the mode so that nothing underflows. */
function negativeBinomial(mean: number, variance: number, size: number) {
  const ratio = (k) => (mean * (1 + variance * k)) / ((1 + variance * mean) * (k + 1));
  const masses = new Float64Array(size);
  const mode = Math.floor(Math.max(mean * (1 - variance), 0));
  masses[mode] = 1;
  for (let k = mode; k < size - 1; k++) masses[k + 1] = masses[k] * ratio(k);
  for (let k = mode; k > 0; k--) masses[k - 1] = masses[k] / ratio(k - 1);
  const total = masses.reduce((sum, mass) => sum + mass);
  return measuresOf(masses.map((mass) => mass / total));
}

// The books are invented.
const twoSectors = {
  portfolio: [
    { id: "shops", count: 30, ead: 2, lgd: 0.5, pd: 0.02, steel: 0.3, ships: 0.4 },
    { id: "cards", ead: 1, lgd: 1, pd: 1.5, ships: 0.2, calm: 0.5 },
    { id: "mill", ead: 7, lgd: 1, pd: 0.05, factor: "steel" },
    { id: "port", ead: 12, lgd: 1, pd: 0.004 },
  ],
  model: modelOf({ steel: 0.5, ships: 0.25, calm: 0 }),
  thresholds: [15],
  contributions: true,
};
const twoSectorsExact = exactSectorLosses(twoSectors, 90, 0.3);

const junk = [
  { id: "shops", count: 40, ead: 2, lgd: 0.5, pd: 0.02, economy: 0.7 },
  { id: "stalls", count: 12, ead: 2, lgd: 0.5, pd: 0.1, economy: 0.5 },
  { id: "junk", count: 3, ead: 4, lgd: 0.5, pd: 0.4, economy: 1 },
  { id: "port", ead: 24, lgd: 0.5, pd: 0.004, economy: 0.4 },
];
const junkJob = (defaults, lgd?) => ({
  portfolio: junk,
  model: { ...modelOf({ economy: 0.6 }, defaults), lgd },
  thresholds: [20],
  contributions: true,
});

describe("the recursion", () => {
  test("is exact for sectors, a specific part and an intensity above 1, and auto takes it", async () => {
    const result = await analyzeSoundly(twoSectors);
    expect([result.method, result.lossUnit, result.warnings]).toEqual(["convolution", 1, []]);
    expectFigures(result, twoSectorsExact, 1e-6);
  });

  test("is exact for an LGD of all or nothing", async () => {
    const job = junkJob("poisson", ALL_OR_NOTHING);
    expectFigures(
      await analyzeSoundly({ ...job, method: "convolution" }),
      exactSectorLosses(job, 300, 0.3),
      1e-6,
    );
  });

  test.each([0, 1e-4, 0.02])(
    "holds 20,000 expected defaults at a variance of %d, out to 1e-12",
    async (variance) => {
      const portfolio = [{ count: 1e6, ead: 1, lgd: 1, pd: 0.02, factor: "all" }];
      const exact = negativeBinomial(2e4, variance, 7e4);
      for (const levels of [[0.5, 0.999], [1 - 1e-12]]) {
        const job = { portfolio, model: modelOf({ all: variance }), method: "convolution", levels };
        expectFigures(await analyzeSoundly(job), exact, 1e-7);
      }
    },
  );

  test("adds fifty like sectors up to one of fifty times the shape", async () => {
    const portfolio = Array.from({ length: 50 }, (_, k) => ({
      count: 100,
      ead: 1,
      lgd: 1,
      pd: 0.03,
      factor: `s${k}`,
    }));
    const model = modelOf(Object.fromEntries(portfolio.map(({ factor }) => [factor, 2])));
    const result = await analyzeSoundly({ portfolio, model, method: "convolution", thresholds: [350] });
    expectFigures(result, negativeBinomial(150, 2 / 50, 1500), 1e-7);
  });

  test("counts a rare loss far beyond its lattice in the expected shortfall", async () => {
    const portfolio = [
      { count: 100, ead: 1, lgd: 1, pd: 0.03, all: 1 },
      { ead: 1e9, lgd: 1, pd: 1e-12 },
    ];
    const result = await analyzeSoundly({ portfolio, model: modelOf({ all: 1 }), levels: [0.999] });
    const { valueAtRisk, expectedShortfall } = negativeBinomial(3, 1, 200).risk(0.999);
    expect(result.risk[0].valueAtRisk).toBe(valueAtRisk);
    expectNear(result.risk[0].expectedShortfall, expectedShortfall + 1, 1e-7);
  });

  test("keeps the VaR sharp when a giant just beyond the level holds nearly all the shortfall", async () => {
    const portfolio = [
      { count: 1000, ead: 1, lgd: 1, pd: 0.01, all: 1 },
      { ead: Math.PI * 1e6, lgd: 1, pd: 2e-4 },
    ];
    const result = await analyzeSoundly({ portfolio, model: modelOf({ all: 1 }), levels: [0.999] });
    expect(result.method).toBe("convolution");
    const { valueAtRisk } = negativeBinomial(10, 1, 500).risk(0.999 * Math.exp(2e-4));
    expectNear(result.risk[0].valueAtRisk, valueAtRisk, 0.005);
  });

  test("gives one loan the quantile of its LGD, and its facilities their own parts", async () => {
    // An even LGD. So few defaults come twice that they move no figure by 1e-3.
    const even = { obligor: "mill", ead: 100, pd: 1e-4, lgd: 0.5, lgdSd: Math.sqrt(1 / 12) };
    const portfolio = [even, { ...even, lgdSd: 0 }].map((row) => ({ ...row, all: 1 }));
    const job = { portfolio, model: modelOf({ all: 1 }), method: "convolution", levels: [1 - 0.7e-4] };
    const { risk, standardDeviation, contributions } = await analyzeSoundly({ ...job, contributions: true });
    expectNear(risk[0].valueAtRisk, 50 + 30, 1e-3);
    expectNear(contributions.rows[0].expectedShortfall, 65, 2e-3);
    expectNear(contributions.rows[1].standardDeviation, (1e-4 * 50 * 100) / standardDeviation, 1e-3);
  });

  test("bounds what a coarse lossUnit adds to the expected shortfall", async () => {
    const method = { type: "convolution", lossUnit: 2.5 };
    const { risk, warnings } = await analyzeSoundly({ ...twoSectors, method, levels: [0.999] });
    const bound = Number(/at most ([\d.]+)%/.exec(warnings[0].message)[1]) / 100;
    const rise = 1 - twoSectorsExact.risk(0.999).expectedShortfall / risk[0].expectedShortfall;
    expect(rise).toBeLessThan(bound);
    expect(rise).toBeGreaterThan(bound / 4);
  });

  test("refuses a lattice that is too long, and an LGD that may be negative", async () => {
    const method = { type: "convolution", lossUnit: 1e-6 };
    await expect(analyze({ ...twoSectors, method })).rejects.toThrow(/lossUnit must be larger/);
    const job = junkJob("poisson", { type: "index", distribution: "normal", loading: 0 });
    const portfolio = junk.map((row) => ({ ...row, lgdSd: 0.3 }));
    await expect(analyze({ ...job, portfolio, method: "convolution" })).rejects.toThrow(/may be negative/);
  });
});

const effortOf = (method) => ({
  method,
  scenarios: method === "monte-carlo" ? 200_000 : 40_000,
  levels: [0.99],
});

test.each(METHODS)("%s agrees with the exact law of two sectors", async (method) => {
  expectExact(await analyzeSoundly({ ...twoSectors, ...effortOf(method) }), twoSectorsExact, 0.03);
});

test.each([
  ["bernoulli", undefined, 71, 0.02],
  ["bernoulli", ALL_OR_NOTHING, 141, 0.02],
  ["poisson", ALL_OR_NOTHING, 250, 0.3],
])(
  "simulation agrees with the exact law of %s defaults and the LGD %o",
  async (defaults, lgd, size, step) => {
    const job = junkJob(defaults, lgd);
    const exact = exactSectorLosses(job, size, step);
    for (const method of METHODS)
      expectExact(await analyzeSoundly({ ...job, ...effortOf(method) }), exact, 0.03);
  },
);

test("a crowd of Bernoulli obligors in two sectors has the exact mean and deviation", async () => {
  const portfolio = Array.from({ length: 1200 }, (_, row) => ({
    ead: 1,
    lgd: 1,
    pd: 10 ** spread(row, 0, -3, -0.8),
    a: row % 2 ? 0.7 : 0.1,
    b: row % 2 ? 0.2 : 0.9,
  }));
  const sum = (of) => portfolio.reduce((total, row) => total + of(row), 0);
  // The cap at 1 is out of these sectors' reach.
  const swing = 0.1 * (sum(({ pd, a }) => pd * a) ** 2 + sum(({ pd, b }) => pd * b) ** 2);
  const own = sum(({ pd, a, b }) => pd - pd * pd * (1 + 0.1 * (a * a + b * b)));
  const model = modelOf({ a: 0.1, b: 0.1 }, "bernoulli");
  const result = await analyzeSoundly({
    portfolio,
    model,
    method: "monte-carlo",
    scenarios: 1e5,
    levels: [1e-9],
  });
  expectWithinError(result, "standardDeviation", Math.sqrt(swing + own), { precision: 0.005 });
  expectWithinError(
    result.risk[0],
    "expectedShortfall",
    sum(({ pd }) => pd),
    { precision: 0.002 },
  );
});

test("importance sampling and the recursion agree on distinct rows with a beta LGD", async () => {
  const portfolio = Array.from({ length: 400 }, (_, row) => ({
    ead: 10 ** spread(row, 0, 0, 2),
    pd: 10 ** spread(row, 1, -4, -0.5),
    lgd: 0.45,
    lgdSd: 0.25,
    [`s${row % 3}`]: spread(row, 2, 0.2, 0.8),
    s3: 0.2,
  }));
  const job = { portfolio, model: modelOf({ s0: 0.5, s1: 1, s2: 4, s3: 0.1 }), levels: [0.999] };
  const exact = await analyzeSoundly({ ...job, method: "convolution", tolerance: 0.004 });
  const simulated = await analyzeSoundly({ ...job, method: "importance-sampling" });
  expectWithinError(simulated, "standardDeviation", exact.standardDeviation, { precision: 0.02 });
  for (const measure of ["valueAtRisk", "expectedShortfall"])
    expectWithinError(simulated.risk[0], measure, exact.risk[0][measure], { precision: 0.01 });
});

describe("Bernoulli defaults", () => {
  test("are carried by convolution", async () => {
    const job = junkJob("bernoulli");
    expectFigures(
      await analyzeSoundly({ ...job, method: "convolution" }),
      exactSectorLosses(job, 71, 0.008),
      1e-4,
    );
  });

  test.each(["saddlepoint", "laplace-inversion"])("are carried by %s", async (method) => {
    const job = {
      portfolio: [{ count: 300, ead: 1, lgd: 1, pd: 0.02, economy: 0.8 }],
      model: modelOf({ economy: 0.5 }, "bernoulli"),
      levels: [0.999],
    };
    const { expectedShortfall } = exactSectorLosses(job, 301, 0.05).risk(0.999);
    expectNear((await analyzeSoundly({ ...job, method })).risk[0].expectedShortfall, expectedShortfall, 0.01);
  });

  test("take a pd of 1 as a loan that has defaulted", async () => {
    const job = { portfolio: [{ ead: 5, lgd: 1, pd: 1, a: 1 }], model: modelOf({ a: 1 }, "bernoulli") };
    const { expectedLoss, standardDeviation } = await analyzeSoundly(job);
    expect([expectedLoss, standardDeviation]).toEqual([5, 0]);
  });
});

test.each(["poisson", "bernoulli"])(
  "an infinitely granular book of %s defaults has its sector's law",
  async (defaults) => {
    const portfolio = [{ count: 1e6, ead: 1, lgd: 1, pd: 0.2, a: 1 }];
    const job = { portfolio, model: modelOf({ a: 1 }, defaults), method: "asymptotic", levels: [0.99] };
    const [{ valueAtRisk, expectedShortfall }] = (await analyzeSoundly(job)).risk;
    // A variance of 1 is the exponential law, whose mean excess is 1 less what the cap at 5 takes off.
    expectNear(valueAtRisk, 2e5 * Math.log(100), 1e-8);
    const excess = defaults === "poisson" ? 1 : 1 - 100 * Math.exp(-5);
    expectNear(expectedShortfall, 2e5 * (Math.log(100) + excess), 1e-4);
  },
);

test.each(["convolution", ...METHODS])("%s warns of a VaR above the exposure", async (method) => {
  const job = {
    portfolio: [{ ead: 1, lgd: 1, pd: 1, a: 1 }],
    model: modelOf({ a: 1 }),
    method,
    levels: [0.99],
  };
  const result = await analyzeSoundly({ ...job, tolerance: 0.05 });
  // The count is geometric: more than n defaults have the probability 2^-(n + 1).
  expect([result.risk[0].valueAtRisk, codesOf(result)]).toEqual([6, ["loss-above-exposure"]]);
});

test("simulation gives the same bytes on one thread and on two", async () => {
  const job = { ...junkJob("bernoulli"), method: "importance-sampling", scenarios: 20_000 };
  expect(await analyze(job, { threads: 2 })).toEqual(await analyze(job, { threads: 1 }));
});
