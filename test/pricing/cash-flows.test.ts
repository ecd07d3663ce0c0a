import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { valueCashFlows } from "../../src/pricing/index.js";

const LOAN = {
  cashFlows: [
    { time: 1, amount: 10_000 },
    { time: 2, amount: 110_000 },
  ],
  rates: [0.045, 0.05],
};

test("Wehrspohn's loan is worth 108,566.94, from PDs or from their spreads", () => {
  const { value, riskFreeValue } = valueCashFlows({
    ...LOAN,
    defaultProbabilities: [0.006, 0.004],
    recovery: 0.5,
  });
  expect(value.toFixed(2)).toBe("108566.94");
  expect(riskFreeValue).toBeCloseTo(10_000 * Math.exp(-0.045) + 110_000 * Math.exp(-0.1), 8);
  const spreads = [-Math.log(0.997), -Math.log(0.5 + 0.5 * 0.994 * 0.996) / 2];
  expect(valueCashFlows({ ...LOAN, spreads }).value).toBeCloseTo(value, 8);
});

test("a bond whose coupon is its yearly compounded yield is worth par", () => {
  expect(valueCashFlows({ ...LOAN, rates: 0.07, spreads: 0.03, compounding: "annual" }).value).toBeCloseTo(
    1e5,
    8,
  );
});

test("within a year the forward rate and the hazard rate are constant", () => {
  const terms = {
    ...LOAN,
    cashFlows: [{ time: 1.25, amount: 1 }],
    defaultProbabilities: [0.1, 0.2],
    recovery: 0,
  };
  expect(valueCashFlows(terms).value).toBeCloseTo(Math.exp(-0.045 - 0.055 / 4) * 0.9 * 0.8 ** 0.25, 14);
  expect(valueCashFlows({ ...terms, defaultProbabilities: 1, recovery: 0.3 }).value).toBeCloseTo(
    0.3 * Math.exp(-0.05875),
    14,
  );
});

test("recoveries are discounted without the spread, and the ead and lgd go into a job", async () => {
  const recoveries = [
    { time: 0, amount: -2000 },
    { time: 2, amount: 60_000 },
  ];
  const { ead, lgd, warnings } = valueCashFlows({ ...LOAN, spreads: 0.02, recoveries });
  const value = 10_000 * Math.exp(-0.065) + 110_000 * Math.exp(-0.14);
  const recovered = 60_000 * Math.exp(-0.1) - 2000;
  expect(lgd).toBeCloseTo(1 - recovered / value, 14);
  expect(warnings).toEqual([]);
  const { expectedLoss } = await analyze({ portfolio: [{ ead, lgd, pd: 0.01, rho: 0.2 }] }, { threads: 1 });
  expect(expectedLoss).toBeCloseTo(0.01 * (value - recovered), 8);
});

test("no recoveries lose everything, and an LGD outside 0 to 1 is kept with a warning", () => {
  expect(valueCashFlows({ ...LOAN, recoveries: [] })).toMatchObject({ lgd: 1, warnings: [] });
  const { lgd, warnings } = valueCashFlows({ ...LOAN, rates: 0, recoveries: [{ time: 1, amount: 150_000 }] });
  expect(lgd).toBe(-0.25);
  expect(warnings.map(({ code }) => code)).toEqual(["lgd-out-of-range"]);
});

test("a liability has a negative value and no exposure", () => {
  expect(valueCashFlows({ cashFlows: [{ time: 3, amount: -5 }], rates: 0 })).toMatchObject({
    value: -5,
    ead: 0,
  });
});

test.each([
  [{ rates: [0.04] }, /rates ends with year 1/],
  [{ recovery: 0.5 }, /go together/],
  [{ spreads: 0.01, defaultProbabilities: 0.01, recovery: 0.5 }, /Keep one/],
  [{ cashFlows: [{ time: -1, amount: 1 }] }, /cashFlows\[0\]\.time is -1/],
  [{ cashFlows: [{ time: 1, amount: -1 }], recoveries: [] }, /there is no LGD/],
])("%j is refused", (change, message) => {
  expect(() => valueCashFlows({ ...LOAN, ...change })).toThrow(message);
});
