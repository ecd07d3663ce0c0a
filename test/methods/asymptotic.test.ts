import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { factorsAt, loan, mixedBook } from "../support/books.js";
import { analyzeSoundly, codesOf, expectWithinError } from "../support/checks.js";
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";
import { edgeJobs } from "./edge-jobs.js";

const asymptotic = (job) => analyzeSoundly({ levels: [0.999], ...job, method: "asymptotic" });
const expectNear = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Wehrspohn's Theorem 2. */
function stressedLoss({ count = 1, ead, lgd, pd, rho }) {
  const threshold = normalQuantile(pd);
  return (stress) =>
    count * ead * lgd * normalCdf((threshold + Math.sqrt(rho) * stress) / Math.sqrt(1 - rho));
}

function beyond(from, integrand, steps = 4000) {
  const width = (9 - from) / steps;
  const weightOf = (i) => (i === 0 || i === steps ? 1 : i % 2 ? 4 : 2) * normalDensity(from + i * width);
  return (
    (width / 3) * sum(Array.from({ length: steps + 1 }, (_, i) => weightOf(i) * integrand(from + i * width)))
  );
}

test.each([0.5, 0.999, 1 - 1e-6])("one factor has Vasicek's closed forms at level %f", async (level) => {
  const stress = -normalQuantile(1 - level);
  const losses = mixedBook.map(stressedLoss);
  const atEdge = losses.map((loss) => loss(stress));
  const inTail = losses.map((loss) => beyond(stress, loss) / (1 - level));
  const job = { portfolio: mixedBook, levels: [level], thresholds: [sum(atEdge)], contributions: true };
  const { risk, tail, contributions } = await asymptotic(job);
  expectNear(risk[0].valueAtRisk, sum(atEdge), 1e-10);
  expectNear(risk[0].expectedShortfall, sum(inTail), 1e-10);
  expectNear(tail[0].probability, 1 - level, 1e-10);
  contributions.rows.forEach((row, i) => {
    expectNear(row.valueAtRisk, atEdge[i], 1e-10);
    expectNear(row.expectedShortfall, inTail[i], 1e-10);
  });
});

test("one pool has Vasicek's distribution and deviation", async () => {
  const { distribution, standardDeviation } = await asymptotic({ portfolio: [loan()] });
  for (const { loss, probability } of distribution) {
    const stress = (Math.sqrt(0.8) * normalQuantile(loss) - normalQuantile(0.01)) / Math.sqrt(0.2);
    expectNear(probability, normalCdf(-stress), 1e-10);
  }
  expect(distribution.at(-1).probability).toBeLessThan(0.001 / 20);
  const loss = stressedLoss(loan());
  expectNear(standardDeviation, Math.sqrt(beyond(-9, (stress) => (loss(stress) - 0.01) ** 2)), 1e-6);
});

test("a higher rho lowers the low quantiles and raises the high ones", async () => {
  const [low, high] = await Promise.all(
    [0.1, 0.4].map((rho) => asymptotic({ portfolio: [loan({ rho })], levels: [0.5, 0.999] })),
  );
  expect(high.risk[0].valueAtRisk).toBeLessThan(low.risk[0].valueAtRisk);
  expect(high.risk[1].valueAtRisk).toBeGreaterThan(low.risk[1].valueAtRisk);
});

test("a rho of 1 gives steps, and a level on a step has the loss below it", async () => {
  const portfolio = [loan({ rho: 1, ead: 3 }), loan({ rho: 1, ead: 5, pd: 0.002 }), loan({ pd: 1 })];
  const { risk, tail, warnings } = await asymptotic({ portfolio, levels: [0.99, 0.995], thresholds: [4] });
  expect(risk.map(({ valueAtRisk }) => valueAtRisk)).toEqual([1, 4]);
  expectNear(risk[1].expectedShortfall, 4 + (5 * 0.002) / 0.005, 1e-9);
  expectNear(tail[0].probability, 0.002, 1e-7);
  expect(warnings).toEqual([]);
});

test("equal hedges, whose loss is not monotone, have both tails counted", async () => {
  const portfolio = [loan({ factor: "A" }), loan({ factor: "B" })];
  const { risk } = await asymptotic({
    portfolio,
    model: { factors: { names: ["A", "B"], correlation: -1 } },
  });
  const one = stressedLoss(loan());
  const both = (stress) => one(stress) + one(-stress);
  const stress = -normalQuantile(0.0005);
  expectNear(risk[0].valueAtRisk, both(stress), 2e-3);
  expectNear(risk[0].expectedShortfall, beyond(stress, both) / 0.0005, 2e-3);
});

