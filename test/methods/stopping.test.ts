import { describe, expect, test } from "vitest";
import { loan, mixedBook } from "../support/books.js";
import { analyzeSoundly, codesOf, expectExact, expectWithinError, METHODS } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

const portfolio = mixedBook;

describe.each(METHODS)("%s", (method) => {
  test.each([2, 3, 41, 1001, 65_537])("simulates exactly %i scenarios when asked", async (scenarios) => {
    const job = { portfolio, method, scenarios, thresholds: [5], contributions: true };
    expect(await analyzeSoundly(job)).toMatchObject({ method, scenarios });
  });

  test("runs until every ES is within the tolerance", async () => {
    const result = await analyzeSoundly({ portfolio, method, levels: [0.9, 0.995], tolerance: 0.01 });
    for (const { expectedShortfall, expectedShortfallInterval: interval } of result.risk)
      expect((interval[1] - interval[0]) / 2).toBeLessThanOrEqual(0.01 * expectedShortfall);
    expectExact(result, exactLosses({ portfolio }));
    expect(result.warnings).toEqual([]);
  });

  test("stops at maxScenarios, and warns that the tolerance is not met", async () => {
    const job = { portfolio, method: { type: method, maxScenarios: 30_001 }, levels: [0.9], tolerance: 1e-5 };
    const result = await analyzeSoundly(job);
    expect(result.scenarios).toBe(30_001);
    expect(codesOf(result)).toEqual(["tolerance-not-met"]);
    expectExact(result, exactLosses(job));
  });

  test("warns when too few scenarios reach a level", async () => {
    const { warnings } = await analyzeSoundly({ portfolio, method, levels: [0.999], scenarios: 50 });
    expect(warnings).toContainEqual({
      code: "few-tail-scenarios",
      message: expect.stringContaining("0.999"),
    });
  });

  test("answers a book without risk exactly, and with no warning", async () => {
    const riskless = [loan({ ead: 7, pd: 1 }), loan({ pd: 0 })];
    expect(
      await analyzeSoundly({ portfolio: riskless, method, levels: [0.99], contributions: true }),
    ).toMatchObject({
      standardDeviation: 0,
      risk: [{ valueAtRisk: 7, expectedShortfall: 7, expectedShortfallInterval: [7, 7] }],
      warnings: [],
    });
  });
});

test("importance sampling serves levels from the median to 1 - 1e-10 in one run", async () => {
  const job = {
    portfolio,
    method: "importance-sampling",
    levels: [1 - 1e-10, 0.5, 0.999, 0.99999],
    tolerance: 0.02,
  };
  const result = await analyzeSoundly(job);
  expect(result.risk.map(({ level }) => level)).toEqual(job.levels);
  expectExact(result, exactLosses(job));
  expect(result.warnings).toEqual([]);
});

describe("with a giant that hardly ever defaults", () => {
  const pool = loan({ count: 100 });
  const job = { portfolio: [pool, loan({ ead: 1e8, pd: 1e-9, rho: 0 })], levels: [0.99] };

  test("Monte Carlo warns of the losses that it has not seen", async () => {
    const result = await analyzeSoundly({ ...job, method: "monte-carlo", scenarios: 100_000 });
    expect(codesOf(result)).toEqual(["unseen-losses"]);
  });

  test("importance sampling counts the giant in the ES", async () => {
    // Each of its defaults lies in the tail, and they displace next to nothing.
    const truth = exactLosses({ portfolio: [pool] }).risk(0.99).expectedShortfall + (1e8 * 1e-9) / 0.01;
    const { risk, warnings } = await analyzeSoundly({
      ...job,
      method: "importance-sampling",
      tolerance: 0.02,
    });
    expectWithinError(risk[0], "expectedShortfall", truth, { precision: 0.02 });
    expect(warnings).toEqual([]);
  });
});
