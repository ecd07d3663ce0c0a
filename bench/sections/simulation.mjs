import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as current from "credit-tail";
import { makeBook, toCsv } from "../books.mjs";
import { median } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";

export const title = "Simulated contributions, and a tiny book";

const SEEDS = 3;
const CREDITED = { method: "importance-sampling", levels: [0.999], contributions: true };
const MEASURES = { ES: "expectedShortfall", VaR: "valueAtRisk", SD: "standardDeviation" };

const JOBS = [
  ["global", 10_000, "ES to 0.1%", { ...CREDITED, tolerance: 0.001 }],
  ["scored", 10_000, "ES to 0.1%", { ...CREDITED, tolerance: 0.001 }],
  ["scored", 5_000, "Beta LGD, loading 0.4", CREDITED, { type: "index", loading: 0.4 }],
  ["scored", 10, "Monte Carlo, 3,000,000 scenarios", { method: "monte-carlo", scenarios: 3e6 }],
];

const halfWidthOf = (rows, measure) =>
  median(rows.map(({ [measure]: value, [`${measure}Interval`]: [low, high] }) => (high - low) / 2 / value));

async function timeOnce({ analyze, readPortfolio }, rows, job) {
  const portfolio = await readPortfolio(new TextEncoder().encode(toCsv(rows)));
  const start = process.cpuUsage();
  const { contributions } = await analyze({ ...job, portfolio }, { threads: 1 });
  const { user, system } = process.cpuUsage(start);
  return { milliseconds: (user + system) / 1000, rows: contributions?.rows };
}

export async function run({ baseline }) {
  const other = baseline && (await import(pathToFileURL(join(resolve(baseline), "dist/node/index.js"))));
  const versions = { "This version": current, ...(other && { Baseline: other }) };
  console.log(
    `Processor time of a warm call, and the median row's half-width; the median of ${SEEDS} seeds.`,
  );
  const table = [];
  for (const [kind, obligors, asked, settings, lgd] of JOBS) {
    const { portfolio, model } = makeBook(kind, obligors);
    const rows = lgd ? portfolio.map((row) => ({ ...row, lgdSd: 0.2 })) : portfolio;
    const runs = Object.values(versions).map(() => []);
    // The versions take turns, and the first turn only warms them.
    for (let seed = 0; seed <= SEEDS; seed++) {
      for (const [place, version] of Object.values(versions).entries()) {
        const timed = await timeOnce(version, rows, { ...settings, model: { ...model, lgd }, seed });
        if (seed > 0) runs[place].push(timed);
      }
    }
    const times = runs.map((own) => median(own.map(({ milliseconds }) => milliseconds)));
    const percentOf = (own, measure) =>
      settings.contributions
        ? `${figure(100 * median(own.map(({ rows }) => halfWidthOf(rows, measure))))}%`
        : "";
    table.push(
      ...Object.keys(versions).map((name, place) => ({
        Book: `${kind} ${count(obligors)}`,
        Job: asked,
        Version: name,
        ms: figure(times[place]),
        "Times as long": figure(times[place] / times[0]),
        ...Object.fromEntries(
          Object.entries(MEASURES).map(([label, measure]) => [label, percentOf(runs[place], measure)]),
        ),
      })),
    );
  }
  printTable(table);
}
