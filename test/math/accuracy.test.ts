// Both tables come from mpmath. scripts/special-references.py writes spread.json.
import { expect, test } from "vitest";
import * as math from "../../src/math/index.js";
import { loadProbe } from "../assembly/probe.js";
import cases from "./special-functions.json";
import spread from "./spread.json";

const probe = await loadProbe("laws");
const kernel =
  (name) =>
  (x, a, b = 0) =>
    probe.call<{ value: number }>(name, { x, a, b }).value;

const misses = (f, rows, absolute = 0) =>
  rows.filter(
    (row) => !(Math.abs(f(...row.slice(0, -1)) - row.at(-1)) <= 1e-12 * Math.abs(row.at(-1)) + absolute),
  );

test.each(Object.keys(math))("%s has 12 digits at everyday arguments", (name) => {
  expect(misses(math[name], cases[name], name === "bivariateNormalCdf" ? 1e-15 : 0)).toEqual([]);
});

test.each(Object.keys(spread))("%s has 12 digits in far tails and at extreme shapes", (name) => {
  expect(misses(math[name] ?? kernel(name), spread[name])).toEqual([]);
});

test.each(["betaCdf", "betaQuantile", "gammaCdf", "gammaQuantile", "studentTCdf", "studentTQuantile"])(
  "the one-off kernel %s has 12 digits",
  (name) => expect(misses(kernel(name), cases[name])).toEqual([]),
);

test("quantiles at 1 - 1e-17 match closed forms", () => {
  expect(misses(kernel("gammaUpperQuantile"), [[1e-17, 1, 17 * Math.LN10]])).toEqual([]);
  expect(misses(kernel("betaUpperQuantileComplement"), [[1e-17, 1, 0.5, 1e-34]])).toEqual([]);
});

test("the logarithm of K is right where K is out of range", () => {
  const rows = [1e-300, 1e-10, 1e4, 1e20].map((x) => [
    x,
    1.5,
    0.5 * Math.log(Math.PI / 2 / x) - x + Math.log1p(1 / x),
  ]);
  expect(misses(kernel("logBesselK"), rows)).toEqual([]);
});

test("at the origin the bivariate normal follows Sheppard's formula", () => {
  const rows = [-1 + 1e-15, -0.5, 0, 0.3, 1 - 1e-15].map((rho) => [
    0,
    0,
    rho,
    Math.acos(-rho) / (2 * Math.PI),
  ]);
  expect(misses(math.bivariateNormalCdf, rows)).toEqual([]);
});

test("Kummer's function reduces to exponentials and polynomials", () => {
  const rows = [
    [-300, 2.5, 2.5, Math.exp(-300)],
    [-1e9, 1, 2, 1e-9],
    [-1, 2, 1, 0],
    [1e6, -2, 1, 1 - 2e6 + 0.5e12],
  ];
  expect(misses(math.kummerM, rows)).toEqual([]);
});
