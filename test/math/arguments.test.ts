import * as fc from "fast-check";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { CreditTailError } from "../../src/job/errors.js";
import * as math from "../../src/math/index.js";
import cases from "./special-functions.json";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const evenly = (low, high) => fc.integer({ min: 0, max: 1e9 }).map((i) => low + ((high - low) * i) / 1e9);
const decades = (low, high) => evenly(low, high).map((power) => 10 ** power);

const real = fc.oneof(between(-Infinity, Infinity), evenly(-50, 50));
const probability = fc.oneof(
  between(0, 1),
  evenly(0, 1),
  decades(-20, 0).map((q) => 1 - q),
);
const shape = fc.oneof(between(1e-100, 1e100), decades(-3, 9), decades(-1, 2));
const correlation = fc.oneof(
  probability,
  probability.map((p) => -p),
);

const check = (arbitraries, holds, numRuns = 2000) =>
  fc.assert(fc.property(...arbitraries, holds), { numRuns, seed: 1 });

test.each([
  ["normalCdf", [real], 0, 1],
  ["bivariateNormalCdf", [real, real, correlation], 0, 1],
  ["betaCdf", [fc.oneof(real, probability), shape, shape], 0, 1],
  ["gammaCdf", [real, shape], 0, 1],
  ["studentTCdf", [real, shape], 0, 1],
  ["betaQuantile", [probability, shape, shape], 0, 1],
  ["gammaQuantile", [probability, shape], 0, Infinity],
  ["besselK", [real.map(Math.abs), fc.oneof(shape, between(-1e100, 1e100))], 0, Infinity],
])("%s ends, within its range, for any argument", (name, arbitraries, least, most) => {
  return check(arbitraries, (...args) => math[name](...args) >= least && math[name](...args) <= most);
});

test.each([
  ["normal", []],
  ["beta", [shape, shape]],
  ["gamma", [shape]],
  ["studentT", [shape]],
])("the %s CDF crosses p at its quantile, for any argument", (law, shapes) => {
  return check([probability, ...shapes], (p, ...others) => {
    const cdf = (x) => math[`${law}Cdf`](x, ...others);
    const x = math[`${law}Quantile`](p, ...others);
    const finite = Math.max(-1e308, Math.min(1e308, x));
    const width = 1e-11 * Math.abs(finite) + 1e-300;
    const slack = 1e-11 * p + 1e-320;
    return (
      (x === -Infinity || cdf(finite - width) <= p + slack) &&
      (x === Infinity || cdf(finite + width) >= p - slack)
    );
  });
});

test("kummerM gives a number or refuses, for any argument", () => {
  const holds = (x, a, b) => {
    try {
      return !Number.isNaN(math.kummerM(x, a, b));
    } catch (error) {
      return error instanceof CreditTailError;
    }
  };
  return check([real, fc.oneof(between(-1e10, 1e10), evenly(-50, 50)), between(1e-100, 1e10)], holds, 200);
});

test("kummerM, as a beta law's mean of e^(x X), lies between 1 and e^x", () => {
  const holds = (x, a, gap) => {
    const value = math.kummerM(x, a, a + gap);
    return value >= Math.min(1, Math.exp(x)) * (1 - 1e-12) && value <= Math.max(1, Math.exp(x)) * (1 + 1e-12);
  };
  return check([fc.oneof(evenly(-700, 700), evenly(-1e4, 1e4)), decades(-3, 9), decades(-3, 9)], holds, 500);
});

test.each([
  ["normalCdf", [], [-Infinity, Infinity], [0, 1]],
  ["normalQuantile", [], [0, 0.5, 1], [-Infinity, 0, Infinity]],
  ["bivariateNormalCdf", [0, -0.5], [-Infinity, Infinity], [0, 0.5]],
  ["bivariateNormalCdf", [0, 1], [0, 1], [0.5, 0.5]],
  ["bivariateNormalCdf", [0, -1], [-1, 0], [0, 0]],
  ["betaCdf", [0.5, 3], [-Infinity, -1, 0, 1, 2, Infinity], [0, 0, 0, 1, 1, 1]],
  ["betaQuantile", [0.5, 3], [0, 1], [0, 1]],
  ["gammaCdf", [2], [-1, 0, Infinity], [0, 0, 1]],
  ["gammaQuantile", [2], [0, 1], [0, Infinity]],
  ["studentTCdf", [3], [-Infinity, 0, Infinity], [0, 0.5, 1]],
  ["studentTQuantile", [3], [0, 0.5, 1], [-Infinity, 0, Infinity]],
  ["besselK", [0], [0, Infinity], [Infinity, 0]],
  ["kummerM", [1, 2], [-Infinity, 0, Infinity], [0, 1, Infinity]],
  ["kummerM", [-1, 2], [-Infinity, Infinity], [Infinity, -Infinity]],
])("%s with %j has the right limits", (name, others, points, limits) => {
  expect(points.map((x) => math[name](x, ...others))).toEqual(limits);
});

test("with infinite degrees of freedom, t is normal", () => {
  expect(math.studentTQuantile(0.975, Infinity)).toBeCloseTo(1.959963984540054, 13);
  expect(math.studentTCdf(-1, Infinity)).toBeCloseTo(0.15865525393145705, 14);
});

test.each(Object.keys(math))("%s gives a new array, with the same bits as single calls", (name) => {
  const others = cases[name][0].slice(1, -1);
  const points = cases[name].map(([x]) => x);
  const singles = points.map((x) => math[name](x, ...others));
  const repeated = (values) => Float64Array.from({ length: 4099 }, (_, i) => values[i % values.length]);
  const x = repeated(points);
  expect(math[name](x, ...others)).toEqual(repeated(singles));
  expect(x).toEqual(repeated(points));
  expect(math[name](new Float64Array(0), ...others)).toEqual(new Float64Array(0));
});

test("an array from another realm is accepted", () => {
  expect(math.normalCdf(runInNewContext("new Float64Array(1)"))).toEqual(Float64Array.of(0.5));
});

test.each([
  ["normalCdf", [NaN], "x is NaN, but must be a number."],
  ["normalCdf", [[1]], "x is a list, but must be a number or a Float64Array."],
  ["normalQuantile", [Float64Array.of(0.5, 1.5)], "p[1] is 1.5, but must be a number from 0 to 1."],
  ["bivariateNormalCdf", [0, 0, 1.01], "rho is 1.01"],
  ["betaCdf", [0.5, 0, 1], "a is 0"],
  ["betaQuantile", [0.5, 1], "b is undefined"],
  ["gammaCdf", [1, Infinity], "shape is Infinity"],
  ["gammaQuantile", [0.5, "2"], 'shape is "2"'],
  ["studentTCdf", [1, -3], "df is -3"],
  ["besselK", [-1, 1], "x is -1"],
  ["kummerM", [1, 1, 0], "b is 0"],
  ["kummerM", [100, -1000.5, 1], "at x = 100, a = -1000.5 and b = 1"],
])("%s refuses %j by name", (name, args, message) => {
  expect(() => math[name](...args)).toThrow(CreditTailError);
  expect(() => math[name](...args)).toThrow(`${name}: ${message}`);
});
