import { readFileSync } from "node:fs";
import { join } from "node:path";
import { weighAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";

const OBLIGORS = 100_000;

export const title = "Peak memory";

export function run({ job, folder }) {
  const out = join(folder, "contributions.csv");
  console.log(
    `One run of scored ${count(OBLIGORS)} at the default tolerance, from CSV to every contribution written.`,
  );
  printTable(
    [1, 2].map((threads) => {
      const { seconds, megabytes } = weighAnalyze(job("scored", OBLIGORS), { out, threads });
      const written = readFileSync(out, "utf8").trimEnd().split("\n").length - 1;
      if (written !== OBLIGORS) throw new Error(`Only ${written} contributions were written.`);
      return { Threads: count(threads), Seconds: figure(seconds), "Peak resident MB": figure(megabytes) };
    }),
  );
}
