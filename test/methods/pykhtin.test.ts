import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { distinctRows, factorsAt, loan, readCase, spread } from "../support/books.js";
import { analyzeSoundly, codesOf, figuresOf } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";
import { edgeJobs } from "./edge-jobs.js";
import { doubleSum } from "./pykhtin-reference.js";

const FIGURES = ["valueAtRisk", "expectedShortfall"];
const pykhtin = (job) => analyzeSoundly({ levels: [0.999], ...job, method: "pykhtin" });
const expectNear = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);

const sectors = (fieldsOf = (_index: number) => ({})) => ({
  portfolio: distinctRows(6, (index) => ({ count: 300, factor: "ABC"[index % 3], ...fieldsOf(index) })),
  model: { factors: { names: ["A", "B", "C"], correlation: 0.5 } },
});

test.each([
  ["usual correlations", sectors()],
  ["a rho of 0.98", sectors(() => ({ rho: 0.98 }))],
  ["single names", sectors(() => ({ count: 1 }))],
])("the series equals the double sum with %s", async (_, job) => {
  const { risk, standardDeviation, contributions } = await pykhtin({ ...job, contributions: true });
  const reference = doubleSum(job, 600);
  for (const figure of FIGURES) expectNear(risk[0][figure], reference.risk(0.999)[figure], 2e-5);
  const { total, parts } = reference.deviation();
  expectNear(standardDeviation, total, 1e-7);
  contributions.rows.forEach((row, i) => expectNear(row.standardDeviation, parts[i], 1e-7));
});

test("contributions are the derivatives by exposure, with the axis held still", async () => {
  const job = sectors();
  const { rows } = (await pykhtin({ ...job, contributions: true })).contributions;
  const reference = doubleSum(job);
  rows.forEach((row, i) => {
    const [up, down] = [1.001, 0.999].map((scale) =>
      reference.risk(
        0.999,
        rows.map((_, j) => (i === j ? scale : 1)),
      ),
    );
    for (const figure of FIGURES) expectNear(row[figure], (up[figure] - down[figure]) / 0.002, 1e-4);
  });
});

test.each([
  [5, 0.3],
  [5, 0.7],
  [140, 0.3],
])("own weights on %i factors at a rho of %f stay near the double sum", async (size, rho) => {
  const names = Array.from({ length: size }, (_, f) => `F${f}`);
  const portfolio = distinctRows(320, (index) => ({
    rho,
    count: 20,
    [names[index % size]]: 1,
    [names[(index + 1 + (index % 3)) % size]]: spread(index, 2, 0.1, 1),
  }));
  const job = { portfolio, model: { factors: { names, correlation: 0.4 } } };
  const { risk, standardDeviation } = await pykhtin(job);
  const reference = doubleSum(job, 4);
  const truth = reference.risk(0.999);
  for (const figure of FIGURES) expectNear(risk[0][figure], truth[figure], 1e-3);
  expectNear(standardDeviation, reference.deviation().total, 2e-3);
});

test("a fine book on two close factors is within 1% of the exact answer, with no warning", async () => {
  const job = {
    portfolio: [loan({ count: 300, factor: "A" }), loan({ count: 200, pd: 0.02, rho: 0.25, factor: "B" })],
    model: { factors: factorsAt({ A: 0, B: 0.8 }) },
    contributions: true,
    thresholds: [60.5],
  };
  const [result, exact] = [await pykhtin(job), exactLosses(job)];
  for (const figure of FIGURES) expectNear(result.risk[0][figure], exact.risk(0.999)[figure], 0.01);
  exact.contributions(0.999).forEach(({ expectedShortfall }, i) => {
    expectNear(result.contributions.rows[i].expectedShortfall, expectedShortfall, 0.01);
  });
  expectNear(result.tail[0].probability, exact.above(60.5), 0.02);
  expect(result.warnings).toEqual([]);
});

test("a threshold at another level's VaR has that level's probability", async () => {
  const levels = [0.02, 0.6, 0.97, 0.999, 0.9998, 1 - 1e-7];
  const job = sectors(() => ({ count: 10_000 }));
  const thresholds = (await pykhtin({ ...job, levels })).risk.map(({ valueAtRisk }) => valueAtRisk);
  const { tail } = await pykhtin({ ...job, thresholds });
  tail.forEach(({ probability }, i) => expectNear(probability, 1 - levels[i], 5e-3));
});

test("a rho of 1 on one factor is exact", async () => {
  const portfolio = [loan({ rho: 1, count: 3 }), loan({ rho: 1, ead: 5, pd: 0.002 })];
  const { risk, standardDeviation, warnings } = await pykhtin({ portfolio, levels: [0.99, 0.995] });
  expect(risk.map(({ valueAtRisk }) => valueAtRisk)).toEqual([0, 3]);
  expectNear(risk[1].expectedShortfall, 3 + (5 * 0.002) / 0.005, 1e-6);
  expectNear(standardDeviation, Math.sqrt(9 * 0.008 + 64 * 0.002 - 0.04 ** 2), 1e-5);
  expect(warnings).toEqual([]);
});

const pools = (angle, first, second) => ({
  portfolio: [loan({ count: 1e5, factor: "A", ...first }), loan({ count: 1e5, factor: "B", ...second })],
  model: { factors: factorsAt({ A: 0, B: angle }) },
});

test.each([
  [
    "a giant",
    { portfolio: readCase("core/one-giant.importance-sampling.case.json").job.portfolio },
    "not-granular",
  ],
  ["few names", { portfolio: distinctRows(15) }, "not-granular"],
  ["a rho of 0", { portfolio: [loan({ rho: 0, count: 100 })] }, "not-granular"],
  ["independent twin sectors", pools(Math.PI / 2, {}, {}), "not-one-factor"],
  ["opposite sectors", pools(Math.PI, {}, { pd: 0.009 }), "not-one-factor"],
  [
    "a sector that fails only far beyond the VaR",
    { ...pools(1.9, { pd: 0.02, rho: 0.12 }, { pd: 0.0003, rho: 0.8 }), levels: [0.99] },
    "not-one-factor",
  ],
  ["pools with a rho of 1", pools(1, { rho: 1 }, { rho: 1 }), "series-truncated"],
])("it warns of %s", async (_, job, code) => {
  expect(codesOf(await pykhtin(job))).toContain(code);
});

test("the bytes are the same on any number of threads, and the figures with or without contributions", async () => {
  const job = { ...sectors(), method: "pykhtin", contributions: true };
  const { contributions, ...figures } = await analyze(job, { threads: 1 });
  expect(await analyze(job, { threads: 2 })).toEqual({ ...figures, contributions });
  expect(figuresOf(await analyze({ ...job, contributions: false }))).toEqual(figuresOf(figures));
});

test.each(edgeJobs)("the result is sound with %s", async (_, job) => {
  const { tail } = await pykhtin(job);
  expect([tail[0].probability, tail[3].probability]).toEqual([1, 0]);
});
