import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { distinctRows, loan, mixedBook, readCase } from "../support/books.js";
import { analyzeSoundly, codesOf, expectWithinError } from "../support/checks.js";
import { exactLosses, measuresOf } from "../support/exact.js";
import { normalCdf, normalQuantile } from "../support/normal.js";

const method = "laplace-inversion";
const invert = (job) => analyzeSoundly({ ...job, method });

function expectNear(value, truth, share, scale = truth) {
  expect(Math.abs(value - truth), `${value} against ${truth}`).toBeLessThanOrEqual(share * Math.abs(scale));
}

async function expectExactFigures(job) {
  const [result, exact] = [await invert(job), exactLosses(job, { step: 0.25 })];
  expect(result.warnings).toEqual([]);
  for (const { level, valueAtRisk, expectedShortfall } of result.risk) {
    expectNear(valueAtRisk, exact.risk(level).valueAtRisk, 5e-3);
    expectNear(expectedShortfall, exact.risk(level).expectedShortfall, 1e-3);
  }
  for (const { loss, probability } of result.tail) expectNear(probability, exact.above(loss), 5e-3);
  if (result.contributions) {
    const { level, rows } = result.contributions;
    const { valueAtRisk, expectedShortfall } = exact.risk(level);
    exact.contributions(level).forEach((truth, i) => {
      expectNear(rows[i].valueAtRisk, truth.valueAtRisk, 0.01, valueAtRisk);
      expectNear(rows[i].expectedShortfall, truth.expectedShortfall, 1e-3, expectedShortfall);
      expectNear(rows[i].standardDeviation, truth.standardDeviation, 1e-4);
    });
  }
  return { result, exact };
}

test("a mixed book has the exact figures, contributions and curve", async () => {
  const job = { portfolio: mixedBook, levels: [0.999, 0.5, 0.99], contributions: true };
  const { result, exact } = await expectExactFigures(job);
  expect(result.distribution.length).toBeGreaterThan(50);
  expect(result.distribution.at(-1).probability).toBeLessThanOrEqual(0.001 / 20);
  for (const { loss, probability } of result.distribution) {
    expect(probability).toBeLessThan(1.05 * exact.above(0.995 * loss));
    expect(probability).toBeGreaterThan(0.95 * exact.above(1.005 * loss));
  }
});

test("small names, taken by their cumulants, join large ones exactly", async () => {
  const portfolio = [...distinctRows(70), loan({ ead: 2000, pd: 0.002, size: "giant" })];
  await expectExactFigures({ portfolio, levels: [0.9995], contributions: { by: "size" } });
});

test("a threshold on an atom leaves the atom out, and one outside the losses is 1 or 0", async () => {
  const portfolio = [loan({ count: 100 }), loan({ ead: 7, pd: 1 })];
  await expectExactFigures({ portfolio, thresholds: [3, 7, 7.5, 8, 17, 17.5, 50, 107, 1e6] });
});

test("the median and one year in 1e11 come from the same job", async () => {
  await expectExactFigures({
    portfolio: [loan({ count: 100, pd: 0.05 })],
    levels: [0.5, 1 - 1e-8, 1 - 1e-11],
  });
});

test("a level just past an atom stays on it, though the next atom's ripples cross it", async () => {
  const portfolio = [loan({ ead: 10, pd: 0.3, rho: 0 }), loan({ ead: 100, pd: 0.0099, rho: 0 })];
  await expectExactFigures({ portfolio, levels: [0.99], contributions: true });
});

test("a giant a billion times the rest does not blur the VaR below it", async () => {
  const pool = loan({ count: 200, rho: 0 });
  const { risk, warnings } = await invert({
    portfolio: [pool, loan({ ead: 1e9, pd: 5e-4 })],
    levels: [0.999],
  });
  const truth = exactLosses({ portfolio: [pool] }).risk(0.999 / (1 - 5e-4));
  expectNear(risk[0].valueAtRisk, truth.valueAtRisk, 1e-3);
  expectNear(risk[0].expectedShortfall, 5e8, 1e-3);
  expect(warnings).toEqual([]);
});

