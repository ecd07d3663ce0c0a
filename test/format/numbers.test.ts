import { expect, test } from "vitest";
import { formatLevel, formatOdds, formatPercent, moneyFormat } from "../../src/format/numbers.js";

test.each([
  [4.2529e-8, "units of 1e-9", "42.529"],
  [0.042529, undefined, "0.042529"],
  [42.529, undefined, "42.529"],
  [4252900.4, undefined, "4,252,900"],
  [4.2529e8, "millions", "425.29"],
  [4.2529e9, "millions", "4,252.9"],
  [4.2529e10, "billions", "42.529"],
  [4.2529e14, "trillions", "425.29"],
  [4.2529e22, "units of 1e21", "42.529"],
])("an amount of %d keeps five digits or more", (amount, unit, text) => {
  const money = moneyFormat(amount);
  expect([money.unit, money.format(amount), money.format(-amount)]).toEqual([unit, text, `-${text}`]);
});

test("only nothing is shown as nothing", () => {
  expect([0, 120, -120, 0.03].map(moneyFormat(4e8).format)).toEqual([
    "0.00",
    "0.00012",
    "-0.00012",
    "3.0e-8",
  ]);
});

test("levels keep their digits and gain none", () => {
  expect([0.57, 0.999, 0.999999999].map(formatLevel)).toEqual(["57%", "99.9%", "99.9999999%"]);
});

test("probabilities have three digits at any size", () => {
  expect([1, 0.099996, 1.234e-5, 1.234e-12, 0].map(formatPercent)).toEqual([
    "100%",
    "10.0%",
    "0.00123%",
    "1.23e-10%",
    "0%",
  ]);
  expect([0.5, 3e-7, 0].map(formatOdds)).toEqual(["1 in 2.00", "1 in 3,330,000", ""]);
});
