import { readFileSync } from "node:fs";
import { join } from "node:path";
import { medianRuns, weighAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";

const RUNS = [
  [100_000, 1],
  [100_000, 2],
  [1_000_000, 1],
];

export const title = "Large books";

export function run({ job, folder }) {
  const out = join(folder, "contributions.csv");
  const weigh = (obligors, threads) => {
    const weighed = weighAnalyze(job("scored", obligors), { out, threads });
    const written = readFileSync(out, "utf8").trimEnd().split("\n").length - 1;
    if (written !== obligors) throw new Error(`Only ${written} contributions were written.`);
    return weighed;
  };
  const runs = medianRuns(3, Object.fromEntries(RUNS.map((run, place) => [place, () => weigh(...run)])));
  console.log("Scored at the default tolerance, from CSV to every contribution written.");
  printTable(
    RUNS.map(([obligors, threads], place) => ({
      Obligors: count(obligors),
      Threads: count(threads),
      Seconds: figure(runs[place].seconds),
      "Fastest to slowest": runs[place].runs.map(({ seconds }) => figure(seconds)).join(", "),
      "Peak resident MB": figure(Math.max(...runs[place].runs.map(({ megabytes }) => megabytes))),
    })),
  );
}
