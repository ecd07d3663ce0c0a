import { expect, test } from "vitest";
import { factorsAt, loan } from "../support/books.js";
import { analyzeSoundly, expectWithinError } from "../support/checks.js";

const student = (df) => ({ type: "student-t", df });

// P(L > 0.1), its density, VaR and ES at 99.9%: Wehrspohn's Theorems 5 to 7, integrated by SciPy.
test.each([
  [student(4), 0.2, [0.0267071129, 0.318727873, 0.441808078, 0.532061061]],
  [student(10), 0.001, [0.00501034681, 0.18285549, 0.144620123, 0.171449555]],
  [student(4), 0, [0.0234526475, 0.385217562, 0.28619093, 0.326770566]],
  [
    { type: "normal-mixture", variances: [0.2, 1.8], weights: [0.5, 0.5] },
    0.2,
    [0.0106089958, 0.290057011, 0.195700275, 0.240401636],
  ],
  [{ type: "gaussian" }, 0.2, [0.00416038464, 0.139845625, 0.145525266, 0.181435531]],
])("the granular book under %j with rho %d has its closed form", async (dependence, rho, truths) => {
  const job = { portfolio: [loan({ rho })], model: { dependence }, levels: [0.999], thresholds: [0.1] };
  const { tail, risk, distribution } = await analyzeSoundly({ ...job, method: "asymptotic" });
  const found = [tail[0].probability, tail[0].density, risk[0].valueAtRisk, risk[0].expectedShortfall];
  found.forEach((value, index) => expect(value / truths[index]).toBeCloseTo(1, 5));

  expect(distribution.length).toBeGreaterThan(40);
  const [a, b] = distribution.slice(-10);
  const slope = (a.probability - b.probability) / (b.loss - a.loss);
  expect(slope).toBeLessThan(a.density);
  expect(slope).toBeGreaterThan(b.density);
});

test.each([
  [{ dependence: student(5) }, { pd: 0.7 }],
  [{ factors: factorsAt({ A: 0, B: 1 }) }, { factor: "B" }],
])("under %j, its contributions are those of vast pools", async (model, fields) => {
  const pool = (more) => loan({ count: 1e7, ...(model.factors && { factor: "A" }), ...more });
  const job = {
    portfolio: [pool({ rho: 0.1, ead: 3 }), pool({ pd: 0.03, ...fields })],
    model,
    contributions: true,
  };
  const closed = await analyzeSoundly({ ...job, method: "asymptotic" });
  const simulated = await analyzeSoundly({ ...job, method: "importance-sampling" });
  expect(closed.risk[1].expectedShortfallInterval).toBeUndefined();
  simulated.contributions.rows.forEach((row, index) => {
    for (const measure of ["valueAtRisk", "expectedShortfall"])
      expectWithinError(row, measure, closed.contributions.rows[index][measure], { precision: 0.03 });
  });
});
