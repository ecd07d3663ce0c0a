// What must hold under every model, on random mixes of them.
import { describe, expect, it } from "vitest";
import { analyze, CreditTailError } from "../../src/index.js";
import { capitalBridge, reverseStress, stressTest } from "../../src/manage/index.js";
import { exactLosses } from "../support/exact.js";
import { randomJobs } from "../support/random-jobs.js";
import { INLINE, lumpy } from "./books.js";

const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
const widthOf = ([low, high] = [0, 0]) => high - low;

/** Within about four standard errors of their difference. */
function expectAlike(one, other, key: string): void {
  const slack = Math.hypot(widthOf(one[`${key}Interval`]), widthOf(other[`${key}Interval`]));
  expect(Math.abs(one[key] - other[key]), key).toBeLessThanOrEqual(slack + 1e-6 * Math.abs(one[key]) + 1e-12);
}

function expectFinite(result: object): void {
  JSON.stringify(result, (key, value) => {
    if (typeof value === "number") expect(Number.isFinite(value), key).toBe(true);
    return value;
  });
}

const refusal = (error: unknown) => void expect(error).toBeInstanceOf(CreditTailError);

const jobs = await Promise.all(
  (await randomJobs(12, 19)).map(async (drawn, place) => {
    const job = { ...drawn, contributions: { by: "obligor" }, downturnLgd: false, scenarios: 4000 };
    return { place, job, base: await analyze(job, INLINE).catch(refusal) };
  }),
);

describe.each(jobs.filter(({ base }) => base))("random job $place", ({ job, base }) => {
  const { factors, dependence } = job.model;
  const isSectors = dependence.type === "credit-risk-plus";

  it("takes a shock to every segment as one to the whole book", async () => {
    const shock = { pd: 1.5, lgd: 1.1, ead: 2 };
    const each = base.contributions.rows.map(({ id }) => ({ by: "obligor", on: id, ...shock }));
    const stresses = [
      { id: "whole", shocks: [shock] },
      { id: "each", shocks: each },
    ];
    const { stressed } = await stressTest(job, stresses, INLINE);
    expectAlike(stressed[0], stressed[1], "expectedLoss");
    expectAlike(stressed[0].risk[0], stressed[1].risk[0], "expectedShortfall");
  });

  it.skipIf(isSectors)("has a stressed expected loss that its periods and rows add up to", async () => {
    const stress = { id: "slump", factors: { [factors ? "north" : "common"]: -2 } };
    const [result] = (await stressTest(job, [stress], INLINE)).stressed;
    expectFinite(result);
    for (const parts of [result.contributions.rows, result.periods ?? [result]])
      expect(total(parts.map((part) => part.expectedLoss))).toBeCloseTo(result.expectedLoss, 7);
    expect(result.warnings.map(({ code }) => code)).not.toContain("unseen-losses");
  });

  it("has the same chance of a loss in a reverse stress", async () => {
    const loss = (base.expectedLoss + base.risk[0].valueAtRisk) / 2;
    const [point] = (await analyze({ ...job, thresholds: [loss] }, INLINE)).tail;
    const result = await reverseStress(job, { loss }, INLINE).catch(refusal);
    if (!result) return expect(point.probability).toBe(0);
    expectFinite(result);
    expectAlike(result, point, "probability");
  });

  it("has a bridge whose segments add up", async () => {
    const bridge = await capitalBridge(job, {}, INLINE);
    expectFinite(bridge);
    bridge.steps.forEach(({ change }, step) =>
      expect(total(bridge.segments.map(({ steps }) => steps[step].change))).toBeCloseTo(change, 6),
    );
  });
});

it("the intervals of a reverse stress hold the truth about 95 times in 100", async () => {
  const job = { portfolio: lumpy, contributions: { by: "desk" }, scenarios: 4000 };
  const { above, contributions } = exactLosses(job);
  const truths = [above(30), ...contributions(1 - above(30)).map((row) => row.expectedShortfall)];
  const held = truths.map(() => 0);
  for (let seed = 1; seed <= 100; seed++) {
    const result = await reverseStress({ ...job, seed }, { loss: 30 }, INLINE);
    const intervals = [
      result.probabilityInterval,
      ...result.contributions.rows.map((row) => row.meanLossInterval),
    ];
    intervals.forEach(
      ([low, high], place) => (held[place] += Number(low <= truths[place] && truths[place] <= high)),
    );
  }
  // Three standard errors below 95.
  expect(Math.min(...held)).toBeGreaterThanOrEqual(88);
});
