import { expect, test } from "vitest";
import { THREE_TYPES } from "../../examples/hross-book.mjs";
import { analyze } from "../../src/index.js";
import { efficientFrontier, optimize } from "../../src/optimize/index.js";
import references from "./references.json";
import { figuresOf } from "../support/checks.js";

const { portfolio, level, probabilities } = references;
const model = { factors: { names: ["North", "South"], correlation: 0 } };
const jobOf = (options, more = {}) => ({
  portfolio,
  model,
  levels: [level],
  scenarios: 30_000,
  optimize: options,
  ...more,
});
const run = (options, more = {}) => optimize(jobOf(options, more), { threads: 1 });

/** Over all 256 states, on a unit of exposure. The first loan is a state's highest bit. */
function exactRisk(weights) {
  const losses = probabilities.map((_, state) =>
    weights.reduce((loss, { share }, i) => loss + ((state >> (7 - i)) & 1) * share * portfolio[i].lgd, 0),
  );
  const mean = (of) => losses.reduce((sum, loss, state) => sum + probabilities[state] * of(loss), 0);
  const shortfalls = losses.map((edge) => edge + mean((loss) => Math.max(loss - edge, 0)) / (1 - level));
  const expected = mean((loss) => loss);
  return { shortfall: Math.min(...shortfalls), deviation: Math.sqrt(mean((loss) => (loss - expected) ** 2)) };
}

const shareOf = (weights, holds) =>
  weights.reduce((sum, { share }, i) => sum + (holds(portfolio[i]) ? share : 0), 0);

/** No book beats the optimum, and an error in the weights costs only its square: well under the 1% of one estimate. */
function expectOptimal(risk, least) {
  expect(risk / least).toBeGreaterThan(1 - 1e-6);
  expect(risk / least).toBeLessThan(1.005);
}

test("the least ES is linprog's, though half of the best book starts with no exposure", async () => {
  const result = await run({});
  const { shortfall } = exactRisk(result.weights);
  expectOptimal(shortfall, references.free);
  expect(result.exposure).toBeCloseTo(1000, 9);
  const [low, high] = result.risk[0].expectedShortfallInterval;
  expect(Math.abs(result.risk[0].expectedShortfall - 1000 * shortfall)).toBeLessThan(high - low);
  expect(result.warnings).toEqual([]);
});

test("a least return and a greatest share bind", async () => {
  const { weights, expectedReturn } = await run({ minimumReturn: 0.022, maximumShare: 0.25 });
  expectOptimal(exactRisk(weights).shortfall, references.earning);
  expect(expectedReturn).toBeGreaterThan(0.022 - 1e-10);
  expect(Math.max(...weights.map(({ share }) => share))).toBeLessThan(0.25 + 1e-9);
});

test("bounds hold on one group, and on each group of another column", async () => {
  const bounds = [
    { by: "factor", id: "North", minimumShare: 0.7 },
    { by: "kind", maximumShare: 0.5 },
  ];
  const { weights } = await run({ bounds });
  expectOptimal(exactRisk(weights).shortfall, references.grouped);
  expect(shareOf(weights, (row) => row.factor === "North")).toBeGreaterThan(0.7 - 1e-9);
  expect(shareOf(weights, (row) => row.kind === "secured")).toBeCloseTo(0.5, 9);
});

test("the least variance is SLSQP's", async () => {
  const { weights } = await run({ minimize: "variance", minimumReturn: 0.02, maximumShare: 0.2 });
  expectOptimal(exactRisk(weights).deviation, references.deviation);
});

test("the most return under a cap on ES is linprog's", async () => {
  const result = await run({ maximize: "return", maximumShortfall: 0.17 }, { scenarios: 60_000 });
  // The ES of one sample is within 1% or so, and near here the return moves three times as fast.
  expect(Math.abs(exactRisk(result.weights).shortfall / 0.17 - 1)).toBeLessThan(0.01);
  expect(Math.abs(result.expectedReturn / references.cappedReturn - 1)).toBeLessThan(0.03);
});

