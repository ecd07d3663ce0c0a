import { isDeepStrictEqual } from "node:util";
import { medianRuns, timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

const SCENARIOS = 8_000_000;

export const title = "Two threads over one";

export function run({ job }) {
  const timeOn = (threads) => () =>
    timeAnalyze(job("rated"), { method: "monte-carlo", scenarios: SCENARIOS, threads });
  const runs = Object.values(medianRuns(3, { one: timeOn(1), two: timeOn(2) }));
  if (!isDeepStrictEqual(runs[0].analysis, runs[1].analysis)) throw new Error("Threads changed the result.");

  console.log(`${count(SCENARIOS)} plain scenarios of rated ${count(OBLIGORS)}. The results are identical.`);
  printTable(
    runs.map(({ seconds }, i) => ({
      Threads: count(i + 1),
      Seconds: figure(seconds),
      "Times one thread": figure(runs[0].seconds / seconds),
    })),
  );
}
