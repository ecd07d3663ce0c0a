import { expect, test } from "vitest";
import { solve } from "../../../src/methods/solve.js";
import { tablesOf } from "../../../src/methods/tables/tables.js";
import { spread } from "../../support/books.js";
import { MEASURES } from "../../support/checks.js";
import { exactLosses } from "../../support/exact.js";
import { migration } from "../../support/migration.js";
import { planeBook, sectorBook } from "../../support/sector-books.js";
import { withProblem } from "./problem.js";

const fromTables = (job) =>
  withProblem(job, async (problem) => {
    expect(await tablesOf(problem)).toBeDefined();
    return solve(job.method.type ?? job.method, problem);
  });

/** The job's result from tables, and from the loops over obligors that they replace. Simulation stands for slow loops. */
const bothWays = async (job, other = job.method) => [
  await fromTables(job),
  await withProblem({ ...job, method: job.method.type ? job.method : other }, (problem) =>
    solve(other, { ...problem, avoidsTables: true }),
  ),
];

/** Two estimates differ by at most 4.5 standard errors, and `slack` of `scale`. */
function expectAlike(a, b, key, slack, scale = b[key]) {
  const errors = [a, b].map(({ [`${key}Interval`]: [low, high] = [0, 0] }) => (high - low) / (2 * 1.96));
  expect(Math.abs(a[key] - b[key]), key).toBeLessThanOrEqual(4.5 * Math.hypot(...errors) + slack * scale);
}

test("the inversion from tables gives the exact ES and contributions of a book with a giant", async () => {
  const job = { ...planeBook(), method: "laplace-inversion", levels: [0.999], contributions: { by: "size" } };
  const exact = exactLosses(job, { step: 0.45 });
  const result = await fromTables(job);
  expect(result.standardDeviation / exact.standardDeviation).toBeCloseTo(1, 5);
  expect(result.risk[0].expectedShortfall / exact.risk(0.999).expectedShortfall).toBeCloseTo(1, 4);
  expect(Math.abs(result.risk[0].valueAtRisk - exact.risk(0.999).valueAtRisk)).toBeLessThanOrEqual(0.6);
  exact.contributions(0.999).forEach((truth, group) => {
    const row = result.contributions.rows[group];
    expect(row.standardDeviation / truth.standardDeviation).toBeCloseTo(1, 4);
    expect(row.expectedShortfall / truth.expectedShortfall).toBeCloseTo(1, 3);
    expect(row.valueAtRisk / truth.valueAtRisk).toBeCloseTo(1, 2);
  });
});

const BETA = { type: "index", distribution: "beta" };
const MIXTURE = { type: "normal-mixture", weights: [0.9, 0.1], variances: [1, 3] };
const random = () => ({ lgdSd: 0.02 });
const MODELS = {
  pools: [(index) => ({ count: index % 5 === 0 ? 30 : 1 }), {}],
  "Student t": [undefined, { dependence: { type: "student-t", df: 8 } }],
  "a normal mixture": [undefined, { dependence: MIXTURE }],
  "a random LGD": [random, { lgd: { ...BETA, loading: 0 } }],
  "an LGD that follows the index": [random, { lgd: { ...BETA, loading: 0.5 } }],
  "an LGD with a factor of its own": [random, { lgd: { ...BETA, loading: 0.5, factorCorrelation: 0.6 } }],
  migration: [(index) => ({ pd: undefined, rating: "ABC"[index % 3] }), { migration }],
};

const jobOf = (name, method) => {
  const [fieldsOf, model] = MODELS[name];
  const book = sectorBook(204, (index) => ({ ead: 20 ** spread(index, 2, 0, 1), ...fieldsOf?.(index) }));
  return { ...book, model: { ...book.model, ...model }, method, levels: [0.99], tolerance: 0.01 };
};

test.each([
  ...Object.keys(MODELS).map((name) => [name, name.endsWith("its own") ? "asymptotic" : "laplace-inversion"]),
  ["Student t", "asymptotic"],
])("with %s, %s gives the same figures and contributions from tables", async (name, method) => {
  const [tabulated, direct] = await bothWays(
    { ...jobOf(name, method), contributions: { by: "factor" } },
    method === "asymptotic" ? method : "importance-sampling",
  );
  expectAlike(tabulated, direct, "standardDeviation", 1e-4);
  for (const key of ["valueAtRisk", "expectedShortfall"])
    expectAlike(tabulated.risk[0], direct.risk[0], key, 1e-3);
  tabulated.contributions.rows.forEach((row, group) => {
    for (const key of MEASURES) expectAlike(row, direct.contributions.rows[group], key, 1e-3);
  });
});

test.each(["saddlepoint", "large-deviations"])(
  "on a grid of states, %s is the same from tables",
  async (method) => {
    const [tabulated, direct] = await bothWays({ ...planeBook(), method, levels: [0.99, 0.9999] });
    tabulated.risk.forEach((risk, index) => {
      expect(risk.expectedShortfallInterval).toBeUndefined();
      expectAlike(risk, direct.risk[index], "valueAtRisk", 2e-3);
      expectAlike(risk, direct.risk[index], "expectedShortfall", 1e-3);
    });
  },
);

test.each(["hermite", "martin-thompson"])(
  "on a grid of states, the saddlepoint's %s contributions are the same by projection",
  async (allocation) => {
    // Most of these loans are too small to be visited in each state.
    const book = planeBook((index) => (index > 20 ? { ead: spread(index, 2, 0.3, 3) } : {}));
    const method = { type: "saddlepoint", allocation };
    const job = { ...book, method, levels: [0.999], contributions: true };
    const [tabulated, direct] = await bothWays(job, "saddlepoint");
    tabulated.contributions.rows.forEach((row, group) => {
      // The two have different knots. The method itself misses a large loan's contribution to this VaR by 3%.
      expectAlike(row, direct.contributions.rows[group], "valueAtRisk", 0.025);
      expectAlike(row, direct.contributions.rows[group], "expectedShortfall", 0.005);
    });
  },
);

test.each(["a normal mixture", "migration"])("with %s, saddlepoint is the same from tables", async (name) => {
  const [tabulated, direct] = await bothWays(jobOf(name, "saddlepoint"));
  for (const key of ["valueAtRisk", "expectedShortfall"])
    expectAlike(tabulated.risk[0], direct.risk[0], key, 2e-3);
});

test.each([
  ["few names", sectorBook(100)],
  ["a rho near 1", sectorBook(300, (index) => (index === 7 ? { rho: 0.99999 } : {}))],
  [
    "several periods",
    { ...sectorBook(300), model: { ...sectorBook(0).model, horizon: { years: 2, periods: 2 } } },
  ],
])("a book with %s gets no tables", async (_name, job) => {
  expect(await withProblem(job, tablesOf)).toBeUndefined();
});
