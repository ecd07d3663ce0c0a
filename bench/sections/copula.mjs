import { makeBook } from "../books.mjs";
import { mean, precision, timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS, writeJob } from "../workbench.mjs";
import { describePeer, race } from "../yardstick/race.mjs";

const dependence = { type: "student-t", df: 8 };
const SCENARIOS = { "monte-carlo": 1_000_000, "importance-sampling": 100_000 };

export const title = "The t copula";

export function run({ folder }) {
  const { portfolio, model } = makeBook("rated", OBLIGORS);
  const book = { portfolio, model: { ...model, dependence } };
  const path = writeJob(folder, "student", book);
  const timed = (method, flags) => (seed) =>
    timeAnalyze(path, { method, scenarios: SCENARIOS[method], seed, ...flags });
  const {
    peer,
    rated: plain,
    tilted,
  } = race(book, folder, {
    rated: timed("monte-carlo"),
    tilted: timed("importance-sampling", { level: 0.999 }),
  });
  describePeer(peer);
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
