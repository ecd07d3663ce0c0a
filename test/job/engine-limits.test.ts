import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { admitSize } from "../../src/methods/job-size.js";
import { budgetOf } from "../../src/run/budget.js";
import { Engine } from "../../src/wasm/engine.js";
import { explainMemory } from "../../src/wasm/out-of-memory.js";
import { fixtureModule } from "../run/fixture/module.js";

const row = { ead: 1, pd: 0.01, lgd: 0.5, rho: 0.2, factor: "f0" };
const namesOf = (count: number) => Array.from({ length: count }, (_, place) => `f${place}`);
const factors = (count: number) => ({ names: namesOf(count), correlation: 0 });
const eachAt = (value: number, count: number) =>
  Object.fromEntries(namesOf(count).map((name) => [name, value]));

test.each([
  ["rows", { portfolio: new Array(10_000_001) }],
  ["names", { model: { factors: factors(1001) } }],
  ["variances", { model: { dependence: { type: "credit-risk-plus", variances: eachAt(1, 1001) } } }],
  ["periods", { model: { horizon: { years: 1, periods: 121 } } }],
  ["in each of 21 periods", { model: { factors: factors(100), horizon: { years: 1, periods: 21 } } }],
  ["links", { model: { contagion: { links: new Array(10_000_001) } } }],
  ["scenarios", { scenarios: 2e12 }],
  ["maxScenarios", { method: { type: "monte-carlo", maxScenarios: 2e12 } }],
  ["points", { method: { type: "convolution", lossUnit: 1e-9 } }],
  ["thresholds", { thresholds: new Array(10_001).fill(1) }],
])("too many of %j are refused", async (what, job) => {
  await expect(analyze({ portfolio: [row], ...job } as never)).rejects.toMatchObject({
    code: "limit-exceeded",
    message: expect.stringContaining(what),
  });
});

test.each([
  ["weights", 500_000, { model: { dependence: {}, factors: factors(100) } }],
  ["groups", 2_000_000, { model: { dependence: {} }, contributions: {} }],
])("%s are counted from the size of the book alone", (what, most, job) => {
  const admit = (size: number) => () =>
    admitSize({ ...job, method: {}, portfolio: { size, columns: namesOf(100) } } as never, budgetOf({}));
  expect(admit(most)).not.toThrow();
  expect(admit(most + 1)).toThrow(what);
});

test.each([
  ["one array", { arrays: 1, length: 2e8 }],
  ["all of memory", { arrays: 5, length: 1.3e8, untouched: 1 }],
])("asking for more than %s holds is a refusal, and the engine goes on", (_, request) => {
  const engine = new Engine(fixtureModule);
  expect(() => engine.call("allocate", request)).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
  expect(engine.call("echo", { number: 1 })).toEqual({ number: 1 });
});

test("that refusal is known again after a worker has sent it, and other errors are left alone", () => {
  const sent = structuredClone(explainMemory(new Error("abort: out of memory")));
  expect(explainMemory(sent)).toMatchObject({ code: "limit-exceeded" });
  const other = new Error("abort: no kernel named x");
  expect(explainMemory(other)).toBe(other);
});
