import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";

const portfolio = [1, 2].map((ead) => ({ count: 5, ead, pd: 0.05, lgd: 0.5, rho: 0.2 }));
const job = { portfolio, levels: [0.9], contributions: true };

function cancelled() {
  const controller = new AbortController();
  return analyze(job, { signal: controller.signal, onProgress: () => controller.abort() });
}

const failing = async () => {
  throw new Error("The cluster is down.");
};

const MISHAPS = {
  "bad input": () => analyze({ ...job, portfolio: [{ ...portfolio[0], pd: 2 }] }),
  "a limit": () => analyze(job, { limits: { seconds: 1e-9 } }),
  "a cancellation": cancelled,
  "a failed executor": () => analyze(job, { executor: { concurrency: 1, prepare: failing } }),
  "a listener that throws": () => analyze(job, { onProgress: () => JSON.parse("{") }),
};

test.each(Object.entries(MISHAPS))("after %s, a job gives what it gave before", async (_, mishap) => {
  const before = await analyze(job);
  await expect(mishap()).rejects.toThrow();
  expect(await analyze(job)).toEqual(before);
});

test("1,000 jobs, some of which end badly, leave nothing behind", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const { signal } = new AbortController();
  const mishaps = Object.values(MISHAPS);
  async function heldAfter(jobs: number): Promise<number> {
    for (let seed = 0; seed < jobs; seed++) {
      if (seed % 2) await mishaps[seed % mishaps.length]().catch(() => {});
      else
        await analyze(
          { ...job, seed, ...(seed % 20 === 0 && { method: "monte-carlo", scenarios: 100 }) },
          { signal, limits: { seconds: 600 } },
        );
    }
    for (let pass = 0; pass < 2; pass++) await new Promise((resolve) => setTimeout(resolve, 10, collect()));
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  }
  const warm = await heldAfter(60);
  // One instance has at least 64 kB, so keeping one job's in ten would pass this.
  expect((await heldAfter(1000)) - warm).toBeLessThan(3e6);
});
