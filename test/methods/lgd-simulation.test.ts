import { describe, expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { distinctRows, loan } from "../support/books.js";
import { analyzeSoundly, expectWithinError, figuresOf, MEASURES, METHODS } from "../support/checks.js";
import { CONTINUOUS_LAWS, indexModel, onBothSides, references, widest } from "../support/lgd.js";
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";

const namedFigures = ([expectedLoss, standardDeviation, valueAtRisk, expectedShortfall]) => ({
  expectedLoss,
  standardDeviation,
  valueAtRisk,
  expectedShortfall,
});

/** A Bernoulli law's deviation follows from its mean. */
const portfolioFor = ({ distribution }) =>
  references.portfolio.map((row) =>
    distribution === "bernoulli" && row.lgdSd > 0 ? { ...row, lgdSd: undefined } : row,
  );

describe.each(METHODS)("%s", (method) => {
  // Both methods draw a recovery by the same code, so the quicker one tests it.
  const books = references.books.filter(([{ of }]) => of !== "recovery" || method !== "monte-carlo");

  // The book has a pool, an obligor with two random facilities and a constant one, and rows with their own loadings.
  test.each(books)("agrees with scipy's convolution under %j", async (model, book, rows) => {
    const { level, unit } = references;
    const portfolio = portfolioFor(model);
    const scenarios = method === "monte-carlo" ? 60_000 : 12_000;
    const job = { portfolio, model: { lgd: model }, method, scenarios, levels: [level], contributions: true };
    const result = await analyzeSoundly(job);
    const totals = namedFigures(book);
    const expectFigures = (entry, truths, slack) => {
      expect((entry.expectedLoss - truths.expectedLoss) / totals.expectedLoss).toBeCloseTo(0, 5);
      for (const measure of MEASURES) {
        const bounds = {
          precision: 0.04,
          scale: totals[measure],
          slack: measure === "valueAtRisk" ? slack : 0,
        };
        expectWithinError(entry, measure, truths[measure], bounds);
      }
    };
    expectFigures({ ...result, ...result.risk[0] }, totals, unit);
    // VaR contributions are means over a window, and their intervals leave out that smoothing. It is greatest under
    // the negative correlation, whose VaR lies just above the most that the yard can lose.
    const smoothing = (model.factorCorrelation < 0 ? 0.08 : 0.03) * totals.valueAtRisk;
    rows.forEach((row, place) =>
      expectFigures(result.contributions.rows[place], namedFigures(row), smoothing),
    );
  });

  test("gives a pool too large to draw one by one its law", async () => {
    // Given the factor the total is normal, and so it is over all states.
    const count = 1e4;
    const portfolio = [loan({ count, pd: 1, lgd: 0.4, lgdSd: 0.1 })];
    const model = indexModel("normal", { loading: 0.01 });
    const result = await analyzeSoundly({ portfolio, model, method, scenarios: 20_000, levels: [0.99] });
    const deviation = 0.1 * Math.sqrt((0.01 * count) ** 2 + count * (1 - 0.01 ** 2));
    const shortfall = 0.4 * count + (deviation * normalDensity(normalQuantile(0.99))) / 0.01;
    expectWithinError(result, "standardDeviation", deviation, { precision: 0.02 });
    expectWithinError(result.risk[0], "expectedShortfall", shortfall, { precision: 0.05, scale: deviation });
  });

  test.each([1, -1])("is exact in law at rho 1, loading 1 and factorCorrelation %d", async (sign) => {
    // All default below the threshold, and lose 0.5 - 0.1 sign Y each.
    const portfolio = [loan({ count: 3, pd: 0.1, rho: 1, lgd: 0.5, lgdSd: 0.1 })];
    const model = indexModel("normal", { loading: 1, factorCorrelation: sign });
    const result = await analyzeSoundly({ portfolio, model, method, scenarios: 40_000, levels: [0.99] });
    const [low, high] = (sign > 0 ? [0, 0.01] : [0.09, 0.1]).map(normalQuantile);
    const shortfall = 3 * (0.5 + (0.1 * sign * (normalDensity(high) - normalDensity(low))) / 0.01);
    expectWithinError(result.risk[0], "expectedShortfall", shortfall, { precision: 0.01 });
  });

  test("gives a book whose every lgdSd is 0 the figures of constant LGD", async () => {
    const portfolio = [loan({ count: 20, lgd: 0.5, lgdSd: 0 }), loan({ ead: 3, lgdSd: 0 })];
    const job = { portfolio, method, scenarios: 5000, contributions: true };
    const model = indexModel("beta", { loading: 0.7, factorCorrelation: 0.5 });
    expect(figuresOf(await analyzeSoundly({ ...job, model }))).toEqual(figuresOf(await analyzeSoundly(job)));
  });
});

test.each(onBothSides([...CONTINUOUS_LAWS, "bernoulli"]))(
  "a certain loss, %s on %s, has the row's mean and deviation",
  async (law, of) => {
    const lgdSd = law === "bernoulli" ? widest(0.35) : 0.3;
    const portfolio = [loan({ pd: 1, lgd: 0.35, lgdSd })];
    const model = indexModel(law, { of, loading: 0.5 });
    const job = { portfolio, model, method: "monte-carlo", scenarios: 30_000, levels: [1e-9] };
    const result = await analyzeSoundly(job);
    expectWithinError(result, "standardDeviation", lgdSd, { precision: 0.02 });
    // The mean over all but the best 1e-9 of outcomes.
    expect(Math.abs(result.risk[0].expectedShortfall - 0.35)).toBeLessThan((4.5 * lgdSd) / Math.sqrt(30_000));
  },
);

test("a pool's total that is drawn at once has the law of its loans drawn one by one", async () => {
  const [count, row] = [300, loan({ pd: 1, lgd: 0.2, lgdSd: 0.2 })];
  const job = { model: indexModel("beta"), method: "monte-carlo", levels: [0.99] };
  const pooled = await analyzeSoundly({ ...job, portfolio: [{ ...row, count }], scenarios: 400_000 });
  const apart = await analyzeSoundly({ ...job, portfolio: Array(count).fill(row), scenarios: 20_000 });
  expectWithinError(pooled, "standardDeviation", 0.2 * Math.sqrt(count), { precision: 0.002 });
  expectWithinError(apart.risk[0], "expectedShortfall", pooled.risk[0].expectedShortfall, {
    precision: 0.002,
  });
});

test("a large pool of rare total losses is binomial", async () => {
  const portfolio = [loan({ count: 3000, pd: 1, lgd: 1e-4 })];
  const job = { portfolio, model: indexModel("bernoulli"), scenarios: 10_000, thresholds: [0.01] };
  const { tail } = await analyzeSoundly(job);
  expectWithinError(tail[0], "probability", 1 - (1 - 1e-4) ** 3000, { precision: 0.03 });
});

test("a large pool of a steep law keeps its mean", async () => {
  const [count, lgd] = [1e6, 0.03];
  const portfolio = [loan({ count, pd: 1, lgd, lgdSd: 0.9999 * widest(lgd) })];
  const job = { portfolio, model: indexModel("kumaraswamy"), scenarios: 2000, thresholds: [count * lgd] };
  expectWithinError((await analyzeSoundly(job)).tail[0], "probability", 0.5, { precision: 0.05 });
});

test("LGDs follow their own obligor's factor", async () => {
  const portfolio = ["A", "B"].map((factor) => loan({ factor, pd: 1, lgd: 0.5, lgdSd: 0.1 }));
  const factors = { names: ["A", "B"], correlation: -0.6 };
  const model = { factors, ...indexModel("normal", { loading: 0.9, factorCorrelation: 0.3 }) };
  const result = await analyzeSoundly({ portfolio, model, scenarios: 20_000, thresholds: [1.2] });
  const deviation = 0.1 * Math.sqrt(2 - 2 * 0.6 * 0.9 ** 2);
  expectWithinError(result.tail[0], "probability", normalCdf(-0.2 / deviation), { precision: 0.05 });
});

test.each([
  indexModel("kumaraswamy", { loading: 1, factorCorrelation: -1 }).lgd,
  indexModel("logit-normal", { of: "recovery", loading: 0.999999 }).lgd,
  { type: "conditional-mean", slope: 20, dispersion: 1e-6 },
  { type: "conditional-mean", distribution: "gamma", slope: -20, dispersion: 1e-6 },
  { type: "random-shape", logMean: -20, logSd: 10 },
  { type: "default-depth", covariance: -1 / 18 },
])("extreme rows give a sound result under %j", async (lgd) => {
  const portfolio = [0, 1e-6, 0.5, 1].flatMap((mean) =>
    [0, 0.05, 1].flatMap((pd) =>
      [0, 1].map((rho) => loan({ lgd: mean, lgdSd: 0.9999 * widest(mean), pd, rho })),
    ),
  );
  const job = { portfolio, model: { lgd }, scenarios: 1000, levels: [0.9], contributions: true };
  const { risk, expectedLoss } = await analyzeSoundly(job);
  expect(risk[0].expectedShortfall).toBeGreaterThan(expectedLoss);
  expect(risk[0].expectedShortfall).toBeLessThan(6.1);
});

test("random LGD gives the same bytes on 1 and 2 threads", async () => {
  // Long enough for a worker to start and take its share.
  const portfolio = distinctRows(300, (index) => ({ lgd: 0.4, lgdSd: 0.1 + 0.05 * (index % 4) }));
  const model = indexModel("beta", { loading: 0.5, factorCorrelation: 0.7 });
  const job = { portfolio, model, scenarios: 50_001, contributions: true };
  const bytesOn = async (threads) => JSON.stringify(await analyze(job, { threads }));
  expect(await bytesOn(2)).toBe(await bytesOn(1));
});
