import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeBook } from "../books.mjs";
import { mean, medianRun, precision, timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS, timePeer } from "../workbench.mjs";

const dependence = { type: "student-t", df: 8 };
const SCENARIOS = { "monte-carlo": 1_000_000, "importance-sampling": 100_000 };

export const title = "The t copula";

export function run({ folder, job }) {
  const { portfolio, model } = JSON.parse(readFileSync(job("rated"), "utf8"));
  const path = join(folder, "student.json");
  writeFileSync(path, JSON.stringify({ portfolio, model: { ...model, dependence } }));
  const [plain, tilted] = Object.entries(SCENARIOS).map(([method, scenarios]) =>
    medianRun(3, (seed) =>
      timeAnalyze(path, { method, scenarios, seed, ...(method !== "monte-carlo" && { level: 0.999 }) }),
    ),
  );
  const book = makeBook("rated", OBLIGORS);
  const peer = timePeer({ ...book, model: { ...model, dependence } }, folder, plain.analysis.risk[0]);
  const varianceOf = ({ runs }) =>
    mean(runs.map(({ analysis }) => precision(analysis.risk.at(-1)) ** 2 * analysis.scenarios));
  console.log(`Student's t with ${dependence.df} degrees of freedom, on rated ${count(OBLIGORS)}.`);
  printTable([
    {
      "Plain, ns an obligor and scenario": figure(
        (1e9 * plain.seconds) / plain.analysis.scenarios / OBLIGORS,
      ),
      [`Times ${peer.name}`]: figure((peer.secondsPerScenario * plain.analysis.scenarios) / plain.seconds),
      "Variance of the 99.9% ES, plain over importance sampling": figure(
        varianceOf(plain) / varianceOf(tilted),
      ),
    },
  ]);
}
