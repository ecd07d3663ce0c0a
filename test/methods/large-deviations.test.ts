import { expect, test } from "vitest";
import { loan, mixedBook, readCase } from "../support/books.js";
import { analyzeSoundly, codesOf } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";
import { objectionTo } from "./saddlepoint-objection.js";

const run = (job, options = {}) =>
  analyzeSoundly({ ...job, method: { type: "large-deviations", ...options } });

const [count, pd] = [2000, 0.05];
const independent = [loan({ count, pd, rho: 0 })];

/** Chernoff's bound for a binomial, in closed form. */
function bound(loss) {
  const share = loss / count;
  return Math.exp(-count * (share * Math.log(share / pd) + (1 - share) * Math.log((1 - share) / (1 - pd))));
}

const leftSum = (from, step, length) =>
  step * Array.from({ length }, (_, i) => bound(from + i * step)).reduce((sum, value) => sum + value);

test("the tail is Chernoff's bound above the mean, and 1 below it", async () => {
  const { tail } = await run({ portfolio: independent, thresholds: [60, 99, 105, 120, 150] });
  for (const { loss, probability } of tail)
    expect(probability / (loss < 100 ? 1 : bound(loss))).toBeCloseTo(1, 3);
});

test("the ES is the integral of the whole bound", async () => {
  const [{ valueAtRisk, expectedShortfall }] = (await run({ portfolio: independent, levels: [0.99] })).risk;
  expect(bound(valueAtRisk) / 0.01).toBeCloseTo(1, 3);
  expect(expectedShortfall).toBeCloseTo(valueAtRisk + leftSum(valueAtRisk + 0.005, 0.01, 10000) / 0.01, 2);
});

test("with a grid, the ES is a left sum up to the VaR at the upper level", async () => {
  const job = { portfolio: independent, levels: [0.99] };
  const [{ valueAtRisk: end }] = (await run({ ...job, levels: [0.999] })).risk;
  const { risk } = await run(job, { shortfallGrid: { upperLevel: 0.999, points: 5 } });
  const [{ valueAtRisk, expectedShortfall }] = risk;
  expect(expectedShortfall).toBeCloseTo(
    valueAtRisk + leftSum(valueAtRisk, (end - valueAtRisk) / 4, 5) / 0.01,
    2,
  );
});

test("it never understates, and warns on a small book", async () => {
  const job = { portfolio: mixedBook, levels: [0.5, 0.99, 1 - 1e-8] };
  const exact = exactLosses(job);
  const result = await run(job);
  for (const { level, valueAtRisk, expectedShortfall } of result.risk) {
    expect(valueAtRisk).toBeGreaterThan(exact.risk(level).valueAtRisk);
    expect(expectedShortfall).toBeGreaterThan(exact.risk(level).expectedShortfall);
  }
  expect(codesOf(result)).toEqual(["loose-bound"]);
});

test("a granular book gets no warning", async () => {
  expect((await run({ portfolio: [loan({ count: 1e6 })] })).warnings).toEqual([]);
});

test.each(["perfect-correlation", "certain-and-riskless", "facilities"])(
  "the bound is tight on the edge book %s",
  async (name) => {
    const { job, expect: ranges } = readCase(`core/${name}.case.json`);
    const { risk } = await run(job);
    for (const { path, value } of ranges) expect(risk[0][path.split("/")[2]]).toBeCloseTo(value, 2);
  },
);

test("contributions, and a grid that ends below a level, are refused", async () => {
  const method = { type: "large-deviations", shortfallGrid: { upperLevel: 0.999, points: 17 } };
  expect(await objectionTo({ portfolio: mixedBook, method, levels: [0.99] })).toBeUndefined();
  expect(await objectionTo({ portfolio: mixedBook, method, levels: [0.999] })).toMatch(/shortfallGrid/);
  expect(await objectionTo({ portfolio: mixedBook, method, contributions: true })).toMatch(
    /no contributions/,
  );
});
