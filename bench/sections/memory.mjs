import { readFileSync } from "node:fs";
import { join } from "node:path";
import { weighAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";

const RUNS = [
  [100_000, 1],
  [100_000, 2],
  [1_000_000, 1],
];

export const title = "Large books";

export function run({ job, folder }) {
  const out = join(folder, "contributions.csv");
  console.log("One run of scored at the default tolerance, from CSV to every contribution written.");
  printTable(
    RUNS.map(([obligors, threads]) => {
      const { seconds, megabytes } = weighAnalyze(job("scored", obligors), { out, threads });
      const written = readFileSync(out, "utf8").trimEnd().split("\n").length - 1;
      if (written !== obligors) throw new Error(`Only ${written} contributions were written.`);
      return {
        Obligors: count(obligors),
        Threads: count(threads),
        Seconds: figure(seconds),
        "Peak resident MB": figure(megabytes),
      };
    }),
  );
}
