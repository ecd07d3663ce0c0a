import { describe, expect, test } from "vitest";
import { distinctRows, factorsAt, loan, mixedBook, spread } from "../support/books.js";
import {
  analyzeSoundly,
  codesOf,
  expectExact,
  expectWithinError,
  METHODS,
  withoutLumpy,
} from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

const bySize = { by: "size" };
const factors = factorsAt({ north: 0, east: 1.2, south: 2.6 });
const ownWeights = (least, most) => (index) =>
  Object.fromEntries(factors.names.map((name, lane) => [name, spread(index, 2 + lane, least, most)]));

const nineFactors = factorsAt(Object.fromEntries(Array.from({ length: 9 }, (_, k) => [`F${k}`, 0.3 * k])));

const BOOKS = {
  "pools and single names": { portfolio: mixedBook },
  "many distinct rows": { portfolio: distinctRows(120), contributions: bySize },
  "PDs so high that every name is asked": {
    portfolio: distinctRows(60, (index) => ({ pd: spread(index, 0, 0.3, 0.95) })),
    contributions: bySize,
  },
  "small pools": {
    portfolio: distinctRows(20, (index) => ({ count: 2 + (index % 7) })),
    contributions: bySize,
  },
  "a large pool beside a giant": {
    portfolio: [loan({ count: 2000, rho: 0.05 }), loan({ ead: 40, pd: 0.02 })],
  },
  "weights of each name's own": {
    portfolio: distinctRows(40, ownWeights(0.05, 1)),
    model: { factors },
    contributions: bySize,
  },
  "negative weights of each name's own": {
    portfolio: distinctRows(40, ownWeights(-1, 1)),
    model: { factors },
    contributions: bySize,
  },
  "weights on four factors for most names, and on nine for some": {
    portfolio: distinctRows(40, (index) =>
      Object.fromEntries(
        nineFactors.names.map((name, lane) => [
          name,
          index % 5 === 0 || (index + lane) % 9 < 4 ? spread(9 * index + lane, 2, -0.3, 1) : 0,
        ]),
      ),
    ),
    model: { factors: nineFactors },
    contributions: bySize,
  },
  "weights that are loadings": {
    portfolio: [
      { count: 20, ead: 1, pd: 0.02, lgd: 1, north: 0.3, east: 0.3, south: 0 },
      { count: 5, ead: 3, pd: 0.01, lgd: 1, north: -0.2, east: 0, south: 0.4 },
    ],
    model: { factors: { ...factors, weights: "loadings" } },
  },
  "names on opposite sides of a factor": {
    portfolio: ["up", "down"].map((factor) => loan({ count: 50, rho: 0.4, factor })),
    model: { factors: { names: ["up", "down"], correlation: -1 } },
  },
  "rho 0": { portfolio: distinctRows(60, () => ({ rho: 0 })), contributions: bySize },
  "rho 1 beside rho 0": {
    portfolio: [
      loan({ ead: 5, pd: 0.03, rho: 1 }),
      loan({ count: 3, ead: 2, pd: 0.004, rho: 1 }),
      loan({ count: 30, pd: 0.05, rho: 0 }),
    ],
  },
  "certain and riskless rows": {
    portfolio: [...mixedBook, ...[{ pd: 1, count: 3 }, { pd: 0 }, { lgd: 0 }, { ead: 0 }].map(loan)],
  },
  "an obligor's several facilities": {
    portfolio: [
      loan({ obligor: "mill", ead: 4, pd: 0.03 }),
      loan({ obligor: "shops", count: 40 }),
      loan({ obligor: "mill", ead: 6, lgd: 0.5, pd: 0.03 }),
    ],
  },
};

describe.each(Object.entries(BOOKS))("with %s", (_, book) => {
  const job = { levels: [0.9, 0.99], contributions: true, scenarios: 60_000, ...book };
  const exact = exactLosses(job);

  test.each(METHODS)("%s agrees with the exact distribution and contributions", async (method) => {
    const thresholds = [Math.floor(exact.expectedLoss) + 0.5, exact.risk(0.99).valueAtRisk];
    const result = await analyzeSoundly({ ...job, method, thresholds });
    expectExact(result, exact, 0.03);
    expect(withoutLumpy(result).warnings).toEqual([]);
  });
});