test("a segment keeps its mix, and moves no further than maximumChange", async () => {
  const { weights, contributions } = await run(
    { by: "kind", maximumChange: 0.1 },
    { scenarios: 4000, contributions: true },
  );
  expect(weights.map(({ id }) => id)).toEqual(["unsecured", "secured"]);
  expect(weights[1].share).toBeGreaterThan(0.36 - 1e-9);
  expect(weights[1].share).toBeLessThan(0.44 + 1e-9);
  expect(contributions.rows[1].exposure / contributions.rows[3].exposure).toBeCloseTo(3, 12);
});

test("threads do not change the bytes", async () => {
  const job = jobOf({ minimumReturn: 0.02 }, { scenarios: 4000 });
  expect(JSON.stringify(await optimize(job, { threads: 2 }))).toBe(
    JSON.stringify(await optimize(job, { threads: 1 })),
  );
});

test("a search that has fitted the luck of its scenarios says so", async () => {
  const rows = Array.from({ length: 150 }, () => ({ ead: 1, pd: 0.002, lgd: 1, rho: 0.1 }));
  const job = {
    portfolio: rows,
    method: "monte-carlo",
    levels: [0.9],
    scenarios: 1000,
    optimize: { maximumShare: 0.05 },
  };
  expect((await optimize(job)).warnings.map(({ code }) => code)).toContain("doubtful-optimum");
});

// Slopes come by differences for few segments, and by Euler's rule for many.
test.each([3, 14])(
  "a deterministic method spreads %i like pools on their own factors evenly",
  async (size) => {
    const names = Array.from({ length: size }, (_, i) => `F${i}`);
    const pools = names.map((factor, i) => ({
      factor,
      count: 500,
      ead: 1 + i,
      pd: 0.01,
      lgd: 0.5,
      rho: 0.2,
    }));
    const { weights } = await optimize({
      portfolio: pools,
      model: { factors: { names, correlation: 0.6 } },
      method: "pykhtin",
      optimize: { minimize: "value-at-risk", bounds: [{ id: 1, minimumShare: 0.5 }] },
    });
    expect(weights[0].share).toBeCloseTo(0.5, 6);
    for (const { share } of weights.slice(1)) expect(share).toBeCloseTo(0.5 / (size - 1), 2);
  },
);

test("a descent finds the closed-form least variance of independent pools", async () => {
  const pds = [0.01, 0.02, 0.05, 0.1];
  const { weights } = await optimize({
    portfolio: pds.map((pd) => ({ count: 200, ead: 1, pd, lgd: 1, rho: 0 })),
    method: "saddlepoint",
    optimize: { minimize: "variance" },
  });
  const precisions = pds.map((pd) => 1 / (pd * (1 - pd)));
  const total = precisions.reduce((a, b) => a + b);
  weights.forEach(({ share }, i) => expect(Math.abs(share - precisions[i] / total)).toBeLessThan(0.01));
});

test("counts stay whole, keep their total and still earn the least return", async () => {
  const { weights, expectedReturn, searchMethod } = await optimize({
    portfolio: THREE_TYPES.portfolio.map(({ lgdSd, ...row }) => ({ ...row, count: row.count / 100 })),
    levels: [0.99],
    optimize: { minimumReturn: 0.0183, scale: "count" },
  });
  expect(searchMethod).toBe("saddlepoint");
  expect(weights.reduce((sum, { count }) => sum + count, 0)).toBe(100);
  weights.forEach(({ count, exposure }, i) => expect(exposure).toBe(count * THREE_TYPES.portfolio[i].ead));
  expect(expectedReturn).toBeGreaterThanOrEqual(0.0183);
  expect(expectedReturn).toBeLessThan(0.019);
});

