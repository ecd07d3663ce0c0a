import { setImmediate as turn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { analyze } from "../src/index.js";
import { kernelModule } from "../src/wasm/embedded.js";
import { Engine } from "../src/wasm/engine.js";
import { distinctRows, loan, mixedBook } from "./support/books.js";
import { METHODS } from "./support/checks.js";

/** Deals tasks among engines of its own, and answers out of order. */
const scatteringExecutor = {
  concurrency: 4,
  async prepare(kernel) {
    const runs = [0, 1, 2].map(() => new Engine(kernelModule()).prepare(structuredClone(kernel)));
    let dealt = 0;
    return async (task) => {
      const place = dealt++;
      for (let wait = (place * 7) % 5; wait > 0; wait--) await turn();
      return runs[place % runs.length](structuredClone(task));
    };
  },
};

const bytesOf = async (job, options?) => JSON.stringify(await analyze(job, options));

describe.each(METHODS)("%s", (method) => {
  test("gives the same bytes on 1, 2 and 5 threads, and on an executor", async () => {
    // Long enough for workers to start and take their share.
    const portfolio = [...distinctRows(500), loan({ ead: 150 }), loan({ count: 5000, lgd: 0.037 })];
    const scenarios = method === "monte-carlo" ? 200_001 : 70_001;
    const job = { portfolio, method, scenarios, thresholds: [100], contributions: true };
    const alone = await bytesOf(job, { threads: 1 });
    for (const options of [{ threads: 2 }, { threads: 5 }, { executor: scatteringExecutor }])
      expect(await bytesOf(job, options)).toBe(alone);
  });

  test("stops at the same scenario on an executor", async () => {
    const job = { portfolio: mixedBook, method, levels: [0.99], tolerance: 0.01 };
    expect(await bytesOf(job, { executor: scatteringExecutor })).toBe(await bytesOf(job, { threads: 1 }));
  });

  test("draws other scenarios for each seed, and the same ones without a seed", async () => {
    const job = { portfolio: mixedBook, method, scenarios: 2000 };
    const seeds = [0, 1, 2 ** 32, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER];
    expect(new Set(await Promise.all(seeds.map((seed) => bytesOf({ ...job, seed })))).size).toBe(
      seeds.length,
    );
    expect(await bytesOf(job)).toBe(await bytesOf(job));
  });

  test("reports progress that rises to 1, and only at the end", async () => {
    const reports = [];
    const job = { portfolio: mixedBook, method, levels: [0.99], tolerance: 0.01, contributions: true };
    const { scenarios } = await analyze(job, { onProgress: (report) => reports.push(report) });
    const fractions = reports.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(new Set(fractions).size).toBeGreaterThan(3);
    expect(fractions.indexOf(1)).toBe(reports.length - 1);
    expect(reports.at(-1).scenarios).toBe(scenarios);
  });
});

test.each([
  ["finding the tail", 1, 1e12],
  ["simulating", 1, 1e12],
  ["simulating", 2, 1e12],
  ["contributions", 1, 20_000],
])("a job cancelled at %j on %i threads rejects, and reports no more", async (stage, threads, scenarios) => {
  const controller = new AbortController();
  const reason = new Error("No longer wanted.");
  let lateReports = 0;
  const onProgress = (report) => {
    if (controller.signal.aborted) lateReports++;
    if (report.stage === stage) controller.abort(reason);
  };
  const job = { portfolio: mixedBook, scenarios, contributions: true };
  await expect(analyze(job, { threads, signal: controller.signal, onProgress })).rejects.toBe(reason);
  expect(lateReports).toBe(0);
});

test("the result is plain JSON that names the method that ran, and the job is left as it was", async () => {
  const job = {
    portfolio: mixedBook,
    levels: [0.999, 0.9],
    thresholds: [9, 2],
    scenarios: 5000,
    contributions: true,
  };
  const before = structuredClone(job);
  const result = await analyze(job);
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  expect(result).toMatchObject({ formatVersion: 1, method: "importance-sampling", exposure: 163 });
  expect(job).toEqual(before);
});
