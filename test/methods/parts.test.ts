import { describe, expect, it } from "vitest";
import { checkJob } from "../../src/job/check.js";
import type { Job, Row } from "../../src/job/job.js";
import { poseProblem } from "../../src/methods/problem.js";
import { FOLDS, simulateParts } from "../../src/methods/simulation/parts.js";
import { Runner } from "../../src/run/runner.js";
import { enumerate } from "../support/contagion.js";
import { web } from "../support/contagious-books.js";
import { matrix, migration, ratings, values } from "../support/migration.js";

const rows: Row[] = [
  { ead: 300, pd: 0.02, lgd: 0.5, rho: 0.2, obligor: "giant" },
  { ead: 100, pd: 0.02, lgd: 0.3, rho: 0.2, obligor: "giant" },
  { ead: 1, pd: 0.03, lgd: 0.4, rho: 0.1, count: 20 },
  { ead: 0.01, pd: 0.05, lgd: 0.6, rho: 0.1, count: 100_000 },
  { ead: 5, pd: 1, lgd: 0.5, rho: 0.1 },
  { ead: 5, pd: 0, lgd: 0.5, rho: 0.1 },
  ...[1, 2, 3, 4].map((ead) => ({ ead, pd: 0.04, lgd: 0.45, rho: 0.15 })),
];
const random = rows.map((row, place) => (place === 1 ? row : { ...row, lgdSd: 0.2 }));
const meansOf = (book: Row[]) => book.map(({ ead, pd, lgd, count }) => ead * pd! * lgd * (count ?? 1));
const plainMeans = meansOf(rows);

const halved = (row: Row) => ({ ...row, ead: 2 * row.ead, lgd: row.lgd / 2, lgdSd: 0.1 });
const dense = Array.from({ length: 40 }, (_, place) => halved({ ead: 1 + place / 40, pd: 0.7, lgd: 1 }));
const sectors = (book: Row[], defaults: "poisson" | "bernoulli"): Job => ({
  portfolio: book.map((row) => ({ ...row, steel: row.pd === 1 ? 0 : 0.5 })),
  model: { dependence: { type: "credit-risk-plus", variances: { steel: 0.5 }, defaults } },
});
const linked = web();
const linkedMeans = enumerate(linked)
  .contributions(0.99)
  .map(({ expectedLoss }) => expectedLoss);

const bonds = [
  { rating: "B", ead: 300, obligor: "giant" },
  { rating: "B", ead: 50, obligor: "giant" },
  { rating: "A", ead: 2, count: 5 },
  { rating: "C", ead: 0.5, count: 500 },
  { rating: "D", ead: 4, count: 2 },
].map((row) => ({ ...row, lgd: 0.6, rho: 0.2 }));
const bondMeans = bonds.map(({ rating, ead, count = 1 }) => {
  const worth = (to: string) => values[to] ?? 0.4;
  const chances = matrix[ratings.indexOf(rating)];
  const mean = chances?.reduce((sum, chance, to) => sum + chance * worth(ratings[to]), 0) ?? 0.4;
  return count * ead * ((values[rating] ?? 1) - mean);
});
const staggered = [
  { ead: 10, maturity: 1, obligor: "x" },
  { ead: 4, obligor: "x" },
  { ead: 1, count: 200 },
].map((row) => ({ ...row, pd: 0.05, lgd: 0.5, rho: 0.2 }));

const JOBS: [string, Job, number[]][] = [
  ["constant LGD", { portfolio: rows }, plainMeans],
  ["plain Monte Carlo", { portfolio: rows, method: "monte-carlo" }, plainMeans],
  ["random LGD", { portfolio: random.map((row) => (row.count === 1e5 ? rows[3] : row)) }, plainMeans],
  ["Poisson defaults", sectors(dense, "poisson"), meansOf(dense)],
  ["Bernoulli defaults under CreditRisk+", sectors(rows.slice(2), "bernoulli"), meansOf(rows.slice(2))],
  ["contagion", linked, linkedMeans],
  ["contagion with random LGD", { ...linked, portfolio: linked.portfolio.map(halved) }, linkedMeans],
  ["migration", { portfolio: bonds, model: { migration } }, bondMeans],
  [
    "migration with random LGD",
    { portfolio: bonds.map((row) => ({ ...row, lgdSd: 0.2 })), model: { migration } },
    bondMeans,
  ],
  [
    "two periods",
    { portfolio: staggered, model: { horizon: { years: 2, periods: 2 } } },
    [0.05 * 5, 0.0975 * 2, 0.0975 * 100],
  ],
];

describe("a scenario's parts", () => {
  it.each(JOBS)("add up to its loss and have the exact means: %s", async (_, job, means) => {
    const runner = new Runner({ threads: 1 });
    const problem = await poseProblem(checkJob({ ...job, contributions: true }), runner);
    const sums = means.map(() => new Float64Array(FOLDS));
    let worst = 0;
    let count = 0;
    await simulateParts(
      problem,
      { scenarios: 20_011 },
      ({ losses, weights, starts, groups, amounts }, fold) => {
        count += losses.length;
        losses.forEach((loss, s) => {
          for (let k = starts[s]; k < starts[s + 1]; k++) {
            loss -= amounts[k];
            sums[groups[k]][fold] += FOLDS * weights[s] * amounts[k];
          }
          worst = Math.max(worst, Math.abs(loss));
        });
      },
    );
    await runner.close();
    expect(count).toBe(20_011);
    expect(worst).toBeLessThan(1e-9);
    sums.forEach((folds, group) => {
      const mean = folds.reduce((a, b) => a + b) / FOLDS;
      const error = Math.sqrt(folds.reduce((a, b) => a + (b - mean) ** 2, 0) / FOLDS / (FOLDS - 1));
      expect(Math.abs(mean - means[group]), `row ${group + 1}`).toBeLessThanOrEqual(4.5 * error + 1e-9);
    });
  });
});
