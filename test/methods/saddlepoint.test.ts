import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { distinctRows, loan, mixedBook, readCase } from "../support/books.js";
import { analyzeSoundly, codesOf, expectWithinError } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";
import { normalCdf, normalQuantile } from "../support/normal.js";
import { objectionTo } from "./saddlepoint-objection.js";

const run = (job, options = {}) => analyzeSoundly({ ...job, method: { type: "saddlepoint", ...options } });
const expectNear = (value, truth, share) =>
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(share * truth);

const pools = [loan({ count: 400, pd: 0.02 }), loan({ count: 200, ead: 4, pd: 0.004, rho: 0.1 })];

test.each(["daniels", "lugannani-rice"])(
  "%s gives the ES to 0.1%, and the VaR to one loss",
  async (expansion) => {
    const job = { portfolio: pools, levels: [0.9999, 0.99] };
    const exact = exactLosses(job);
    const result = await run(job, { expansion });
    expectNear(result.standardDeviation, exact.standardDeviation, 1e-5);
    for (const { level, valueAtRisk, expectedShortfall } of result.risk) {
      expect(Math.abs(valueAtRisk - exact.risk(level).valueAtRisk)).toBeLessThan(1);
      expectNear(expectedShortfall, exact.risk(level).expectedShortfall, 1e-3);
    }
    expect(result.distribution.at(-1).probability).toBeLessThan(1e-4 / 15);
    expect(result.warnings).toEqual([]);
  },
);

test.each(["daniels", "lugannani-rice"])(
  "%s holds at the mean and on both sides of it",
  async (expansion) => {
    // Halfway between the steps of a lattice, a smooth tail meets the true one.
    const job = {
      portfolio: [loan({ count: 1000, pd: 0.2005, rho: 0 })],
      thresholds: [170.5, 199.5, 200.5, 250.5],
    };
    const exact = exactLosses(job);
    for (const { loss, probability } of (await run(job, { expansion })).tail)
      expectNear(probability, exact.above(loss), 0.005);
  },
);

test("the tail is exact at both ends of the support", async () => {
  const none = await run({
    portfolio: [loan({ count: 3000, pd: 0.001, rho: 0 })],
    thresholds: [-1, 0, 3000],
  });
  [1, 1 - 0.999 ** 3000, 0].forEach((truth, i) => expectNear(none.tail[i].probability, truth, 1e-6));
  const all = await run({ portfolio: [loan({ count: 3000, pd: 0.999, rho: 0 })], thresholds: [2999.99] });
  expectNear(all.tail[0].probability, 0.999 ** 3000, 1e-6);
  expect(all.risk[0].valueAtRisk).toBe(3000);
});

test("a few names are enumerated, so that figures and contributions are exact", async () => {
  const portfolio = [3, 5, 8, 13, 21].map((ead, i) => loan({ ead, pd: 0.03 / (i + 1) }));
  const job = { portfolio: [...portfolio, loan({ ead: 2, pd: 1 })], contributions: true, thresholds: [10] };
  const exact = exactLosses(job);
  const result = await run(job);
  for (const { level, valueAtRisk, expectedShortfall } of result.risk) {
    expect(valueAtRisk).toBe(exact.risk(level).valueAtRisk);
    expectNear(expectedShortfall, exact.risk(level).expectedShortfall, 1e-4);
  }
  expectNear(result.tail[0].probability, exact.above(10), 1e-4);
  exact.contributions(0.999).forEach((truth, i) => {
    expect(result.contributions.rows[i].valueAtRisk).toBeCloseTo(truth.valueAtRisk, 3);
    expect(result.contributions.rows[i].expectedShortfall).toBeCloseTo(truth.expectedShortfall, 3);
  });
  expect(result.warnings).toEqual([]);
});

test("a pool of large, safe names is enumerated too", async () => {
  const job = {
    portfolio: [loan({ count: 1000 }), loan({ count: 200, ead: 100, pd: 2e-6 })],
    levels: [0.99],
  };
  const { valueAtRisk } = exactLosses(job).risk(0.99);
  expectNear((await run(job)).risk[0].valueAtRisk, valueAtRisk, 0.01);
});

