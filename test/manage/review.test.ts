import { describe, expect, it } from "vitest";
import { job as grades, settings } from "../../examples/wehrspohn-book.mjs";
import { reviewBook, trancheLoss } from "../../src/manage/index.js";
import { meanExcess } from "../../src/manage/tranche.js";
import { exactLosses } from "../support/exact.js";
import { expectCovered, INLINE, lumpy } from "./books.js";

const job = { portfolio: lumpy, levels: [0.999], method: "convolution" } as const;
const exact = exactLosses({ portfolio: lumpy, contributions: { by: "desk" } });

describe("a review", () => {
  it("reproduces Wehrspohn's ten grades", async () => {
    const { segments, rarocLimits } = await reviewBook(grades as never, settings, INLINE);
    expect(segments[7].riskShare).toBeCloseTo(0.3562, 4);
    expect(segments[7].exposureShare).toBeCloseTo(0.1301, 4);
    expect(segments[0].riskShare).toBeCloseTo(0.006, 3);
    expect(rarocLimits).toEqual({ target: expect.closeTo(0.165, 12), stopLoss: 0, destruction: -0.085 });
    expect(segments.map(({ rarocClass }) => rarocClass)).toEqual([
      ...Array(7).fill("meets-target"),
      ...["below-target", "below-stop-loss", "destroys-value"],
    ]);
    expect(segments.flatMap(({ id, breaches }) => breaches.map((limit) => `${id} ${limit}`))).toEqual([
      "1 exposure",
      "5 exposure",
      "8 riskShare",
      "10 riskPerExposure",
    ]);
  });

  it.each(["expected-shortfall", "matched-shortfall"] as const)("allocates by %s", async (allocation) => {
    const review = await reviewBook(job, { by: "desk", allocation }, INLINE);
    const level = review.matchedLevel ?? 0.999;
    const measure = allocation === "matched-shortfall" ? "valueAtRisk" : "expectedShortfall";
    expect(review.risk).toBeCloseTo(exact.risk(0.999)[measure], 3);
    expect(exact.risk(level).expectedShortfall).toBeCloseTo(review.risk, 3);
    exact.contributions(level).forEach(({ expectedShortfall, expectedLoss }, place) => {
      expect(review.segments[place].capital).toBeCloseTo(expectedShortfall - expectedLoss, 2);
    });
  });

  it("counts pools and obligors in the Herfindahl index", async () => {
    const { herfindahl } = await reviewBook(job, { by: "desk" }, INLINE);
    expect(herfindahl.obligors).toBeCloseTo((1600 + 60 + 121 + 4 * 49 + 4) / 141 ** 2, 12);
    expect(herfindahl.exposure).toBeCloseTo((46 ** 2 + 60 ** 2 + 35 ** 2) / 141 ** 2, 12);
  });

  it("gives no RAROC without capital, and refuses an empty return", async () => {
    const portfolio = lumpy.map((row) => ({ ...row, return: 0.01 }));
    const { segments, expectedProfit } = await reviewBook({ ...job, portfolio }, {}, INLINE);
    expect(expectedProfit).toBeCloseTo(1.41, 12);
    expect(segments[5]).not.toHaveProperty("raroc");
    await expect(reviewBook({ portfolio: [portfolio[0], lumpy[1]] })).rejects.toThrow(
      /row 2.*return is empty/,
    );
  });

  it("refuses to match a VaR that no ES is as low as", async () => {
    const rare = { ...job, portfolio: [lumpy[0]], levels: [0.99] };
    await expect(reviewBook(rare, { allocation: "matched-shortfall" })).rejects.toThrow(/no level/);
  });
});

describe("a tranche's expected loss", () => {
  const truth = (from: number, to = Infinity) =>
    exact.masses.reduce((sum, mass, loss) => sum + mass * Math.max(Math.min(loss, to) - from, 0), 0);

  it.each([[0], [1, 10], [10, 30.5], [45], [200]])("is exact by convolution from %d", async (...ends) => {
    const [attachment, detachment] = ends;
    const { expectedLoss, probability } = await trancheLoss(job, { attachment, detachment }, INLINE);
    expect(Math.abs(expectedLoss - truth(attachment, detachment))).toBeLessThanOrEqual(1e-4 * expectedLoss);
    expect(probability).toBeCloseTo(exact.above(attachment), 5);
  });

  it.each([-0.001, 0.001])("does not depend on a level that is off by %d, among atoms", (error) => {
    const level = 1 - exact.above(10.5) + error;
    const risk = { ...exact.risk(level), level } as never;
    const { value } = meanExcess(risk, { loss: 10.5, probability: exact.above(10.5) });
    expect(value).toBeCloseTo(truth(10.5), 10);
  });

  it("has an interval when simulated", async () => {
    const found = await trancheLoss(
      { portfolio: lumpy, scenarios: 20_000 },
      { attachment: 10, detachment: 45 },
      INLINE,
    );
    expectCovered(found, "expectedLoss", truth(10, 45));
  });
});