test("a PD of 1e-9 keeps its digits", async () => {
  const { risk, tail } = await invert({
    portfolio: [loan({ ead: 100, pd: 1e-9, rho: 0 })],
    thresholds: [50],
  });
  expectNear(tail[0].probability, 1e-9, 1e-6);
  expectNear(risk[1].expectedShortfall, 1e-4, 1e-6);
});

test("a pool of a billion has Vasicek's quantiles", async () => {
  const { risk } = await invert({ portfolio: [loan({ count: 1e9 })] });
  for (const { level, valueAtRisk } of risk) {
    const score = (normalQuantile(0.01) + Math.sqrt(0.2) * normalQuantile(level)) / Math.sqrt(0.8);
    expectNear(valueAtRisk, 1e9 * normalCdf(score), 1e-4);
  }
});

test("capital is right when it is a small part of the VaR", async () => {
  const { risk } = await invert({ portfolio: [loan({ count: 1e8, rho: 0 })], levels: [0.999] });
  expectNear(risk[0].economicCapital, normalQuantile(0.999) * Math.sqrt(1e8 * 0.01 * 0.99), 5e-3);
});

test.each(["one-loan", "perfect-correlation", "certain-and-riskless", "facilities", "singular-correlation"])(
  "the book of %s has the figures found by hand",
  async (name) => {
    const { job, expect: figures } = readCase(`core/${name}.case.json`);
    const { risk, warnings } = await invert({ ...job, contributions: true });
    for (const { path, value } of figures) expectNear(risk[0][path.split("/").at(-1)], value, 1e-5);
    expect(warnings).toEqual([]);
  },
);

const names = ["A", "B", "C", "D", "E", "F"];
const manyFactors = {
  portfolio: names.map((factor) => loan({ count: 20, pd: 0.02, factor })),
  model: { factors: { names, correlation: 0 } },
  levels: [0.99],
  thresholds: [8],
  contributions: true,
};

test("with many factors, the intervals hold the convolution of independent sectors", async () => {
  const { masses } = exactLosses({ portfolio: [loan({ count: 20, pd: 0.02 })] });
  const convolve = (a) =>
    Array.from({ length: a.length + 20 }, (_, k) =>
      masses.reduce((sum, mass, j) => sum + mass * (a[k - j] ?? 0), 0),
    );
  const exact = measuresOf(names.reduce(convolve, [1]));
  const { risk, tail, contributions } = await invert(manyFactors);
  const { valueAtRisk, expectedShortfall } = exact.risk(0.99);
  expectWithinError(risk[0], "valueAtRisk", valueAtRisk, { precision: 0.05, slack: 0.05 });
  expectWithinError(risk[0], "expectedShortfall", expectedShortfall, { precision: 0.005 });
  expectWithinError(tail[0], "probability", exact.above(8), { precision: 0.05 });
  for (const row of contributions.rows)
    expectWithinError(row, "expectedShortfall", expectedShortfall / 6, { precision: 0.1 });
});

test("two threads give the same bytes as one", async () => {
  const job = { ...manyFactors, method, thresholds: [], tolerance: 0.05 };
  expect(await analyze(job, { threads: 2 })).toEqual(await analyze(job, { threads: 1 }));
});

test("a probability that is lost in rounding gets a warning", async () => {
  const result = await invert({ portfolio: [loan({ count: 100 })], thresholds: [99] });
  expect(codesOf(result)).toEqual(["remote-probability"]);
});

test("a threshold among atoms that no contour can part gets a warning", async () => {
  const portfolio = [loan({ ead: 1e5, rho: 0 }), loan({ count: 20, pd: 0.1, rho: 0 })];
  const result = await invert({ portfolio, thresholds: [1e5 + 4] });
  expect(codesOf(result)).toEqual(["series-truncated"]);
});