test("Hross's frontier runs from a VaR of 7.06% to 27.07%, through each type alone", async () => {
  const { points } = await efficientFrontier(THREE_TYPES, { points: 3 }, { threads: 1 });
  expect(points.map(({ weights }) => weights.map(({ count }) => count))).toEqual([
    [10_000, 0, 0],
    [0, 0, 10_000],
    [0, 10_000, 0],
  ]);
  const published = [
    [points[0], 7.06, 10.57],
    [points[2], 27.07, 34.42],
  ];
  for (const [{ valueAtRisk, expectedShortfall, exposure }, ...percents] of published) {
    [valueAtRisk, expectedShortfall].forEach((loss, i) =>
      expect(Math.abs((100 * loss) / exposure - percents[i])).toBeLessThan(0.02),
    );
  }
});

test("a simulated frontier rises in even steps from the least ES to the best loan alone", async () => {
  const { current, points } = await efficientFrontier(jobOf({}), { points: 3 }, { threads: 1 });
  expect(current.expectedReturn).toBeCloseTo(0.0129, 12);
  expectOptimal(exactRisk(points[0].weights).shortfall, references.free);
  expect(points[1].expectedReturn).toBeCloseTo((points[0].expectedReturn + 0.032) / 2, 8);
  expect(points[2].weights[3].share).toBeCloseTo(1, 8);
  expect(points[2].expectedShortfall).toBeCloseTo(400, 5);
});

test.each([
  [{ minimumReturn: 0.05 }, "infeasible", /return must be at least 0.05.* from 0.006 to 0.032/],
  [{ minimumReturn: 0.0315, maximumShare: 0.5 }, "infeasible", /other bounds .* from 0.0075 to 0.031/],
  [{ maximumShare: 0.1 }, "infeasible", /from 0.125 to 1/],
  [
    { maximumShare: 0.2, bounds: [{ by: "kind", id: "secured", minimumShare: 0.9 }] },
    "infeasible",
    /kind "secured".* from 0.2 to 0.8/,
  ],
  [{ bounds: [{ id: "L1", minimumShare: 0.5, maximumShare: 0.4 }] }, "infeasible", /id "L1"/],
  [{ maximize: "return", maximumShortfall: 0.1 }, "infeasible", /from about 0.1[56]/],
  [{ maximize: "return" }, "invalid-job", /maximumShortfall/],
  [{ bounds: [{ by: "factor", id: "Nort", maximumShare: 0.5 }] }, "invalid-job", /Did you mean "North"/],
  [{ minimise: "variance" }, "unknown-key", /Did you mean "minimize"/],
  [{ by: "ead" }, "invalid-job", /by ead, which the search changes/],
  [{ scale: "count" }, "invalid-row", /"L4".* ead is 0/],
])("%j is refused", async (options, code, message) => {
  await expect(run(options, { scenarios: 4000 })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("a missing return, a simulated VaR and a bad number of points are refused", async () => {
  const rows = portfolio.map((row, i) => ({ ...row, return: i === 2 ? null : row.return }));
  await expect(run({ minimumReturn: 0.01 }, { portfolio: rows })).rejects.toThrow(/"L2".* return is empty/);
  await expect(run({ minimize: "value-at-risk" }, { method: "monte-carlo" })).rejects.toThrow(
    /deterministic.*saddlepoint/,
  );
  await expect(efficientFrontier(jobOf({}), { points: 1 })).rejects.toThrow(/points is 1/);
});

test("analyze ignores the key", async () => {
  const job = jobOf({ minimumReturn: 1 }, { scenarios: 1000 });
  expect(figuresOf(await analyze(job))).toEqual(figuresOf(await analyze({ ...job, optimize: undefined })));
});

test("a search can be cancelled, and its progress never falls", async () => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = ({ stage, fraction }) => {
    fractions.push(fraction);
    if (stage === "optimising") controller.abort(new Error("Enough"));
  };
  await expect(optimize(jobOf({}), { signal: controller.signal, onProgress })).rejects.toThrow("Enough");
  expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
});
