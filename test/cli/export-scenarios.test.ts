import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyzeAndExport } from "../../src/cli/export-scenarios.js";
import { analyze } from "../../src/index.js";
import { distinctRows } from "../support/books.js";
import { codesOf } from "../support/checks.js";
import { MODEL_JOBS } from "../support/model-jobs.js";
import { command, scratch, start } from "./command.js";

async function exported(job, options = {}) {
  const path = join(scratch(), "scenarios.csv");
  const analysis = await analyzeAndExport(job, path, { threads: 1, ...options });
  const [header, ...lines] = readFileSync(path, "utf8").trimEnd().split("\n");
  const names = header.split(",");
  const rows = lines.map((line) => line.split(",").map(Number));
  const meanOf = (figure) => rows.reduce((sum, row) => sum + row[0] * figure(row), 0);
  return { analysis, names, rows, meanOf };
}

/** As a validator would: sort by loss, and take the worst `1 - level` of the weight. */
function riskOf(rows: number[][], level: number) {
  let [left, moment] = [1 - level, 0];
  for (const [weight, loss] of rows.toSorted((a, b) => b[1] - a[1])) {
    moment += Math.min(weight, left) * loss;
    if ((left -= weight) < -1e-14) return { valueAtRisk: loss, expectedShortfall: moment / (1 - level) };
  }
}

function expectOwnScenarios({ analysis, names, rows, meanOf }) {
  expect(rows).toHaveLength(analysis.scenarios);
  const variance = meanOf(([, loss]) => (loss - analysis.expectedLoss) ** 2);
  expect(Math.sqrt(variance) / analysis.standardDeviation).toBeCloseTo(1, 10);
  for (const { level, valueAtRisk, expectedShortfall } of analysis.risk) {
    // The result reads them from bins, each 1/2048 of a loss wide.
    const own = riskOf(rows, level);
    expect(Math.abs(own.valueAtRisk - valueAtRisk)).toBeLessThanOrEqual(valueAtRisk / 2048);
    expect(Math.abs(own.expectedShortfall - expectedShortfall)).toBeLessThanOrEqual(valueAtRisk / 2048);
  }
  for (const { by } of analysis.breakdowns ?? []) {
    const places = [...names.keys()].filter((place) => names[place].startsWith(`${by}=`));
    const gaps = rows.map((row) => Math.abs(places.reduce((rest, place) => rest - row[place], row[1])));
    expect(gaps.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-9);
  }
}

test.each(Object.entries(MODEL_JOBS))("the file holds the result's own scenarios: %s", async (_, job) => {
  const contributions = { by: ["id", "ead"] };
  expectOwnScenarios(await exported({ ...job, levels: [0.99], scenarios: 1024, contributions }));
});

test("so it does where scenarios share a state and its random LGDs", async () => {
  const portfolio = distinctRows(100, (i) => ({ lgd: 0.5, lgdSd: 0.2, ...(i < 3 && { ead: 60 }) }));
  const job = { portfolio, levels: [0.99], tolerance: 0.004, contributions: { by: ["size"] } };
  const found = await exported(job);
  expect(found.rows[1][2], "a shared state").toBe(found.rows[0][2]);
  expectOwnScenarios(found);
  const { provenance, risk } = await analyze({ ...job, method: "importance-sampling" });
  expect(found.analysis).toMatchObject({ provenance, risk });
});

test("so it does over several rounds and uneven replicates, alike on two threads", async () => {
  const job = { portfolio: distinctRows(20), levels: [0.9] };
  const rounds = await exported({ ...job, method: "monte-carlo", tolerance: 0.018 });
  expect(rounds.analysis.scenarios, "more than the first round").toBeGreaterThan(20_000);
  expectOwnScenarios(rounds);
  const uneven = await exported({ ...job, scenarios: 3001 });
  expectOwnScenarios(uneven);
  expect((await exported({ ...job, scenarios: 3001 }, { threads: 2 })).rows).toEqual(uneven.rows);
});

test("the columns of the state have the model's laws, and a bad factor goes with a loss", async () => {
  const plain = { method: "monte-carlo", scenarios: 4000, levels: [0.9] };
  const error = 4 / Math.sqrt(plain.scenarios);
  const gaussian = await exported({ ...MODEL_JOBS["Gaussian factors"], ...plain });
  expect(gaussian.names).toEqual(["weight", "loss", "a", "b"]);
  expect(Math.abs(gaussian.meanOf(([, , a, b]) => a * b) - 0.5)).toBeLessThan(error * Math.sqrt(1.25));
  expect(gaussian.meanOf(([, loss, a]) => loss * a)).toBeLessThan(0);

  const sectors = await exported({ ...MODEL_JOBS["CreditRisk+, Poisson"], ...plain });
  expect(Math.abs(sectors.meanOf(([, , north]) => north) - 1)).toBeLessThan(error * Math.sqrt(0.5));
  expect(sectors.meanOf(([, loss, north]) => loss * (north - 1))).toBeGreaterThan(0);

  const regimes = await exported({ ...MODEL_JOBS["Several periods with a normal mixture"], ...plain });
  expect(regimes.names.slice(4)).toEqual(["common (period 2)", "mixing variable (period 2)"]);
  expect(Math.abs(regimes.meanOf((row) => Number(row[5] > 2)) - 0.1)).toBeLessThan(error * 0.3);
});

test("a large book's rows get columns only if the job names them", async () => {
  const job = { portfolio: distinctRows(1001), method: "monte-carlo", scenarios: 64, levels: [0.5] };
  const { analysis, names } = await exported({ ...job, contributions: true });
  expect(names).toHaveLength(3);
  expect(codesOf(analysis)).toContain("input-ignored");
  expect((await exported({ ...job, contributions: { by: "id" } })).names).toHaveLength(1004);
});

test("a cancelled export leaves no file", async () => {
  const folder = scratch();
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "exporting" && controller.abort();
  const job = { portfolio: distinctRows(10), scenarios: 4096 };
  const options = { threads: 1, signal: controller.signal, onProgress };
  await expect(analyzeAndExport(job, join(folder, "s.csv"), options)).rejects.toThrow(/abort/);
  expect(readdirSync(folder)).toEqual([]);
});

test("the flag makes auto simulate, and refuses a method that draws nothing or a file that is taken", async () => {
  const cwd = scratch({ "book.csv": "ead,pd,lgd,rho,desk\n1,0.1,1,0.2,x\n2,0.1,1,0.2,y\n" });
  const run = (flags: string) =>
    start(process.execPath, [command, ...`analyze book.csv ${flags}`.split(" ")], { cwd }).ended;
  const [done, ...refused] = await Promise.all(
    ["s.csv --by desk --tolerance 0.1", "t.csv --method convolution", "book.csv", "t.csv --out t.csv"].map(
      (flags) => run(`--export-scenarios ${flags}`),
    ),
  );
  expect(done.stdout).toContain("Method: importance-sampling");
  expect(readFileSync(join(cwd, "s.csv"), "utf8")).toMatch(/^weight,loss,common,desk=x,desk=y\n/);
  expect(refused.map(({ status }) => status)).toEqual([2, 2, 2]);
  expect(readdirSync(cwd)).toEqual(["book.csv", "s.csv"]);
});
