import { describe, expect, it } from "vitest";
import { sensitivity, stressFactors } from "../../src/manage/index.js";
import { enumerate } from "../support/contagion.js";
import { web } from "../support/contagious-books.js";
import { exactLosses } from "../support/exact.js";
import { matrix, migration, rowGiven } from "../support/migration.js";
import { mixingOf } from "../support/mixing.js";
import { normalCdf, normalQuantile } from "../support/normal.js";
import { expectCovered, INLINE, lumpy, MEASURES } from "./books.js";

const factors = { names: ["steel", "cars"], correlation: 0.6 };
const portfolio = [
  { id: "steel", ead: 2, pd: 0.02, lgd: 1, rho: 0.2, count: 30, factor: "steel" },
  { id: "cars", ead: 3, pd: 0.01, lgd: 1, rho: 0.3, count: 20, factor: "cars" },
];
const job = { portfolio, model: { factors }, levels: [0.99] };

/** The row once its index has this mean and variance. */
function given(row, mean: number, variance: number, threshold = normalQuantile(row.pd)) {
  const left = 1 - row.rho + row.rho * variance;
  const pd = row.pd === 0 ? 0 : normalCdf((threshold - Math.sqrt(row.rho) * mean) / Math.sqrt(left));
  return { ...row, pd, rho: (row.rho * variance) / left };
}

describe("a stress", () => {
  const exact = exactLosses({ portfolio: [given(portfolio[0], -2, 0), given(portfolio[1], -1.2, 0.64)] });

  it.each(["convolution", "importance-sampling"] as const)(
    "moves the free factors too: %s",
    async (method) => {
      const result = await stressFactors({ ...job, method }, { steel: -2 }, INLINE);
      expect(result.method).toBe(method);
      expect(result.expectedLoss).toBeCloseTo(exact.expectedLoss, 9);
      expect(result.risk[0].expectedShortfall / exact.risk(0.99).expectedShortfall).toBeCloseTo(1, 2);
    },
  );

  it("of every factor leaves obligors independent", async () => {
    const { risk } = await stressFactors({ ...job, method: "convolution" }, { steel: -2, cars: 1 }, INLINE);
    const truth = exactLosses({ portfolio: [given(portfolio[0], -2, 0), given(portfolio[1], 1, 0)] }).risk(
      0.99,
    );
    for (const key of MEASURES) expect(risk[0][key]).toBeCloseTo(truth[key], 6);
  });

  it("under the t copula keeps the mixing variable random", async () => {
    const dependence = { type: "student-t", df: 5 } as const;
    const heavy = { ...job, model: { factors, dependence }, contributions: true, scenarios: 30_000 };
    const { contributions } = await stressFactors(heavy, { steel: -2 }, INLINE);
    const { nodes, quantile } = mixingOf(dependence);
    portfolio.forEach((row, place) => {
      const [mean, variance] = place === 0 ? [-2, 0] : [-1.2, 0.64];
      const threshold = quantile(row.pd);
      const pd = nodes.reduce(
        (sum, node) => sum + node.weight * given(row, mean, variance, threshold * node.scale).pd,
        0,
      );
      expectCovered(contributions!.rows[place], "expectedLoss", 60 * pd);
    });
    await expect(stressFactors({ ...heavy, method: "convolution" }, { steel: -2 })).rejects.toThrow(
      /cannot stress/,
    );
  });

  it("raises an LGD that follows the factor", async () => {
    const row = { ead: 1, pd: 0.02, lgd: 0.5, lgdSd: 0.1, rho: 0.2, count: 100 };
    const model = { lgd: { type: "index", distribution: "normal", loading: 0.5 } } as const;
    const result = await stressFactors(
      { portfolio: [row], model, scenarios: 10_000 },
      { common: -2 },
      INLINE,
    );
    expectCovered(result, "expectedLoss", 100 * given(row, -2, 0).pd * 0.6);
  });

  it("moves every rating's threshold", async () => {
    const bonds = {
      portfolio: [{ rating: "B", ead: 1, lgd: 0.6, rho: 0.3, count: 20 }],
      model: { migration },
    };
    const result = await stressFactors({ ...bonds, scenarios: 10_000 }, { common: -2.5 }, INLINE);
    const [up, , down, fail] = rowGiven(matrix[1], 0.3)(-2.5);
    expectCovered(result, "expectedLoss", 20 * (0.5 * fail + 0.2 * down - 0.1 * up));
  });

  it("spreads along links", async () => {
    const linked = web();
    const result = await stressFactors({ ...linked, scenarios: 30_000 }, { common: -2 }, INLINE);
    const truth = enumerate({ ...linked, portfolio: linked.portfolio.map((row) => given(row, -2, 0)) });
    expectCovered(result, "expectedLoss", truth.expectedLoss);
    expectCovered(result.risk[0], "expectedShortfall", truth.risk(0.99).expectedShortfall);
  });

  it("of a CreditRisk+ sector has the moments of the model with that share specific", async () => {
    const sectors = {
      portfolio: [{ ead: 2, pd: 0.02, lgd: 1, count: 50, steel: 0.5, cars: 0.3 }],
      model: { dependence: { type: "credit-risk-plus", variances: { steel: 1, cars: 0.5 } } },
      method: "convolution",
    } as const;
    const result = await stressFactors(sectors, { steel: 3 }, INLINE);
    expect(result.expectedLoss).toBeCloseTo(2 * 2, 10);
    expect(result.standardDeviation).toBeCloseTo(2 * Math.sqrt(2 + 0.09 * 0.5), 6);
  });

  it.each([
    [{ steal: -2 }, 0.6, /no factor "steal"/],
    [{}, 0.6, /fixes no factor/],
    [{ steel: -2, cars: 0 }, 1, /makes it -2/],
  ])("refuses %j", (values, correlation, message) =>
    expect(
      stressFactors({ ...job, model: { factors: { ...factors, correlation } } }, values),
    ).rejects.toThrow(message),
  );
});

