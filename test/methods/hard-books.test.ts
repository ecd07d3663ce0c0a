import { test } from "vitest";
import { loan } from "../support/books.js";
import { analyzeSoundly, expectExact, expectWithinError } from "../support/checks.js";
import { exactLosses } from "../support/exact.js";

const simulate = (job) => analyzeSoundly({ ...job, method: "importance-sampling" });
const twoFactors = (correlation) => ({ factors: { names: ["a", "b"], correlation } });

test("a rare sector that opposes the rest is counted in the ES", async () => {
  const portfolio = [
    loan({ count: 100, pd: 0.05, factor: "a" }),
    loan({ count: 1000, pd: 2e-5, rho: 0.8, factor: "b" }),
  ];
  const job = { portfolio, model: twoFactors(-1), levels: [0.999], scenarios: 81_920 };
  expectExact(await simulate(job), exactLosses(job, { step: 0.25 }));
});

test("a rare, independent sector is counted in the tail", async () => {
  const rare = loan({ count: 1000, pd: 2e-6, rho: 0.95, factor: "b" });
  const portfolio = [loan({ count: 200, rho: 0.15, factor: "a" }), rare];
  const { tail } = await simulate({
    portfolio,
    model: twoFactors(0),
    levels: [0.999],
    thresholds: [150],
  });
  // The other sector loses 2 on average, and passes 150 alone with a probability of 5e-14.
  const truth = exactLosses({ portfolio: [rare] }, { step: 0.1 }).above(148);
  expectWithinError(tail[0], "probability", truth, { precision: 0.1, slack: 0.01 * truth });
});

test("atoms that are close beside their size are told apart", async () => {
  const job = { portfolio: [loan(), loan({ ead: 1e4, pd: 0.002 })], levels: [0.999] };
  const { risk } = await simulate(job);
  const truth = exactLosses(job).risk(0.999).expectedShortfall;
  expectWithinError(risk[0], "expectedShortfall", truth, { precision: 0.01 });
});

test("the ES interval holds when the last replicate is short", async () => {
  const job = { portfolio: [loan({ count: 1e9 })], levels: [0.999] };
  const [whole] = (await simulate({ ...job, scenarios: 1 << 20, seed: 0 })).risk;
  for (let seed = 1; seed <= 10; seed++) {
    const { risk } = await simulate({ ...job, scenarios: 10_000, seed });
    expectWithinError(risk[0], "expectedShortfall", whole.expectedShortfall, { precision: 0.001 });
  }
});
