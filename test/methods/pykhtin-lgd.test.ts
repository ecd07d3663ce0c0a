import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { factorsAt, loan } from "../support/books.js";
import { analyzeSoundly, codesOf } from "../support/checks.js";
import { bruteForce } from "./pykhtin-lgd-reference.js";

const FIGURES = ["valueAtRisk", "expectedShortfall"];
const ANGLES = { A: 0, B: 0.8 };
const pykhtin = (job) => analyzeSoundly({ levels: [0.999], ...job, method: "pykhtin" });
const expectNear = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);

const sectors = (lgd, fields = {}) => ({
  portfolio: [
    loan({ count: 400, ead: 2, lgd: 0.4, lgdSd: 0.15, factor: "A", ...fields }),
    loan({ count: 300, pd: 0.02, rho: 0.25, lgd: 0.6, lgdSd: 0.1, factor: "B", ...fields }),
    loan({ count: 100, ead: 3, lgd: 0.3, lgdSd: 0.12, factor: "A", ...fields }),
  ],
  model: { factors: factorsAt(ANGLES), lgd },
});
const index = (distribution, loading, factorCorrelation = 1) => ({
  type: "index",
  distribution,
  loading,
  factorCorrelation,
});

test.each([
  ["the obligor's own factor", sectors(index("lognormal", 0.6)), 0.5],
  ["a loading of 1", sectors(index("lognormal", 1)), 0.5],
  ["a factor of its own", sectors(index("lognormal", 0.8, 0.5)), 0.8],
  ["a factor that leans the other way", sectors(index("lognormal", 0.5, -0.3)), 0.8],
  ["a rho of 0.95", sectors(index("lognormal", 0.6), { rho: 0.95 }), 0.15],
])("the series equals brute force when LGD has %s", async (_, job, step) => {
  const { risk, standardDeviation, contributions } = await pykhtin({ ...job, contributions: true });
  const reference = bruteForce(job, ANGLES, step);
  const truth = reference.risk(0.999);
  for (const figure of FIGURES) expectNear(risk[0][figure], truth[figure], 1e-4);
  const { total, parts } = reference.deviation();
  expectNear(standardDeviation, total, 1e-4);
  contributions.rows.forEach((row, i) => expectNear(row.standardDeviation, parts[i], 1e-4));
});

test("contributions are the derivatives by exposure", async () => {
  const job = sectors(index("lognormal", 0.8, 0.5));
  const { rows } = (await pykhtin({ ...job, contributions: true })).contributions;
  const reference = bruteForce(job, ANGLES, 0.8);
  rows.forEach((row, i) => {
    const [up, down] = [1.001, 0.999].map((scale) =>
      reference.risk(
        0.999,
        rows.map((_, j) => (i === j ? scale : 1)),
      ),
    );
    for (const figure of FIGURES) expectNear(row[figure], (up[figure] - down[figure]) / 0.002, 2e-4);
  });
});

test.each([
  index("beta", 0.7),
  { ...index("kumaraswamy", 0.5, 0.6), of: "recovery" },
  index("bernoulli", 0.5, 0.7),
  { type: "conditional-mean", distribution: "gamma", slope: 0.4, dispersion: 0.1, factorCorrelation: 0.8 },
  { type: "random-shape", logMean: 0.5, logSd: 1 },
])("a fine book is near a simulation under %j", async (lgd) => {
  const job = {
    ...sectors(lgd, lgd.distribution === "bernoulli" ? { lgdSd: undefined } : {}),
    levels: [0.999],
  };
  const simulated = await analyze(
    { ...job, method: "importance-sampling", tolerance: 0.005 },
    { threads: 1 },
  );
  const result = await pykhtin(job);
  for (const figure of FIGURES) expectNear(result.risk[0][figure], simulated.risk[0][figure], 0.015);
  expect(codesOf(result).filter((code) => code !== "column-ignored")).toEqual([]);
});

test("a vanishing loading gives the figures of independent LGD, with several facilities and constant rows", async () => {
  const portfolio = Array.from({ length: 900 }, (_, i) =>
    loan({
      obligor: `O${i % 600}`,
      ead: 1 + (i % 7),
      lgd: i % 5 ? 0.4 : 0.7,
      lgdSd: i % 7 < 5 ? 0.2 : 0,
      pd: i % 600 === 0 ? 1 : 0.01,
      factor: "AB"[i % 2],
    }),
  );
  const [driven, independent] = await Promise.all(
    [1e-7, 0].map((loading) =>
      pykhtin({
        portfolio,
        model: { factors: factorsAt(ANGLES), lgd: index("beta", loading, 0.5) },
        contributions: true,
      }),
    ),
  );
  expectNear(driven.standardDeviation, independent.standardDeviation, 1e-4);
  driven.contributions.rows.forEach((row, i) => {
    for (const figure of FIGURES) expectNear(row[figure], independent.contributions.rows[i][figure], 2e-4);
  });
});

test("hundreds of nearly equal directions give the figures of two", async () => {
  const job = sectors(index("beta", 0.7, 0.5));
  const portfolio = job.portfolio.flatMap(({ factor, count, ...row }) =>
    Array.from({ length: 100 }, (_, i) => ({
      ...row,
      count: count / 100,
      A: 1e-9 * i * row.ead,
      B: 1e-9 * i * row.ead,
      [factor]: 1,
    })),
  );
  const [many, two] = [await pykhtin({ ...job, portfolio }), await pykhtin(job)];
  for (const figure of FIGURES) expectNear(many.risk[0][figure], two.risk[0][figure], 2e-4);
  expectNear(many.standardDeviation, two.standardDeviation, 2e-4);
});

test.each([
  [
    "LGD that falls steeply in bad years",
    sectors(index("bernoulli", 0.9, -1), { lgdSd: undefined }),
    "not-monotone",
  ],
  ["LGD that is nearly a step", sectors(index("beta", 1), { lgd: 0.5, lgdSd: 0.497 }), "series-truncated"],
  [
    "a tail that the LGD's own factor makes",
    sectors(index("lognormal", 1, 0), { lgdSd: 0.4 }),
    "not-one-factor",
  ],
])("it warns of %s", async (_, job, code) => {
  expect(codesOf(await pykhtin(job))).toContain(code);
});

test.each([
  [sectors({ type: "default-depth", covariance: 0.03 }), /depth of default/],
  [sectors(index("bernoulli", 1), { lgdSd: undefined }), /loading of a bernoulli LGD to be at most 0.99/],
  [sectors(index("beta", 0.5), { rho: 1 }), /every rho to be at most 0.99/],
])("what it cannot carry is refused: %#", async (job, message) => {
  await expect(pykhtin(job)).rejects.toMatchObject({
    code: "unsuitable-method",
    message: expect.stringMatching(message),
  });
});

test.each([{ pd: 0 }, { pd: 1 }, { rho: 0 }, { ead: 0 }, { pd: 1e-12 }, { rho: 0.99 }])(
  "the result is sound with %j",
  async (fields) => {
    const { tail } = await pykhtin({
      ...sectors(index("beta", 0.7, 0.5), fields),
      contributions: true,
      thresholds: [-1, 1e4],
    });
    expect(tail.map(({ probability }) => probability)).toEqual([1, 0]);
  },
);