describe("sensitivity", () => {
  it("is the analysis of the book with one column multiplied", async () => {
    const base = { portfolio: lumpy, levels: [0.99], method: "convolution" } as const;
    const { shocks } = await sensitivity(base, { pd: [0.5], lgd: [2], correlation: [1.5] }, INLINE);
    [
      lumpy.map((row) => ({ ...row, pd: row.pd < 1 ? row.pd / 2 : 1 })),
      lumpy.map((row) => ({ ...row, lgd: 1 })),
      lumpy.map((row) => ({ ...row, rho: 1.5 * row.rho })),
    ].forEach((portfolio, place) => {
      const truth = exactLosses({ portfolio }).risk(0.99);
      for (const key of MEASURES) expect(shocks[place].analysis.risk[0][key]).toBeCloseTo(truth[key], 3);
    });
  });

  it("holds Basel's correlation still, and warns of a cap", async () => {
    const base = {
      portfolio: [{ ead: 1, pd: 0.01, lgd: 0.8 }],
      levels: [0.99],
      method: "asymptotic",
    } as const;
    const { shocks } = await sensitivity(base, { pd: [2], lgd: [2] }, INLINE);
    const rho = 0.24 - (0.12 * (1 - Math.exp(-0.5))) / (1 - Math.exp(-50));
    const { pd } = given({ pd: 0.02, rho }, normalQuantile(0.01), 0);
    expect(shocks[0].analysis.risk[0].valueAtRisk).toBeCloseTo(0.8 * pd, 8);
    expect(shocks[1].analysis.warnings.map(({ code }) => code)).toContain("shock-bounded");
  });

  it("moves the PDs of the ratings that a loan may pass through", async () => {
    const model = {
      migration: {
        ratings: ["A", "B", "D"],
        matrix: [
          [0.9, 0.1, 0],
          [0, 0.8, 0.2],
        ],
      },
      horizon: { years: 2 },
    };
    const base = { portfolio: [{ rating: "A", ead: 1, lgd: 1, rho: 0.2 }], model };
    const { shocks } = await sensitivity(base, { pd: [1.5] }, INLINE);
    expect(shocks[0].analysis.expectedLoss).toBeCloseTo(0.1 * 0.3, 10);
  });

  it("takes a matrix with withdrawn ratings", async () => {
    const migration = { ratings: ["A", "D"], matrix: [[0.78, 0.02, 0.2]], notRated: "proportional" } as const;
    const base = { portfolio: [{ rating: "A", ead: 1, lgd: 1, rho: 0.2 }], model: { migration } };
    const { shocks } = await sensitivity(base, { pd: [2] }, INLINE);
    expect(shocks[0].analysis.expectedLoss).toBeCloseTo((2 * 0.02) / 0.8, 10);
  });

  it.each(["y", "Y"])("multiplies the loadings in a column %s by the root", async (header) => {
    const model = { factors: { names: ["y"], correlation: 1, weights: "loadings" } } as const;
    const base = {
      portfolio: [{ ead: 1, pd: 0.01, lgd: 1, [header]: 0.3 }],
      model,
      levels: [0.99],
      method: "asymptotic",
    } as const;
    const { shocks } = await sensitivity(base, { correlation: [2] }, INLINE);
    const { pd } = given({ pd: 0.01, rho: 0.18 }, normalQuantile(0.01), 0);
    expect(shocks[0].analysis.risk[0].valueAtRisk).toBeCloseTo(pd, 8);
  });
});
