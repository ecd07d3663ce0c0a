import * as fc from "fast-check";
import { expect, test } from "vitest";
import { checkJob } from "../../src/job/check.js";
import { CreditTailError } from "../../src/job/errors.js";
import { loan, refusal } from "./helpers.js";

const check = (keys = {}) => checkJob({ portfolio: [loan()], ...keys });
const factors = { names: ["A"], correlation: 1 };

test("a bare job gets every default", () => {
  const { portfolio, ...rest } = check();
  expect(portfolio.size).toBe(1);
  expect(rest).toEqual({
    model: { dependence: { type: "gaussian" } },
    method: { type: "auto" },
    levels: [0.99, 0.999],
    downturnLgd: false,
    thresholds: [],
    tolerance: 0.005,
    warnings: [],
    seed: 1,
  });
});

test("a method is a name or an object", () => {
  expect(check({ method: "monte-carlo" }).method).toEqual({ type: "monte-carlo" });
  expect(check({ method: { type: "monte-carlo" } }).method).toEqual({ type: "monte-carlo" });
});

test("contributions are at the highest level unless they name one", () => {
  expect(check({ levels: [0.999, 0.9], contributions: true }).contributions).toEqual({ level: 0.999 });
  expect(check({ contributions: { by: "LGD" } }).contributions).toEqual({ level: 0.999, by: "lgd" });
  expect(check({ contributions: false }).contributions).toBeUndefined();
});

test("the level of contributions joins the levels, and changes neither the job nor the defaults", () => {
  const levels = [0.99];
  expect(check({ levels, contributions: { level: 0.9 } }).levels).toEqual([0.99, 0.9]);
  expect(levels).toEqual([0.99]);
  expect(check({ contributions: { level: 0.9 } }).levels).toEqual([0.99, 0.999, 0.9]);
  expect(check().levels).toEqual([0.99, 0.999]);
});

test("the ends of each range are valid", () => {
  const ends = { seed: 2 ** 53 - 1, scenarios: 1e12, levels: [1 - 1e-12] };
  expect(check(ends)).toMatchObject(ends);
  expect(check({ seed: 0, scenarios: 2 })).toMatchObject({ seed: 0, scenarios: 2 });
});

test.each([
  [{ level: 5 }, /level is not a known key. Did you mean "levels"/],
  [{ model: { factor: factors } }, /model\.factor .*"factors"/],
  [{ model: { factors: { names: ["A"], corelation: 1 } } }, /corelation .*"correlation"[^]*is missing/],
  [{ contributions: { bye: "id" } }, /contributions\.bye .*"by"/],
  [{ method: { type: "auto", shift: 1 } }, /method\.shift/],
  [{ model: { dependence: { type: "gaussian", df: 3 } } }, /dependence\.df/],
  [{ constructor: 1 }, /constructor/],
])("the unknown key in %j is refused", (keys, message) => {
  expect(() => check(keys)).toThrow(refusal("unknown-key", message));
});

test.each([
  [{ levels: [0.9, 99.9] }, /levels\[1\] is 99\.9.* 0\.999 for 99\.9%/],
  [{ levels: [0] }, /above 0/],
  [{ levels: [1 - 1e-13] }, /at most/],
  [{ levels: [] }, /0 entries/],
  [{ levels: 0.99 }, /a list/],
  [{ thresholds: [Infinity] }, /finite/],
  [{ tolerance: 0 }, /tolerance is 0/],
  [{ tolerance: 0.01, scenarios: 100 }, /both/],
  [{ scenarios: 1 }, /from 2/],
  [{ seed: 1.5 }, /whole/],
  [{ seed: 2 ** 53 }, /seed/],
  [{ method: "montecarlo" }, /Did you mean "monte-carlo"/],
  [{ method: null }, /method is null/],
  [{ model: [] }, /model is a list/],
  [{ model: { lgd: {} } }, /lgd\.type is missing/],
  [{ model: { dependence: { type: "clayton", theta: 3 } } }, /^[^\n]*"clayton".*"gaussian"/],
  [{ model: { factors: { ...factors, correlation: 30 } } }, /-1 to 1/],
  [{ portfolio: "book.csv" }, /readPortfolio.*command line/],
  [{ portfolio: Promise.resolve() }, /await/],
])("the value in %j is refused", (keys, message) => {
  expect(() => check(keys)).toThrow(refusal("invalid-job", message));
});

test("grouping by a column that the book lacks is refused before any work", () => {
  const keys = { portfolio: [loan({ region: "N" })], contributions: { by: "regoin" } };
  expect(() => check(keys)).toThrow(refusal("missing-column", /Did you mean "region"/));
});

test("any JSON under any key gives a job or a CreditTailError", async () => {
  const key = fc.constantFrom("portfolio", "model", "method", "levels", "contributions", "seed");
  const property = fc.property(key, fc.jsonValue(), (key, value) => {
    try {
      expect(check({ [key]: value }).levels.length).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(CreditTailError);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(() => checkJob(undefined)).toThrow(refusal("invalid-job", /The job is undefined/));
  expect(() => check({ method: { type: { toString: 1 } } })).toThrow(refusal("invalid-job", /an object/));
});
