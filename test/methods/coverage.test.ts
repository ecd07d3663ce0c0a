import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { readCase } from "../support/books.js";

const SEEDS = 40;

test.each([
  ["one-giant", { tolerance: 0.03 }],
  ["twin-sectors", { scenarios: 10_000 }],
  ["banking-system", { scenarios: 10_000 }],
  ["homogeneous", { method: "monte-carlo", levels: [0.99], scenarios: 20_000 }],
])("on %s with %j, the ES interval is honest", async (name, settings) => {
  const { job, expect: known } = readCase(`core/${name}.importance-sampling.case.json`);
  const runs = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { portfolio, model, levels, method } = job;
    runs.push((await analyze({ portfolio, model, levels, method, ...settings, seed }, { threads: 1 })).risk);
  }

  runs[0].forEach((_, index) => {
    const truth = known.find(({ path }) => path === `risk/${index}/expectedShortfall`).value;
    const intervals = runs.map((risk) => risk[index].expectedShortfallInterval);
    const scores = runs.map((risk, run) => {
      const [low, high] = intervals[run];
      return (risk[index].expectedShortfall - truth) / ((high - low) / (2 * 1.96));
    });
    // Of 40 honest intervals, more than 8 miss once in 7,700 trials.
    expect(intervals.filter(([low, high]) => truth < low || truth > high).length).toBeLessThanOrEqual(8);
    // Scores near a standard normal show that there is no bias, and that the intervals are not padded.
    const mean = scores.reduce((sum, score) => sum + score, 0) / SEEDS;
    const deviation = Math.hypot(...scores) / Math.sqrt(SEEDS);
    expect(Math.abs(mean)).toBeLessThan(4.5 / Math.sqrt(SEEDS));
    expect(Math.abs(deviation - 1)).toBeLessThan(4.5 / Math.sqrt(2 * SEEDS));
  });
});
