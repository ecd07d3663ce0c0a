import { makeBook } from "../books.mjs";
import { medianRuns, timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS, PLAIN_SCENARIOS, writeJob } from "../workbench.mjs";

export const title = "Migration over 8 states, against default mode";

/** Invented, in percent. About one obligor in seven changes its rating in a year. */
const MIGRATION = {
  ratings: ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"],
  matrix: [
    [91, 8, 0.7, 0.15, 0.08, 0.03, 0.01, 0.03],
    [0.8, 90.5, 7.8, 0.6, 0.12, 0.1, 0.03, 0.05],
    [0.1, 2.2, 91, 5.6, 0.7, 0.22, 0.05, 0.13],
    [0.03, 0.3, 5.5, 87.3, 5.2, 1.1, 0.17, 0.4],
    [0.02, 0.12, 0.6, 7.4, 81, 8.4, 1.16, 1.3],
    [0.01, 0.09, 0.25, 0.45, 6.4, 83.5, 4.3, 5],
    [0.05, 0.05, 0.3, 1.2, 2.4, 12, 68, 16],
  ],
  values: { AAA: 1.01, AA: 1.005, A: 1, BBB: 0.985, BB: 0.94, B: 0.89, CCC: 0.73 },
};
const HIGHEST_PDS = [0.0003, 0.0006, 0.0016, 0.005, 0.017, 0.08, 1];

export function run({ folder, job }) {
  const { portfolio, model } = makeBook("rated", OBLIGORS);
  const rated = portfolio.map((row) => ({
    ...row,
    rating: MIGRATION.ratings[HIGHEST_PDS.findIndex((highest) => row.pd <= highest)],
  }));
  const timed = (path, scenarios) => (seed) => timeAnalyze(path, { method: "monte-carlo", scenarios, seed });
  const migrating = (name, rows) =>
    timed(writeJob(folder, name, { portfolio: rows, model: { ...model, migration: MIGRATION } }), 400_000);
  const runs = medianRuns(3, {
    "Default mode": timed(job("rated"), PLAIN_SCENARIOS.rated),
    "Migration, 7 ratings": migrating(
      "migration",
      rated.map((row) => ({ ...row, pd: "" })),
    ),
    "Migration, with the book's 15 PDs": migrating("migration-pds", rated),
  });
  const each = ({ seconds, analysis }) => seconds / analysis.scenarios;
  printTable(
    Object.entries(runs).map(([name, run]) => ({
      [`rated ${count(OBLIGORS)}`]: name,
      Scenarios: count(run.analysis.scenarios),
      Seconds: figure(run.seconds),
      "ns an obligor and scenario": figure((1e9 * each(run)) / OBLIGORS),
      "Times default mode": figure(each(run) / each(runs["Default mode"])),
    })),
  );
}
