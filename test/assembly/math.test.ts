import { describe, expect, test } from "vitest";
import cases from "./normal-cases.json";
import { loadProbe } from "./probe.js";
import references from "./references.json"; // from mpmath, by scripts/reference-values.py

const engine = await loadProbe("math");
const evaluate = (name, x) => [...engine.call(name, { x: Float64Array.from(x) }).values];
const ulp = (x) => Math.max(Number.MIN_VALUE, 2 ** (Math.floor(Math.log2(Math.abs(x))) - 52));

function expectRows(name, rows, errorOf, bound) {
  const values = evaluate(
    name,
    rows.map(([x]) => x),
  );
  rows.forEach(([x, ...reference], i) => {
    expect(Math.abs(errorOf(values[i], ...reference)), `${name}(${x})`).toBeLessThanOrEqual(bound);
  });
}

const inUlps = (value, nearest, remainder = 0) => (value - nearest) / ulp(nearest) - remainder;

describe("accuracy", () => {
  test.each([
    ["expPair", 1],
    ["expm1Pair", 1],
    ["logPair", 1],
    ["log1pPair", 1],
    ["normalDensity", 2],
    ["normalCdf", 5],
    ["normalQuantile", 5],
    ["logNormalCdf", 5],
    ["logGamma", 5],
  ])("%s is within %d ULP of mpmath", (name, bound) => {
    expectRows(name, references[name.replace("Pair", "")], inUlps, bound);
  });

  test("stirlingError is within 5e-15 of mpmath", () => {
    expectRows("stirlingError", references.stirlingError, (value, nearest) => value - nearest, 5e-15);
  });

  test.each(Object.keys(cases))("%s meets the acceptance rows", (name) => {
    expectRows(name, cases[name], inUlps, 5);
  });
});

// prettier-ignore
const EDGES = {
  expPair: [[0, 1], [-Infinity, 0], [-1e300, 0], [-745.14, 0], [-745.13, 5e-324], [709.79, Infinity], [Infinity, Infinity]],
  expm1Pair: [[0, 0], [-0, -0], [5e-324, 5e-324], [-38, -1], [-Infinity, -1], [709.79, Infinity], [Infinity, Infinity]],
  logPair: [[1, 0], [0, -Infinity], [-0, -Infinity], [-5e-324, NaN], [-1, NaN], [-Infinity, NaN], [Infinity, Infinity]],
  log1pPair: [[0, 0], [-0, -0], [-5e-324, -5e-324], [-1, -Infinity], [-2, NaN], [Infinity, Infinity]],
  normalDensity: [[-Infinity, 0], [39, 0], [1e300, 0], [Infinity, 0]],
  normalCdf: [[0, 0.5], [-0, 0.5], [-Infinity, 0], [-1e300, 0], [-38.6, 0], [9, 1], [Infinity, 1]],
  normalQuantile: [[0.5, 0], [0, -Infinity], [1, Infinity], [-0.1, NaN], [1.1, NaN], [Infinity, NaN]],
  logNormalCdf: [[0, -Math.LN2], [-Infinity, -Infinity], [-1e300, -Infinity], [Infinity, -0]],
  logGamma: [[1, -0], [2, 0], [0, Infinity], [1e308, Infinity], [Infinity, Infinity]],
};

test.each(Object.entries(EDGES))("%s is exact at its edges, and keeps NaN", (name, edges) => {
  expect(evaluate(name, [...edges.map(([x]) => x), NaN])).toEqual([...edges.map(([, y]) => y), NaN]);
});

test.each(["exp", "expm1", "log", "log1p", "normalDensity", "normalCdf", "normalQuantile"])(
  "a lane of %sPair does not depend on the other lane",
  (name) => {
    const edges = EDGES[name] ?? EDGES[`${name}Pair`];
    const inputs = [...references[name].filter((_, i) => i % 4 === 0), ...edges, [NaN]].map(([x]) => x);
    const alone = evaluate(
      `${name}Pair`,
      inputs.flatMap((x) => [x, x]),
    ).filter((_, i) => i % 2 === 0);
    const everyPair = (values) => values.flatMap((x) => values.flatMap((y) => [x, y]));
    expect(evaluate(`${name}Pair`, everyPair(inputs))).toEqual(everyPair(alone));
  },
);
