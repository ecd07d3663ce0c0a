import { describe, expect, test } from "vitest";
import { loan, mixedBook } from "../support/books.js";
import { analyzeSoundly, codesOf, expectExact, expectWithinError, METHODS } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

const exact = exactLosses({ portfolio: mixedBook });

describe.each(METHODS)("under %s", (method) => {
  const settings = { method, levels: [0.99], scenarios: 100_000 };

  test("a threshold on an atom leaves the atom out, and thresholds keep the job's order", async () => {
    const thresholds = [7, 6.999999, 7.5, 0, 7];
    const result = await analyzeSoundly({ ...settings, portfolio: mixedBook, thresholds });
    const [on, under, over] = result.tail.map(({ probability }) => probability);
    expect(result.tail.map(({ loss }) => loss)).toEqual(thresholds);
    expect(on).toBe(over);
    expect(under).toBeGreaterThan(on);
    expectExact(result, exact);
  });

  test.each([
    ["a pool", [loan({ count: 5, ead: 0.1, pd: 0.3 })]],
    ["rows", Array(5).fill(loan({ ead: 0.1, pd: 0.3 }))],
  ])("three losses of 0.1 in %s are not above 0.3", async (_, portfolio) => {
    const result = await analyzeSoundly({ ...settings, portfolio, levels: [0.9], thresholds: [0.3] });
    expect(result.risk[0].valueAtRisk).toBe(0.3);
    expectExact(result, exactLosses({ portfolio }, { unit: 0.1 }));
  });

  test("thresholds outside the possible losses are answered with certainty", async () => {
    const portfolio = [loan({ ead: 5, pd: 1 }), loan({ count: 10 })];
    const { tail, warnings } = await analyzeSoundly({
      ...settings,
      portfolio,
      thresholds: [-1, 4.9, 15, 1e300],
    });
    expect(tail.map(({ probability, probabilityInterval }) => [probability, ...probabilityInterval])).toEqual(
      [1, 1, 0, 0].map((probability) => Array(3).fill(probability)),
    );
    expect(warnings).toEqual([]);
  });

  test("ES takes only the needed part of the atom at the VaR", async () => {
    const { risk } = await analyzeSoundly({ ...settings, portfolio: [loan({ ead: 100, pd: 0.006 })] });
    expect(risk[0].valueAtRisk).toBe(0);
    expectWithinError(risk[0], "expectedShortfall", 60, { precision: 0.05 });
  });

  test("the curve follows the exact one from the least loss to beyond the level", async () => {
    const { distribution } = await analyzeSoundly({ ...settings, portfolio: mixedBook });
    expect(distribution[0].loss).toBe(0);
    expect(distribution.at(-1).probability).toBeLessThan(0.001);
    expect(distribution.length).toBeGreaterThan(20);
    for (const point of distribution)
      expectWithinError(point, "probability", exact.above(point.loss), { precision: 0.25 });
  });
});

describe("at a threshold far beyond the levels", () => {
  const job = { portfolio: mixedBook, levels: [0.99], thresholds: [80], scenarios: 100_000 };

  test("importance sampling gives the probability", async () => {
    const { tail, warnings } = await analyzeSoundly({ ...job, method: "importance-sampling" });
    expect(exact.above(80)).toBeLessThan(1e-9);
    expectWithinError(tail[0], "probability", exact.above(80), { precision: 0.05 });
    expect(warnings).toEqual([]);
  });

  test("Monte Carlo gives the exact binomial bound for no hits, and warns", async () => {
    const result = await analyzeSoundly({ ...job, method: "monte-carlo" });
    const bound = 1 - 0.025 ** (1 / job.scenarios);
    expect(result.tail[0]).toMatchObject({
      probability: 0,
      probabilityInterval: [0, expect.closeTo(bound, 7)],
    });
    expect(codesOf(result)).toEqual(["few-tail-scenarios"]);
  });
});
