import { expect, test } from "vitest";
import { CreditTailError } from "../../src/index.js";
import { fairLoanRate } from "../../src/pricing/index.js";

const LOAN = {
  notionals: [1000, 800, 600, 400, 200],
  defaultProbabilities: [0.01, 0.015, 0.012, 0.018, 0.01],
  fundingRates: [0.04, 0.045, 0.05, 0.052, 0.055],
  recovery: 0.6,
  capitalShare: 0.08,
  targetReturn: 0.15,
  riskFreeReturn: 0.08,
};

const percent = (rate) => (100 * rate).toFixed(2);

test.each([
  [0.03, "5.40 5.81 6.21 6.62", "0.33 0.74 1.14 1.55", "1.10 0.69 0.29 -0.12"],
  [0.05, "5.54 5.95 6.35 6.77", "0.47 0.88 1.28 1.70", "0.96 0.55 0.15 -0.27"],
  [0.08, "5.75 6.16 6.57 6.98", "0.68 1.09 1.50 1.91", "0.75 0.34 -0.07 -0.48"],
  [0.11, "5.96 6.37 6.78 7.19", "0.89 1.30 1.71 2.12", "0.54 0.13 -0.28 -0.69"],
])("Wehrspohn's Tables 8, 9 and 10 at a capital share of %f", (capitalShare, rates, spreads, margins) => {
  const prices = [0.9, 0.6, 0.3, 0].map((recovery) =>
    fairLoanRate({ ...LOAN, recovery, capitalShare, offeredRate: 0.065 }),
  );
  const rowOf = (figure) => prices.map((price) => percent(price[figure])).join(" ");
  expect(["rate", "margin"].map(rowOf)).toEqual([rates, margins]);
  // Table 9 subtracts figures that were already rounded.
  spreads
    .split(" ")
    .forEach((spread, i) => expect(Math.abs(100 * prices[i].spread - Number(spread))).toBeLessThan(0.01));
});

test("the risk-free rate is 5.07%, and the offered 6.5% lies 143 basis points above it", () => {
  const { riskFreeRate, grossMargin } = fairLoanRate({ ...LOAN, offeredRate: 0.065 });
  expect([riskFreeRate, grossMargin].map(percent)).toEqual(["5.07", "1.43"]);
  const riskless = fairLoanRate({ ...LOAN, defaultProbabilities: 0, capitalShare: 0 });
  expect(riskless).toEqual({
    rate: riskFreeRate,
    riskFreeRate,
    spread: 0,
    expectedLossSpread: 0,
    capitalSpread: 0,
  });
});

test("a one-year loan has the closed form", () => {
  const price = fairLoanRate({ ...LOAN, notionals: [7] });
  const repaid = 1 - 0.01 * 0.4;
  expect(price.expectedLossSpread).toBeCloseTo(1.04 / repaid - 1.04, 14);
  expect(price.capitalSpread).toBeCloseTo((0.08 * 0.07) / repaid, 14);
});

test("at the fair rate a step-up loan breaks even, over every year in which it can default", () => {
  const terms = {
    ...LOAN,
    notionals: [0, 300, 900, 500],
    discountRates: [-0.005, 0.01, 0.02, 0.03],
    recovery: [0.9, 0.7, 0.4, 0.2],
    capitalShare: [0.02, 0.1, 0.06, 0.04],
  };
  const { rate } = fairLoanRate(terms);
  const owed = [...terms.notionals, 0];
  const years = [0, 1, 2, 3];
  const repaid = (year) => owed[year] - owed[year + 1];
  const profitIn = (year, defaultYear) => {
    const funding = years
      .slice(year)
      .reduce((sum, due) => sum + repaid(due) * terms.fundingRates[due], repaid(year));
    if (year > defaultYear) return -funding;
    const paid =
      year < defaultYear ? rate * owed[year] + repaid(year) : terms.recovery[year] * owed[year] * (1 + rate);
    return paid - funding - 0.07 * terms.capitalShare[year] * owed[year];
  };
  let [mean, survival] = [0, 1];
  for (const defaultYear of [...years, 4]) {
    const chance = survival * (defaultYear < 4 ? terms.defaultProbabilities[defaultYear] : 1);
    survival -= chance;
    for (const year of years)
      mean += (chance * profitIn(year, defaultYear)) / (1 + terms.discountRates[year]) ** (year + 1);
  }
  expect(mean).toBeCloseTo(0, 10);
});

test.each([
  [{ fundingRates: [0.04, 0.045] }, /fundingRates ends with year 2, but payments run into year 5/],
  [{ fundingRates: [4, 4.5, 5, 5.2, 5.5] }, /fundingRates\[0\] is 4\. Write a rate/],
  [{ defaultProbabilities: [0.1, NaN, 0, 0, 0] }, /defaultProbabilities\[1\] is NaN/],
  [{ notionals: [0, 0] }, /notionals has no amount above 0/],
  [{ notionals: [] }, /notionals has 0 entries/],
  [{ notionals: [1e308, 1e308, 1e308] }, /beyond the range of a number/],
  [{ defaultProbabilities: 1, recovery: 0 }, /no rate is fair/],
  [{ recovry: 0.5 }, /recovry is not a known key.*recovery/],
])("%j is refused", (change, message) => {
  const price = () => fairLoanRate({ ...LOAN, ...change });
  expect(price).toThrow(CreditTailError);
  expect(price).toThrow(message);
});
