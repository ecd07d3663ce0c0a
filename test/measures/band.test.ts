import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { bandAround } from "../../src/measures/band.js";
import { studentQuantile } from "../../src/measures/confidence.js";
import { loan } from "../support/books.js";
import { exactLosses } from "../support/exact.js";

test("the limits of a count are Garwood's, at the level that Bonferroni's inequality leaves each point", () => {
  // From scipy.stats: gamma.ppf at 0.025 / 128 and at its complement, with the shapes 20 and 21; and t.ppf.
  const scenarios = 1e8;
  const mean = { value: 20 / scenarios, halfWidth: (1.96 * Math.sqrt(20)) / scenarios };
  const [low, high] = bandAround(mean, scenarios, 128);
  expect(low * scenarios).toBeCloseTo(7.838, 0.8);
  expect(high * scenarios).toBeCloseTo(41.202, 0.8);
  expect(studentQuantile(3.546, 40)).toBeCloseTo(3.8802, 3);
});

const portfolio = [loan({ count: 250, pd: 0.02 }), loan({ count: 40, ead: 3 }), loan({ ead: 25, pd: 0.004 })];
const exact = exactLosses({ portfolio });
const SEEDS = 100;
/** A band that holds 95 times in 100 misses more often than this in `SEEDS` runs with a probability of 0.004. */
const MOST_MISSES = 11;

test.each([
  ["monte-carlo", 5000],
  ["importance-sampling", 2560],
])("under %s the band holds the whole curve, where the intervals do not", async (method, scenarios) => {
  const misses = { probabilityBand: 0, probabilityInterval: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { distribution } = await analyze(
      { portfolio, method, scenarios, seed, levels: [0.99] },
      { threads: 1 },
    );
    for (const key in misses) {
      const isOutside = ({ loss, [key]: [low, high] }) => exact.above(loss) < low || exact.above(loss) > high;
      misses[key] += Number(distribution.some(isOutside));
    }
    for (const { probabilityBand: band, probabilityInterval: interval } of distribution) {
      expect(band[0] <= interval[0] && band[1] >= interval[1]).toBe(true);
      expect(band[1] - band[0]).toBeLessThan(5 * (interval[1] - interval[0]));
    }
  }
  expect(misses.probabilityBand).toBeLessThanOrEqual(MOST_MISSES);
  expect(misses.probabilityInterval).toBeGreaterThan(MOST_MISSES);
});

test("the ES settles towards the exact one, and its last point is the result's", async () => {
  const { convergence, risk, scenarios } = await analyze({
    portfolio,
    method: "monte-carlo",
    tolerance: 0.02,
  });
  const { expectedShortfall, expectedShortfallInterval } = risk[1];
  expect(convergence.at(-1)).toEqual({ scenarios, expectedShortfall, expectedShortfallInterval });
  expect(convergence.length).toBeGreaterThan(3);
  const widths = convergence.map(({ expectedShortfallInterval: [low, high] }) => high - low);
  expect(widths.at(-1)).toBeLessThan(widths[0] / 2);
  convergence.forEach((point, place) => {
    expect(point.scenarios).toBeGreaterThan(convergence[place - 1]?.scenarios ?? 0);
    expect(Math.abs(point.expectedShortfall - exact.risk(0.999).expectedShortfall)).toBeLessThan(
      widths[place],
    );
  });
});
