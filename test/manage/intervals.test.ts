import { describe, expect, it } from "vitest";
import { marginalRisk, reviewBook, sensitivity } from "../../src/manage/index.js";
import { enumerate } from "../support/contagion.js";
import { web } from "../support/contagious-books.js";
import { exactLosses } from "../support/exact.js";
import { expectCovered, INLINE, lumpy, MEASURES } from "./books.js";

const LEVEL = 0.995;
const job = { portfolio: lumpy, levels: [LEVEL], scenarios: 10_000 };
const KEYS = [...MEASURES, "economicCapital"] as const;

function exact(portfolio) {
  const { risk, expectedLoss, standardDeviation } = exactLosses({ portfolio });
  return { ...risk(LEVEL), economicCapital: risk(LEVEL).valueAtRisk - expectedLoss, standardDeviation };
}
const whole = exact(lumpy);
const widthOf = ([low, high]) => high - low;

describe("a review's intervals", () => {
  const portfolio = lumpy.map((row) => ({ ...row, return: row.desk === "b" ? -0.01 : 0.01 }));

  it.each(["value-at-risk", "expected-shortfall", "matched-shortfall"] as const)(
    "hold the exact capital and RAROC by %s",
    async (allocation) => {
      const settings = { by: "desk", allocation };
      const truth = await reviewBook({ portfolio, levels: [LEVEL], method: "convolution" }, settings, INLINE);
      const found = await reviewBook({ ...job, portfolio }, settings, INLINE);
      expect(truth).not.toHaveProperty("capitalInterval");
      const truths = [truth, ...truth.segments];
      [found, ...found.segments].forEach((figures, place) => {
        for (const key of ["risk", "capital"] as const) expectCovered(figures, key, truths[place][key]);
        if (figures.capitalInterval![0] > 0) expectCovered(figures, "raroc", truths[place].raroc!);
      });
      expect(found.rarocInterval).toBeDefined();
    },
  );

  it.each([
    [0.01, "rarocAtLeast"],
    [-0.01, "rarocAtMost"],
  ])("give a return of %f one bound where the capital may be 0", async (rate, key) => {
    // The chance of a loss is just above the tail's, so a short run cannot tell a VaR of 10 from one of 0.
    const loan = { ead: 10, pd: 0.0101, lgd: 1, rho: 0.2, return: rate };
    const rare = { portfolio: [loan], levels: [0.99], scenarios: 10_000, method: "monte-carlo" } as const;
    const reviews = await Promise.all(
      [0, 1, 2, 3, 4, 5].map((seed) => reviewBook({ ...rare, seed }, {}, INLINE)),
    );
    const unsure = reviews.find(({ capital, capitalInterval }) => capital > 0 && capitalInterval![0] <= 0)!;
    expect(unsure).not.toHaveProperty("rarocInterval");
    expect(unsure[key]).toBeCloseTo((10 * rate) / (10 - 0.101), 9);
  });
});

describe("marginal capital and standard deviation", () => {
  it.each(["importance-sampling", "convolution"] as const)(
    "by %s are those without each row",
    async (method) => {
      const scenarios = method === "convolution" ? undefined : job.scenarios;
      const { rows, ...book } = await marginalRisk({ ...job, method, scenarios }, {}, INLINE);
      const rests = lumpy.map((left) => exact(lumpy.filter((row) => row !== left)));
      for (const key of ["economicCapital", "standardDeviation"] as const) {
        const truths = [whole[key], ...rests.map((rest) => whole[key] - rest[key])];
        [book, ...rows].forEach((figures, place) => {
          if (scenarios) expectCovered(figures, key, truths[place]);
          else expect(figures[key]).toBeCloseTo(truths[place], 3);
        });
      }
    },
  );

  it("take off the expected loss that links cause", async () => {
    const linked = web();
    const { rows } = await marginalRisk({ ...linked, scenarios: 20_000 }, {}, INLINE);
    const truth = enumerate(linked).contributions(0.99)[3].expectedLoss;
    // A loss from 0 to the exposure has a variance below that exposure times its mean.
    const error = Math.sqrt((rows[3].exposure * truth) / 20_000);
    expect(Math.abs(rows[3].valueAtRisk - rows[3].economicCapital - truth)).toBeLessThan(4 * error);
  });

  it("allow for a loan that never defaulted in the run", async () => {
    const portfolio = [lumpy[1], { id: "safe", ead: 500, pd: 1e-6, lgd: 1, rho: 0.2 }];
    const { rows } = await marginalRisk({ ...job, portfolio, method: "monte-carlo" }, {}, INLINE);
    const truth = exact(portfolio).standardDeviation - exact([lumpy[1]]).standardDeviation;
    expect(rows[1].standardDeviationInterval![1]).toBeGreaterThan(truth);
  });
});

describe("the change from a shock", () => {
  const shocks = { pd: [1.1], lgd: [0.5], correlation: [1.1] };
  const truths = [
    exact(lumpy.map((row) => ({ ...row, pd: Math.min(1.1 * row.pd, 1) }))),
    Object.fromEntries(KEYS.map((key) => [key, whole[key] / 2])),
    exact(lumpy.map((row) => ({ ...row, rho: 1.1 * row.rho }))),
  ];

  it("holds the exact change, and is known better than the ES", async () => {
    const found = await sensitivity({ ...job, scenarios: 2000 }, shocks, INLINE);
    found.shocks.forEach(({ change }, place) => {
      for (const key of KEYS) expectCovered(change.risk[0], key, truths[place][key] - whole[key]);
      expect(widthOf(change.risk[0].expectedShortfallInterval!)).toBeLessThan(
        widthOf(found.base.risk[0].expectedShortfallInterval!) / 2,
      );
    });
  });

  it("by a deterministic method has no interval", async () => {
    const found = await sensitivity(
      { portfolio: lumpy, levels: [LEVEL], method: "convolution" },
      shocks,
      INLINE,
    );
    found.shocks.forEach(({ change }, place) => {
      for (const key of KEYS) expect(change.risk[0][key]).toBeCloseTo(truths[place][key] - whole[key], 3);
      expect(change.risk[0]).not.toHaveProperty("expectedShortfallInterval");
    });
  });

  it("under contagion comes from common scenarios too", async () => {
    const linked = web();
    const [{ change }] = (await sensitivity({ ...linked, scenarios: 10_000 }, { lgd: [0.5] }, INLINE)).shocks;
    expect(change.commonScenarios).toBeGreaterThan(0);
    for (const key of MEASURES) expectCovered(change.risk[0], key, -enumerate(linked).risk(0.99)[key] / 2);
  });
});