const withGiant = { portfolio: [...pools, loan({ ead: 40, pd: 0.001 })], contributions: true };
const giantShares = exactLosses(withGiant).contributions(0.999);

test.each([
  ["hermite", 0.01],
  ["per-name", 0.01],
  ["martin-thompson", 0.03],
])("%s contributions are near the exact ones", async (allocation, share) => {
  const { rows } = (await run(withGiant, { allocation })).contributions;
  giantShares.forEach((truth, i) => {
    expectNear(rows[i].valueAtRisk, truth.valueAtRisk, share);
    expectNear(rows[i].expectedShortfall, truth.expectedShortfall, 0.005);
  });
});

test("the shared saddlepoint agrees with one for each of many distinct names", async () => {
  const job = { portfolio: [...distinctRows(60), loan({ count: 3000 })], contributions: true };
  const [shared, own] = await Promise.all(
    ["hermite", "per-name"].map((allocation) => run(job, { allocation })),
  );
  own.contributions.rows.forEach((truth, i) => {
    expectNear(shared.contributions.rows[i].valueAtRisk, truth.valueAtRisk, 0.002);
    expectNear(shared.contributions.rows[i].expectedShortfall, truth.expectedShortfall, 0.002);
  });
});

test("a saddlepoint for each name is refused for thousands of them", async () => {
  const method = { type: "saddlepoint", allocation: "per-name" };
  expect(await objectionTo({ portfolio: distinctRows(3000), contributions: true, method })).toMatch(
    /hermite/,
  );
  expect(await objectionTo({ portfolio: distinctRows(3000), method })).toBeUndefined();
});

test("a VaR of a few like defaults gets a warning", async () => {
  expect(codesOf(await run({ portfolio: [loan({ count: 5000, pd: 2e-5 })] }))).toEqual(["lumpy-losses"]);
});

test("with many factors, figures have intervals that hold the truth, on any number of threads", async () => {
  const names = [..."abcdef"];
  const portfolio = names.map((factor) => loan({ factor, count: 500, rho: factor === "a" ? 0.2 : 0 }));
  const job = { portfolio, model: { factors: { names, correlation: 0.3 } }, contributions: true };
  const exact = exactLosses({ portfolio: [loan({ count: 500 }), loan({ count: 2500, rho: 0 })] });
  const result = await run(job);
  for (const risk of result.risk) {
    const truth = exact.risk(risk.level);
    expectWithinError(risk, "valueAtRisk", truth.valueAtRisk, { precision: 0.01, slack: 0.6 });
    expectWithinError(risk, "expectedShortfall", truth.expectedShortfall, { precision: 0.01, slack: 0.02 });
  }
  expect(result.contributions.rows[0].expectedShortfallInterval).toHaveLength(2);
  expect(await analyze({ ...job, method: "saddlepoint" }, { threads: 2 })).toEqual(result);
});

test.each(["one-loan", "perfect-correlation", "certain-and-riskless", "facilities", "singular-correlation"])(
  "the edge book %s comes out as worked by hand",
  async (name) => {
    const { job, expect: ranges } = readCase(`core/${name}.case.json`);
    const { risk } = await run({ ...job, contributions: true });
    for (const { path, value } of ranges) expectNear(risk[0][path.split("/")[2]], value, 1e-5);
  },
);

test("levels from 0.01 to 1 - 1e-8 are found in one run", async () => {
  const job = { portfolio: mixedBook, levels: [0.01, 0.5, 1 - 1e-8] };
  const exact = exactLosses(job);
  for (const { level, expectedShortfall } of (await run(job)).risk)
    expectNear(expectedShortfall, exact.risk(level).expectedShortfall, 0.02);
});

test("a billion obligors have Vasicek's VaR", async () => {
  const { risk } = await run({ portfolio: [loan({ count: 1e9 })], levels: [0.999] });
  const score = (normalQuantile(0.01) + Math.sqrt(0.2) * normalQuantile(0.999)) / Math.sqrt(0.8);
  expectNear(risk[0].valueAtRisk, 1e9 * normalCdf(score), 1e-4);
});
