import { describe, expect, it } from "vitest";
import { reverseStress } from "../../src/manage/index.js";
import { enumerate } from "../support/contagion.js";
import { web } from "../support/contagious-books.js";
import { exactLosses } from "../support/exact.js";
import { given } from "../support/migration.js";
import { mixingOf } from "../support/mixing.js";
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";
import { lineNodes } from "../support/quadrature.js";
import { expectCovered, INLINE, lumpy } from "./books.js";

const reversed = (job, loss: number, by?: string) =>
  reverseStress({ scenarios: 20_000, ...job }, { loss, by }, INLINE);
const total = (values: number[]) => values.reduce((a, b) => a + b);
const expectMean = (mean, meanInterval, truth: number) =>
  expectCovered({ mean, meanInterval }, "mean", truth);
const expectFactor = ({ factors, factorsInterval }, name: string, truth: number) =>
  expectMean(factors[name], factorsInterval[name], truth);

const loan = { ead: 1, pd: 0.001, lgd: 1, rho: 0.3 };
/** Of a Gaussian obligor's index, given its default. */
const indexGivenDefault = ({ pd, rho }) => (-Math.sqrt(rho) * normalDensity(normalQuantile(pd))) / pd;

describe("a reverse stress", () => {
  it.each(["auto", "monte-carlo"])("gives the chance of a loss, and who loses then: %s", async (method) => {
    const job = { portfolio: lumpy, contributions: { by: "desk" }, method, scenarios: 100_000 };
    const { masses, above, contributions } = exactLosses(job);
    const result = await reversed(job, 30);
    expectCovered(result, "probability", above(30));
    expectCovered(
      result,
      "meanLoss",
      total([...masses].map((mass, loss) => (loss > 30 ? mass * loss : 0))) / above(30),
    );
    contributions(1 - above(30)).forEach(({ id, expectedShortfall }, place) => {
      expect(result.contributions.rows[place].id).toBe(id);
      expectCovered(result.contributions.rows[place], "meanLoss", expectedShortfall);
    });
    expect(total(result.contributions.rows.map((row) => row.meanLoss))).toBeCloseTo(result.meanLoss, 9);
  });

  it("meets the tolerance, even far beyond the job's levels", async () => {
    const remote = { ...loan, pd: 1e-8, factor: "steel" };
    const model = { factors: { names: ["steel", "cars"], correlation: 0.6 } };
    const job = { portfolio: [remote], model, scenarios: undefined, tolerance: 0.02 };
    const result = await reversed(job, 0);
    expect(Math.abs(result.probability / remote.pd - 1)).toBeLessThan(2 * job.tolerance);
    expect(result.probabilityInterval[1] / result.probability).toBeLessThan(1.021);
    expectFactor(result, "steel", indexGivenDefault(remote));
    expectFactor(result, "cars", 0.6 * indexGivenDefault(remote));
    expect(result.warnings.map(({ code }) => code)).not.toContain("tolerance-not-met");
  });

  it("gives each period's factor", async () => {
    const model = { horizon: { years: 2, periods: 2, autocorrelation: 0.5 } };
    const { factors, factorsInterval } = await reversed({ portfolio: [{ ...loan, maturity: 1 }], model }, 0);
    [1, 0.5].forEach((share, period) =>
      expectMean(factors.common[period], factorsInterval.common[period], share * indexGivenDefault(loan)),
    );
  });

  it("gives the scale of the t copula's thresholds", async () => {
    const dependence = { type: "student-t", df: 4 } as const;
    const { nodes, quantile } = mixingOf(dependence);
    const threshold = quantile(loan.pd);
    const result = await reversed({ portfolio: [loan], model: { dependence } }, 0);
    const scales = nodes.map(({ scale, weight }) => weight * scale * normalCdf(threshold * scale));
    expectCovered(result, "thresholdScale", total(scales) / loan.pd);
  });

  it("gives a sector of CreditRisk+ as a multiple of its mean", async () => {
    const dependence = { type: "credit-risk-plus", variances: { steel: 1 } };
    const portfolio = [{ ead: 1, pd: 0.01, lgd: 1, count: 100, factor: "steel" }];
    const result = await reversed({ portfolio, model: { dependence } }, 9);
    // The count is geometric, and given k defaults the sector has the mean (k + 1) / 2.
    expectCovered(result, "probability", 0.5 ** 10);
    expectFactor(result, "steel", 6);
  });

  it("follows contagion", async () => {
    const linked = web();
    const { valueAtRisk } = enumerate(linked).risk(0.99);
    expectCovered(await reversed(linked, valueAtRisk), "probability", enumerate(linked).above(valueAtRisk));
  });

  it("gives a loan that lost in no scenario an interval that holds its mean", async () => {
    const safe = { ...loan, ead: 0.01, pd: 1e-9 };
    const { contributions } = await reversed({ portfolio: [loan, safe], method: "monte-carlo" }, 0.5);
    const [own, other] = [loan, safe].map(({ pd, rho }) => given(pd, rho));
    const both = total(lineNodes(0.5, []).map(({ state: [x], weight }) => weight * own(x) * other(x)));
    expect(contributions.rows[1].meanLoss).toBe(0);
    expect(contributions.rows[1].meanLossInterval[1]).toBeGreaterThan((0.01 * both) / loan.pd);
  });

  it.each([
    [{}, 1, /cannot lose more than 1\./],
    [
      { model: { protection: [{ id: "cap", on: 1, attachment: 0.5 }] } },
      0.6,
      /no scenario lost more than 0.6/,
    ],
    [{ method: "convolution" }, 0.5, /has no scenarios/],
    [{}, NaN, /loss is NaN/],
  ])("refuses %j at %f", (job, loss, message) =>
    expect(reversed({ portfolio: [loan], ...job }, loss)).rejects.toThrow(message),
  );
});
