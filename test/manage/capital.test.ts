import { describe, expect, it } from "vitest";
import { analyze, baselCapital } from "../../src/index.js";
import { capitalBridge } from "../../src/manage/index.js";
import { exactLosses } from "../support/exact.js";
import { given, matrix, migration, rowGiven } from "../support/migration.js";
import { mixingOf } from "../support/mixing.js";
import { normalCdf, normalQuantile } from "../support/normal.js";
import { lineNodes } from "../support/quadrature.js";
import { expectCovered, INLINE } from "./books.js";

const LEVEL = 0.99;
const BAD_YEAR = normalQuantile(1 - LEVEL);
const portfolio = [
  { id: "mill", ead: 20, pd: 0.02, lgd: 0.5, rho: 0.3, factor: "steel" },
  { id: "forges", ead: 1, pd: 0.03, lgd: 1, rho: 0.2, count: 30, factor: "steel" },
  { id: "dealers", ead: 3, pd: 0.01, lgd: 1, rho: 0.25, count: 10, factor: "cars" },
];
const factors = { names: ["steel", "cars"], correlation: 0.4 };
const job = { portfolio, model: { factors }, levels: [0.9, LEVEL] };

const bridgeOf = (own, by?: string) => capitalBridge({ levels: [LEVEL], ...own }, { by }, INLINE);
const total = (values: number[]) => values.reduce((a, b) => a + b);
const stake = ({ ead, lgd, count = 1 }) => count * ead * lgd;
/** Vasicek's formula. */
const onOneFactor = (rows) =>
  total(rows.map((row) => stake(row) * (given(row.pd, row.rho)(BAD_YEAR) - row.pd)));

/** Of a falling function. */
function rootOf(gap: (x: number) => number, low: number, high: number): number {
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (gap(middle) > 0) low = middle;
    else high = middle;
  }
  return low;
}

