import { expect, test } from "vitest";
import { positionExposure } from "../../src/pricing/index.js";
import { normalCdf } from "../support/normal.js";
import { CALL, FRA, NORMAL_95 } from "./positions.js";

const cents = (...amounts) => amounts.map((amount) => amount.toFixed(2));
const CUSTOM = { type: "custom", spot: 100, volatility: 0.2, maturity: 1, rate: 0 } as const;

test("Wehrspohn's option is worth 26.67, with a peak of 157.18 and a mean of 15.64", () => {
  const { value, current, peak, peakTime, meanIfUnchanged, maximumIfUnchanged } = positionExposure(CALL);
  expect(cents(value, current, peak, meanIfUnchanged, maximumIfUnchanged)).toEqual([
    "26.67",
    "26.67",
    "157.18",
    "15.64",
    "26.67",
  ]);
  expect(peakTime).toBe(1);
  // From scipy.
  expect(peak).toBeCloseTo(157.1820603839604, 9);
  expect(meanIfUnchanged).toBeCloseTo(15.640297917, 6);
});

test("Wehrspohn's FRA is worth -70.61, with no current exposure and a peak of 89.71", () => {
  const { value, current, peak, meanIfUnchanged, maximumIfUnchanged } = positionExposure(FRA);
  expect(cents(value, peak)).toEqual(["-70.61", "89.71"]);
  expect([current, meanIfUnchanged, maximumIfUnchanged]).toEqual([0, 0, 0]);
});

test.each([
  CALL,
  { ...CALL, type: "put", dividendYield: 0.03, quantity: 5 },
  { ...CALL, maturity: 25 },
] as const)("a bought option's discounted expected exposure is its value at every time: %j", (option) => {
  const { value, profile } = positionExposure(option);
  for (const { expected } of profile) expect(expected / value).toBeCloseTo(1, 3);
});

test("a put keeps parity with the call, and peaks where the share is low", () => {
  const terms = { ...CALL, dividendYield: 0.02, drift: 0.1 };
  const put = positionExposure({ ...terms, type: "put" }, { level: 0.99 });
  expect(positionExposure(terms).value - put.value).toBeCloseTo(
    80 * Math.exp(-0.02) - 100 * Math.exp(-0.06),
    11,
  );
  expect(put.peak).toBeCloseTo(Math.exp(-0.06) * (100 - 80 * Math.exp(0.1 - 0.5 - 2.3263478740408408)), 9);
});

test("a written option has no exposure, and one with no volatility has no more than its value", () => {
  expect(positionExposure({ ...CALL, quantity: -1 })).toMatchObject({
    current: 0,
    peak: 0,
    meanIfUnchanged: 0,
  });
  const { value, peak } = positionExposure({ ...CALL, strike: 50, volatility: 0 });
  for (const figure of [value, peak]) expect(figure).toBeCloseTo(80 - 50 * Math.exp(-0.06), 11);
});

test("the borrower in an FRA is exposed to a rise, and a normal forward rate may be negative", () => {
  const terms = {
    notional: -1e6,
    contractRate: -0.005,
    startRate: -0.005,
    endRate: -0.005,
    volatility: 0.01,
  };
  const { value, peak } = positionExposure({ ...FRA, ...terms, process: "normal" });
  expect(value).toBeCloseTo(0, 8);
  expect(peak).toBeCloseTo(-1e6 * Math.exp(0.005) * Math.expm1(-0.01 * NORMAL_95 * 0.25), 7);
});

test("a step-up bond has Wehrspohn's mean of 750,000, but for accrued interest", () => {
  const stepUp = (rate) => {
    const repaid = 500_000 * (Math.exp(rate) + Math.exp(rate / 2));
    const cashFlows = [
      { time: 0.5, amount: -500_000 },
      { time: 1, amount: repaid },
    ];
    return { repaid, ...positionExposure({ type: "bond", cashFlows, rates: rate }) };
  };
  const { value, meanIfUnchanged, maximumIfUnchanged } = stepUp(0);
  expect(cents(value, meanIfUnchanged, maximumIfUnchanged)).toEqual(["500000.00", "750000.00", "1000000.00"]);
  const accruing = stepUp(0.06);
  expect(accruing.meanIfUnchanged).toBeCloseTo((500_000 * (Math.expm1(0.06) + Math.expm1(0.03))) / 0.06, 3);
  expect(accruing.maximumIfUnchanged).toBeCloseTo(accruing.repaid, 6);
});

test("a zero bond peaks a third of the way through its life, where rates have fallen", () => {
  const bond = {
    type: "bond",
    cashFlows: [{ time: 9, amount: 100 }],
    rates: 0.03,
    volatility: 0.01,
  } as const;
  const peakAt = (time) => 100 * Math.exp(-0.27 + 0.01 * NORMAL_95 * Math.sqrt(time) * (9 - time));
  expect(positionExposure(bond)).toMatchObject({ peakTime: 3, peak: expect.closeTo(peakAt(3), 9) });
  expect(positionExposure(bond, { horizon: 1 })).toMatchObject({
    peakTime: 1,
    peak: expect.closeTo(peakAt(1), 9),
  });
});

test("a valuation function that is not monotone gets the quantile of its value", () => {
  const { peak, profile } = positionExposure({ ...CUSTOM, value: (quote) => Math.abs(quote - 100) });
  // From scipy. The larger of the values at the quote's own quantiles is 36.2.
  expect(peak).toBeCloseTo(38.84776, 2);
  expect(profile.at(-1)!.expected).toBeCloseTo(200 * (2 * normalCdf(0.1) - 1), 2);
});

test("a jump in time is found though no date marks it, and noise is reported", () => {
  const jumping = positionExposure({ ...CUSTOM, value: (_, time) => (time < 0.3141 ? 10 : -5) });
  expect(jumping).toMatchObject({
    meanIfUnchanged: expect.closeTo(3.141, 7),
    maximumIfUnchanged: 10,
    warnings: [],
  });
  const noisy = positionExposure({ ...CUSTOM, value: (_, time) => 1 + Math.sin(1e13 * time * time) });
  expect(noisy.warnings.map(({ code }) => code)).toEqual(["rough-value"]);
});

test.each([
  [{ ...CALL, type: "cal" }, /position\.type is "cal".*call/],
  [{ ...CALL, volatility: 20 }, /position\.volatility is 20\. Write at most 6/],
  [{ ...FRA, end: 1 }, /position\.end is 1/],
  [{ ...FRA, endRate: 0.01 }, /cannot be lognormal/],
  [{ type: "bond", cashFlows: [{ time: 0, amount: 1 }], rates: 0 }, /no payment after today/],
  [{ ...CUSTOM, value: (quote) => Math.sqrt(quote - 90) }, /position\.value\(.*\) is NaN/],
  [{ ...CUSTOM, value: Math.abs, dates: [2] }, /dates has 2/],
  [{ ...CALL, quantity: 1e307 }, /range of a number/],
])("%j is refused", (position, message) => {
  expect(() => positionExposure(position as any)).toThrow(message);
});