test.each(METHODS)("%s gives a pool the distribution of that many rows", async (method) => {
  const pool = loan({ pd: 0.03, size: "any" });
  const job = { method, levels: [0.99], thresholds: [0, 3, 10], scenarios: 50_000, contributions: bySize };
  const exact = exactLosses({ ...job, portfolio: [{ ...pool, count: 80 }] });
  for (const portfolio of [[{ ...pool, count: 80 }], Array(80).fill(pool)]) {
    const result = await analyzeSoundly({ ...job, portfolio });
    expect(result.exposure).toBe(80);
    expectExact(result, exact);
  }
});

test("importance sampling finds the tail of PDs near 1e-9", async () => {
  const portfolio = distinctRows(12, (index) => ({ pd: spread(index, 0, 5e-10, 2e-9) }));
  const job = { portfolio, levels: [1 - 1e-7, 1 - 2e-9], thresholds: [0, 2], contributions: bySize };
  expectExact(await analyzeSoundly({ ...job, scenarios: 60_000 }), exactLosses(job));
});

test.each(METHODS)("%s draws a billion obligors of PD 1e-9 as a Poisson count", async (method) => {
  const portfolio = [loan({ count: 1e9, pd: 1e-9, rho: 0 })];
  const job = { portfolio, method, levels: [0.99], thresholds: [0, 2], scenarios: 100_000 };
  const { tail } = await analyzeSoundly(job);
  expectWithinError(tail[0], "probability", 1 - 1 / Math.E, { precision: 0.02 });
  expectWithinError(tail[1], "probability", 1 - 2.5 / Math.E, { precision: 0.02 });
});

describe("VaR contributions, where the VaR may be one of several losses,", () => {
  const job = { method: "importance-sampling", levels: [0.999], contributions: true, scenarios: 30_000 };

  test("have intervals that hold the exact ones, and a warning, if each loss comes from other loans", async () => {
    const portfolio = Array.from({ length: 16 }, (_, index) =>
      loan({ ead: Math.round(10 ** spread(index, 0, 1, 2.5)), pd: spread(index, 1, 0.005, 0.05) }),
    );
    const exact = exactLosses({ ...job, portfolio });
    const results = [];
    for (let seed = 1; seed <= 6; seed++) results.push(await analyzeSoundly({ ...job, portfolio, seed }));
    const missed = results.filter(({ risk }) => risk[0].valueAtRisk !== exact.risk(0.999).valueAtRisk);
    expect(missed.length).toBeGreaterThan(0);
    for (const result of missed) {
      expect(codesOf(result)).toEqual(["lumpy-contributions"]);
      exact.contributions(0.999).forEach(({ valueAtRisk }, index) => {
        const precision = { precision: 1, scale: portfolio[index].ead };
        expectWithinError(result.contributions.rows[index], "valueAtRisk", valueAtRisk, precision);
      });
    }
  });

  test("have no warning if the losses come from much the same loans", async () => {
    const portfolio = [loan({ count: 2000 }), loan({ count: 1000, ead: 2 })];
    const { risk, warnings } = await analyzeSoundly({ ...job, portfolio });
    expect(risk[0].valueAtRiskInterval[1]).toBeGreaterThan(risk[0].valueAtRiskInterval[0]);
    expect(warnings).toEqual([]);
  });

  test.each([1, 2, 3])(
    "have none in a smooth book, though each loss is seldom met: seed %i",
    async (seed) => {
      const portfolio = distinctRows(80, (index) => ({ ead: Math.round(10 ** spread(index, 2, 1, 2.4)) }));
      const plain = { ...job, method: "monte-carlo", scenarios: 200_000 };
      expect((await analyzeSoundly({ ...plain, portfolio, seed })).warnings).toEqual([]);
    },
  );
});