describe("the capital bridge", () => {
  it("goes from Basel's figure by one factor and the granular book to the real one", async () => {
    const result = await capitalBridge({ ...job, method: "convolution" }, { by: "factor" }, INLINE);
    const exact = exactLosses({ ...job, contributions: { by: "factor" } });
    const [steel, cars] = [portfolio.slice(0, 2), portfolio.slice(2)].map((rows) => {
      const pds = rows.map(({ pd, rho }) => given(pd, rho));
      return (index: number) => total(rows.map((row, place) => stake(row) * pds[place](index)));
    });
    const above = (loss: number) =>
      total(
        lineNodes(0.5, []).map(({ state: [x], weight }) => {
          const rest = rootOf((e) => cars(x) + steel(0.4 * x + Math.sqrt(0.84) * e) - loss, -12, 12);
          return weight * normalCdf(rest);
        }),
      );

    expect(result).toMatchObject({ level: LEVEL, by: "factor", exposure: 80, method: "convolution" });
    expect(result.irbCapital).toBe((await baselCapital(job)).capital);
    expect(result.oneFactorCapital).toBeCloseTo(onOneFactor(portfolio), 8);
    expect(above(result.granularCapital + exact.expectedLoss)).toBeCloseTo(1 - LEVEL, 5);
    expect(result.economicCapital).toBeCloseTo(exact.risk(LEVEL).valueAtRisk - exact.expectedLoss, 6);
    expect(result.steps.map(({ id, change }) => [id, change])).toEqual([
      ["parameters", result.oneFactorCapital - result.irbCapital],
      ["sectors", result.granularCapital - result.oneFactorCapital],
      ["names", result.economicCapital - result.granularCapital],
    ]);
    expect(result.herfindahl).toBeCloseTo((400 + 30 + 90) / 6400, 12);

    expect(result.segments[1].oneFactorCapital).toBeCloseTo(onOneFactor(portfolio.slice(2)), 8);
    exact.contributions(LEVEL).forEach(({ valueAtRisk, expectedLoss }, place) => {
      expect(result.segments[place].economicCapital).toBeCloseTo(valueAtRisk - expectedLoss, 3);
    });
    result.steps.forEach(({ change }, step) =>
      expect(total(result.segments.map(({ steps }) => steps[step].change))).toBeCloseTo(change, 8),
    );
    expect(result.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/at 99.9%/)]);
  });

  it("has no segments unless they are asked for, and no step of sectors on one factor", async () => {
    const result = await bridgeOf({ portfolio: portfolio.map(({ factor: _, ...row }) => row) });
    expect(result.segments).toEqual([]);
    expect(result.steps[1]).toEqual({ id: "sectors", change: 0 });
  });

  it("ends at the very figure that analyze simulates", async () => {
    const own = { ...job, thresholds: [40], scenarios: 5000 };
    const { economicCapitalInterval } = (await analyze(own, INLINE)).risk[1];
    expect(await bridgeOf(own)).toMatchObject({ economicCapitalInterval });
  });

  it("holds no capital for a loan in default", async () => {
    const lost = { id: "lost", ead: 9, pd: 1, lgd: 0.5, rho: 0.2, factor: "cars" };
    const result = await bridgeOf({ ...job, portfolio: [...portfolio, lost] }, "id");
    expect(result.oneFactorCapital).toBeCloseTo(onOneFactor(portfolio), 8);
    for (const key of ["irbCapital", "oneFactorCapital", "granularCapital", "economicCapital"])
      expect(result.segments[3][key], key).toBeCloseTo(0, 10);
  });

  it("keeps the mixing variable of the t copula", async () => {
    const dependence = { type: "student-t", df: 5 } as const;
    const pool = { ead: 1, pd: 0.02, lgd: 1, rho: 0.2, count: 50 };
    const rows = factors.names.map((factor) => ({ ...pool, factor }));
    const result = await bridgeOf({ portfolio: rows, model: { factors, dependence }, scenarios: 2000 });
    const { nodes, quantile } = mixingOf(dependence);
    const rate = normalQuantile(result.oneFactorCapital / 100 + pool.pd);
    const tail = nodes.map(
      ({ scale, weight }) =>
        weight * normalCdf((quantile(pool.pd) * scale - Math.sqrt(0.8) * rate) / Math.sqrt(0.2)),
    );
    expect(total(tail)).toBeCloseTo(1 - LEVEL, 5);
  });

  it("counts changes of rating", async () => {
    const bonds = factors.names.map((factor) => ({ rating: "B", ead: 5, lgd: 0.6, rho: 0.3, factor }));
    const result = await bridgeOf({ portfolio: bonds, model: { factors, migration } });
    const lossOf = ([up, , down, fail]: number[]) => 10 * (0.5 * fail + 0.2 * down - 0.1 * up);
    expect(result.oneFactorCapital).toBeCloseTo(
      lossOf(rowGiven(matrix[1], 0.3)(BAD_YEAR)) - lossOf(matrix[1]),
      8,
    );
  });

  it("moves the sectors of CreditRisk+ as one", async () => {
    const dependence = { type: "credit-risk-plus", variances: { steel: 1, cars: 0.5 } };
    const result = await bridgeOf({ portfolio, model: { dependence } }, "factor");
    const cars = rootOf((x) => (1 + 2 * x) * Math.exp(-2 * x) - (1 - LEVEL), 0, 20);
    expect(result.segments[0].oneFactorCapital).toBeCloseTo(1.1 * (-Math.log(1 - LEVEL) - 1), 7);
    expect(result.segments[1].oneFactorCapital).toBeCloseTo(0.3 * (cars - 1), 7);
    expect(result.granularCapital).toBeLessThan(result.oneFactorCapital);
  });

  it("averages out an LGD and an exposure that follow nothing", async () => {
    const rows = portfolio.map((row) => ({ ...row, lgd: 0.5, lgdSd: 0.2, eadSd: row.ead / 2 }));
    const result = await bridgeOf({ portfolio: rows, model: { factors, exposure: {} }, scenarios: 2000 });
    expect(result.oneFactorCapital).toBeCloseTo(onOneFactor(rows), 8);
  });

  it("simulates the granular book where asymptotic cannot give the segments", async () => {
    const model = { factors, protection: [{ id: "guarantee", on: "mill" }] };
    const result = await bridgeOf({ portfolio, model, scenarios: 20_000 }, "factor");
    expectCovered(result, "oneFactorCapital", onOneFactor(portfolio.slice(1)));
    expectCovered(result.segments[1], "oneFactorCapital", onOneFactor(portfolio.slice(2)));
  });

  it("simulates it, and says so, where asymptotic cannot carry the LGD", async () => {
    const loan = { ead: 10, eadSd: 2, pd: 0.02, lgd: 0.5, lgdSd: 0.1, rho: 0.3 };
    const model = { exposure: {}, lgd: { type: "index", distribution: "normal", loading: 0.5 } };
    const result = await bridgeOf({ portfolio: [loan], model, scenarios: 2000 });
    const lossAt = (index: number) => 10 * given(0.02, 0.3)(index) * (0.5 - 0.05 * index);
    const mean = total(lineNodes(0.5, []).map(({ state: [index], weight }) => weight * lossAt(index)));
    expectCovered(result, "granularCapital", lossAt(BAD_YEAR) - mean);
    expect(result.warnings.map(({ code }) => code)).toContain("not-granular");
  });

  it("takes a fixed share of protection off every figure but Basel's", async () => {
    const protection = [{ id: "swap", on: "mill", share: 0.75 }];
    const result = await bridgeOf({ ...job, model: { factors, protection } }, "id");
    expect(result.segments.map(({ id }) => id)).toEqual(["mill", "forges", "dealers"]);
    expect(result.segments[0].oneFactorCapital).toBeCloseTo(onOneFactor([{ ...portfolio[0], ead: 5 }]), 8);
    expect(result.steps).toHaveLength(3);
  });

  it("gives contagion and a layer of protection steps of their own", async () => {
    const contagion = { links: [{ from: "mill", to: "dealers", probability: 0.3 }] };
    const protection = [{ id: "layer", by: "factor", on: "steel", attachment: 5 }];
    const own = { portfolio, model: { factors, contagion, protection }, levels: [LEVEL], scenarios: 10_000 };
    const result = await bridgeOf(own);
    const capitalOf = async (model) => (await analyze({ ...own, model }, INLINE)).risk[0].economicCapital;
    const [plain, linked, covered] = await Promise.all(
      [{ factors }, { factors, contagion }, own.model].map(capitalOf),
    );
    expect(result.oneFactorCapital).toBeCloseTo(onOneFactor(portfolio), 8);
    expect(result.steps.slice(2).map(({ id, change }) => [id, change])).toEqual([
      ["names", plain - result.granularCapital],
      ["contagion", linked - plain],
      ["protection", covered - linked],
    ]);
    expect(result.warnings.filter(({ code }) => code === "not-granular")).toHaveLength(2);
  });

  it("refuses a matrix of asset correlations, which has no granular limit", () => {
    const rows = [{ ead: 1, pd: 0.01, lgd: 1 }];
    return expect(
      bridgeOf({ portfolio: rows, model: { assetCorrelation: { matrix: [[1]] } } }),
    ).rejects.toThrow(/no granular limit/);
  });
});
