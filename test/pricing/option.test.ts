import { expect, test } from "vitest";
import { fairOptionPrice } from "../../src/pricing/index.js";

const OPTION = {
  value: 26.67,
  maturity: 2.5,
  defaultProbability: 0.03,
  recovery: 0.4,
  capitalShare: 0.08,
  addOn: 6.4,
  fundingRate: 0.05,
  discountRate: 0.04,
  targetReturn: 0.15,
  riskFreeReturn: 0.08,
};

test.each([0.05, 0.1])("the price is Wehrspohn's formula when funding costs %f", (fundingRate) => {
  const grown = (rate) => (1 + rate) ** 2.5;
  const brings = (1 - 0.03 + 0.03 * 0.4) * grown(0.04) * 26.67 - (grown(0.15) - grown(0.08)) * 0.08 * 6.4;
  const costs = (grown(0.15) - grown(Math.max(0.08, fundingRate))) * 0.08 + grown(fundingRate);
  const { price, expectedLoss, fundingCost, capitalCost } = fairOptionPrice({ ...OPTION, fundingRate });
  expect(price).toBeCloseTo(brings / costs, 11);
  expect(price + expectedLoss + fundingCost + capitalCost).toBeCloseTo(26.67, 11);
});

test("with no default, no capital and risk-free funding, the price is the value", () => {
  const terms = { ...OPTION, defaultProbability: 0, capitalShare: 0, discountRate: undefined };
  expect(fairOptionPrice(terms)).toEqual({ price: 26.67, expectedLoss: 0, fundingCost: 0, capitalCost: 0 });
});

test.each([
  [{ maturity: 0 }, /maturity is 0/],
  [{ defaultProbability: 3 }, /defaultProbability is 3/],
  [{ targetReturn: 0, riskFreeReturn: 1, capitalShare: 1 }, /no price is too high/],
])("%j is refused", (change, message) => {
  expect(() => fairOptionPrice({ ...OPTION, ...change })).toThrow(message);
});
