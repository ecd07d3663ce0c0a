import { expect, test } from "vitest";
import { chooseMethod } from "../../../src/methods/choose.js";
import { boundedTail } from "../../../src/methods/laplace-inversion/laplace-inversion.js";
import { saddlepointKernel, USUAL_OPTIONS } from "../../../src/methods/saddlepoint/kernel.js";
import { QuantileSearch } from "../../../src/methods/saddlepoint/search.js";
import { solve } from "../../../src/methods/solve.js";
import { tablesOf } from "../../../src/methods/tables/tables.js";
import { TooCoarse } from "../../../src/methods/too-coarse.js";
import { sectorBook } from "../../support/sector-books.js";
import { withProblem } from "./problem.js";

const job = { ...sectorBook(600, (index) => ({ ead: 1 + index / 600 })), levels: [0.999] };
const halfWidth = ([low, high]) => (high - low) / 2;

test("with the tail's edge made flat, 4,096 states give an ES to 0.1%", () =>
  withProblem({ ...sectorBook(2000), levels: [0.999], tolerance: 0.001 }, async (problem) => {
    let states;
    const { risk } = await boundedTail(problem, ({ integrator }) => (states = integrator.nodes));
    expect(states).toBeLessThanOrEqual(4096);
    expect(halfWidth(risk[0].expectedShortfallInterval)).toBeLessThanOrEqual(
      0.001 * risk[0].expectedShortfall,
    );
  }));

test("a rare sector whose losses begin beyond the level keeps a shift of its own", async () => {
  const book = sectorBook(600, (index) =>
    index % 6 === 0 ? { ead: 1000 + index / 6, pd: 1e-4, rho: 0.5 } : {},
  );
  const { factors } = book.model;
  const correlation = factors.correlation.map((row) => row.map((value) => Math.max(value, 0.65)));
  const rare = { ...book, model: { factors: { ...factors, correlation } }, levels: [0.99] };
  const tables = await withProblem(rare, tablesOf);
  expect(tables).toHaveProperty("edge", undefined);
});

test("under Student t, auto takes the tables only for contributions", async () => {
  const heavy = {
    ...job,
    model: { ...job.model, dependence: { type: "student-t", df: 6 } },
    tolerance: 0.001,
  };
  expect(await withProblem(heavy, chooseMethod)).toBe("importance-sampling");
  expect(await withProblem({ ...heavy, contributions: true }, chooseMethod)).toBe("laplace-inversion");
});

/** The saddlepoint's figures, if finer tables made every tail and excess `factor` times as large. */
const withFinerTables = (factor: number) =>
  withProblem({ ...job, method: "saddlepoint", tolerance: 0.02 }, async (problem) => {
    const kernel = await saddlepointKernel(problem, USUAL_OPTIONS);
    const decode = ({ sums }) => ({ sums: sums.map((sum) => factor * sum) });
    const search = new QuantileSearch(problem, { ...kernel, finerTails: { ...kernel.tails, decode } }, 50);
    await search.locate(job.levels);
    await search.refine(job.levels);
    return search.estimate().risk[0];
  });

test("the saddlepoint's intervals take in what finer tables would change, and too much of that ends the run", async () => {
  const [plain, off] = [await withFinerTables(1), await withFinerTables(1.01)];
  const widening = (key) => halfWidth(off[`${key}Interval`]) - halfWidth(plain[`${key}Interval`]);
  expect(widening("expectedShortfall") / (plain.expectedShortfall - plain.valueAtRisk)).toBeCloseTo(0.02, 3);
  expect(widening("valueAtRisk")).toBeGreaterThan(0);
  await expect(withFinerTables(1.1)).rejects.toThrow(TooCoarse);
});

test("the asymptotic method's intervals take in the error of the interpolated means", async () => {
  const run = (error: number) =>
    withProblem({ ...job, method: "asymptotic", tolerance: 0.05 }, async (problem) => {
      (await tablesOf(problem)).error = error;
      const { risk, ...rest } = await solve("asymptotic", problem);
      return { ...rest, ...risk[0] };
    });
  const [plain, off] = [await run(0), await run(0.01)];
  for (const key of ["standardDeviation", "valueAtRisk", "expectedShortfall"]) {
    const widening = halfWidth(off[`${key}Interval`]) - halfWidth(plain[`${key}Interval`]);
    expect(widening / plain[key], key).toBeCloseTo(0.01, 5);
  }
});