test("on quasi-random nodes, every figure is within its interval of a fine grid's", async () => {
  const portfolio = [loan({ ead: 3, factor: "A" }), loan({ ead: 2, pd: 0.03, rho: 0.3, factor: "B" })];
  const [first, second] = portfolio.map(stressedLoss);
  const axis = Array.from({ length: 275 }, (_, i) => -5 + 0.04 * i);
  const states = axis.flatMap((x) =>
    axis.map((y) => {
      const parts = [
        first(x * Math.cos(0.4) + y * Math.sin(0.4)),
        second(x * Math.cos(1.4) + y * Math.sin(1.4)),
      ];
      return { parts, loss: sum(parts), weight: 0.04 ** 2 * normalDensity(x) * normalDensity(y) };
    }),
  );
  let passed = 0;
  for (const state of states.sort((a, b) => b.loss - a.loss)) state.tail = passed += state.weight;
  const meanOf = (from, to, figure) => {
    const some = states.filter(({ tail }) => tail > from && tail <= to);
    return sum(some.map((state) => state.weight * figure(state))) / sum(some.map(({ weight }) => weight));
  };
  const ranges = { valueAtRisk: [0.0009, 0.0011], expectedShortfall: [0, 0.001] };
  // The idle third factor rules out the closed form.
  const [ofA, ofB] = factorsAt({ A: 0.4, B: 1.4 }).correlation;
  const correlation = [
    [...ofA, 0],
    [...ofB, 0],
    [0, 0, 1],
  ];
  const model = { factors: { names: ["A", "B", "idle"], correlation } };
  const result = await asymptotic({ portfolio, model, contributions: true, thresholds: [0.7] });
  for (const [figure, range] of Object.entries(ranges)) {
    const scale = meanOf(...range, ({ loss }) => loss);
    expectWithinError(result.risk[0], figure, scale, { precision: 0.01 });
    result.contributions.rows.forEach((row, i) => {
      const truth = meanOf(...range, ({ parts }) => parts[i]);
      expectWithinError(row, figure, truth, { precision: 0.02, scale });
    });
  }
  expectWithinError(result.tail[0], "probability", states.find(({ loss }) => loss <= 0.7).tail, {
    precision: 0.05,
  });
});

test("a sector that fails only far beyond the VaR counts in ES", async () => {
  const portfolio = [
    loan({ count: 1e6, pd: 0.02, rho: 0.12, factor: "A" }),
    loan({ count: 1e6, pd: 0.0003, rho: 0.8, factor: "B" }),
  ];
  const job = { portfolio, model: { factors: factorsAt({ A: 0, B: 1.9 }) }, tolerance: 0.01 };
  const simulated = await analyzeSoundly({ ...job, levels: [0.99, 0.9999], method: "importance-sampling" });
  const { risk } = await asymptotic({ ...job, levels: [0.99] });
  // Each has a standard error of at most 0.5%.
  expectNear(risk[0].expectedShortfall, simulated.risk[0].expectedShortfall, 4 * Math.SQRT2 * 0.005);
});

test("it warns of a giant that seldom defaults", async () => {
  const portfolio = [loan({ count: 1e5 }), loan({ ead: 1e5, pd: 5e-5, rho: 0 })];
  expect(codesOf(await asymptotic({ portfolio, levels: [0.99] }))).toEqual(["not-granular"]);
});

test.each([
  ["one factor", {}, {}],
  ["two factors", { model: { factors: factorsAt({ A: 0, B: 1 }) } }, { factor: "A" }],
])("with %s, it warns of 200 names and not of 20,000", async (_, job, fields) => {
  const codes = async (count) =>
    codesOf(await asymptotic({ ...job, portfolio: [loan({ count, ...fields })] }));
  expect(await codes(200)).toEqual(["not-granular"]);
  expect(await codes(20_000)).toEqual([]);
});

test("a huge pool with a rho of 0 loses its mean, with no warning", async () => {
  const { risk, warnings } = await asymptotic({ portfolio: [loan({ rho: 0, count: 1e9 })] });
  expectNear(risk[0].valueAtRisk, 1e7, 1e-10);
  expectNear(risk[0].expectedShortfall, 1e7, 1e-10);
  expect(warnings).toEqual([]);
});

test("the bytes are the same on any number of threads", async () => {
  const job = {
    portfolio: mixedBook.map((row, i) => ({ ...row, factor: "AB"[i % 2] })),
    model: { factors: factorsAt({ A: 0, B: 1 }) },
    method: "asymptotic",
    contributions: true,
  };
  expect(await analyze(job, { threads: 2 })).toEqual(await analyze(job, { threads: 1 }));
});

test.each(edgeJobs)("the result is sound with %s", async (_, job) => {
  const { tail } = await asymptotic(job);
  expect([tail[0].probability, tail[3].probability]).toEqual([1, 0]);
});
