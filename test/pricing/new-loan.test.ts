import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { fairLoanRate, priceNewLoan } from "../../src/pricing/index.js";
import { codesOf, expectWithinError } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

const INLINE = { threads: 1 };
const BOOK = [
  { id: "giant", obligor: "giant", ead: 20, pd: 0.01, lgd: 1, rho: 0.2 },
  { id: "pool", ead: 1, pd: 0.02, lgd: 1, rho: 0.2, count: 80 },
];
const JOB = { portfolio: BOOK, levels: [0.9, 0.995], method: "convolution" } as const;
const LOAN = { id: "new", ead: 8, pd: 0.01, lgd: 0.5, rho: 0.2 };
const TERMS = { fundingRates: 0.04, targetReturn: 0.15, riskFreeReturn: 0.03 };

function exactPrice(loan, figure = "expectedShortfall") {
  const [before, after] = [BOOK, [...BOOK, loan]].map(
    (portfolio) => exactLosses({ portfolio }).risk(0.995)[figure],
  );
  const capital = after - before - 0.04;
  return { capital, rate: (1.04 + (0.12 * capital) / 8) / (1 - 0.005) - 1 };
}

test.each([
  ["expected-shortfall", "expectedShortfall"],
  ["value-at-risk", "valueAtRisk"],
] as const)(
  "capital is the rise in %s less the expected loss, as by enumeration",
  async (measure, figure) => {
    const loan = { ...LOAN, obligor: "giant" };
    const price = await priceNewLoan(JOB, loan, { ...TERMS, measure }, INLINE);
    const { capital, rate } = exactPrice(loan, figure);
    expect(capital).toBeGreaterThan(3);
    expect(price).toMatchObject({
      level: 0.995,
      exposure: 8,
      defaultProbabilities: [0.01],
      recovery: 0.5,
      warnings: [],
    });
    expect(price.capital).toBeCloseTo(capital, 4);
    expect(price.rate).toBeCloseTo(rate, 6);
  },
);

test("a simulated rate has an interval, and a new borrower pays less than the largest", async () => {
  const price = await priceNewLoan({ ...JOB, method: "auto", scenarios: 100_000 }, LOAN, TERMS, INLINE);
  const { capital, rate } = exactPrice(LOAN);
  expectWithinError(price, "capital", capital, { precision: 0.1 });
  expectWithinError(price, "rate", rate, { precision: 0.005 });
  expect(price.rateInterval![1]).toBeLessThan(exactPrice({ ...LOAN, obligor: "giant" }).rate);
});

test("a longer loan keeps the capital share and the PD in every year, and a pool counts whole", async () => {
  const terms = { ...TERMS, notionals: [3, 2, 1], fundingRates: [0.03, 0.04, 0.05], offeredRate: 0.07 };
  const price = await priceNewLoan(JOB, { ...LOAN, ead: 2, count: 4 }, terms, INLINE);
  const capitalShare = exactPrice({ ...LOAN, ead: 2, count: 4 }).capital / 8;
  const truth = fairLoanRate({ ...terms, defaultProbabilities: 0.01, recovery: 0.5, capitalShare });
  expect(price.margin).toBeCloseTo(truth.margin!, 6);
});

test.each([
  [
    "LGD that rises in bad years",
    { lgd: { type: "index", distribution: "beta", loading: 0.6 } },
    { lgdSd: 0.2 },
  ],
  ["country risk", { contagion: { countries: { AR: 0.05 } } }, { country: "AR" }],
] as const)("the rate pays for the expected loss under %s", async (_, model, columns) => {
  const portfolio = BOOK.map((row) => ({ ...row, lgd: 0.5, ...columns }));
  const job = { portfolio, model, scenarios: 5000 };
  const loan = { ...LOAN, ...columns };
  const { expectedLoss } = await analyze({ ...job, portfolio: [loan] }, INLINE);
  const price = await priceNewLoan(job, loan, TERMS, INLINE);
  expect(expectedLoss).toBeGreaterThan(1.1 * 0.04);
  expect(price.expectedLossSpread).toBeCloseTo(1.04 / (1 - expectedLoss / 8) - 1.04, 9);
});

const MIGRATION = {
  ratings: ["A", "B", "D"],
  matrix: [
    [0.89, 0.1, 0.01],
    [0.1, 0.8, 0.1],
  ],
};

test.each([
  ["defaults alone", { migration: MIGRATION }],
  ["values by rating", { migration: { ...MIGRATION, values: { A: 1, B: 0.9 } } }],
  ["a longer horizon", { migration: MIGRATION, horizon: { years: 3 } }],
])("a rated loan's PDs follow the matrix to its maturity, under %s", async (_, model) => {
  const row = { ead: 1, lgd: 0.5, rho: 0.2, rating: "A" };
  const job = { ...JOB, portfolio: [{ ...row, count: 20 }], model };
  const price = await priceNewLoan(job, { ...row, maturity: 2 }, TERMS, INLINE);
  const second = (0.89 * 0.01 + 0.1 * 0.1) / 0.99;
  expect(price.defaultProbabilities).toEqual([0.01, second].map((pd) => expect.closeTo(pd, 12)));
  expect(price.recovery).toBe(0.5);
});

test("PDs among the terms take the place of the model's", async () => {
  const price = await priceNewLoan(JOB, LOAN, { ...TERMS, defaultProbabilities: 0 }, INLINE);
  expect(price).toMatchObject({ defaultProbabilities: [0], expectedLossSpread: 0 });
});

test("a loan that leaves the VaR where it was gets no capital, and a warning", async () => {
  const price = await priceNewLoan(
    JOB,
    { ...LOAN, pd: 1e-6 },
    { ...TERMS, measure: "value-at-risk" },
    INLINE,
  );
  expect(price).toMatchObject({ capital: 0, capitalSpread: 0 });
  expect(codesOf(price)).toEqual(["no-marginal-capital"]);
});

test("too few scenarios to price by give a warning", async () => {
  const price = await priceNewLoan({ ...JOB, method: "monte-carlo", scenarios: 5000 }, LOAN, TERMS, INLINE);
  expect(codesOf(price)).toContain("uncertain-rate");
});

test.each([
  [[LOAN], TERMS, /loan is .*one row/],
  [{ ...LOAN, ead: 0 }, TERMS, /loan\.ead is 0/],
  [{ ...LOAN, lgd: 45 }, TERMS, /lgd/],
  [LOAN, { ...TERMS, capitalShare: 0.08 }, /terms\.capitalShare is not a known key/],
  [LOAN, { ...TERMS, notionals: [1, 1], fundingRates: [0.04] }, /fundingRates ends with year 1/],
])("bad call %# is refused", async (loan, terms, message) => {
  await expect(priceNewLoan(JOB, loan as any, terms, INLINE)).rejects.toThrow(message);
});
