import { KINDS } from "../books.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

export const title = "Throughput of plain Monte Carlo";

export function run({ plainRace }) {
  const { peer, ...runs } = plainRace();
  console.log("It runs only rated, so its time there stands for every book.");
  printTable(
    Object.keys(KINDS).map((kind) => {
      const { seconds, analysis } = runs[kind];
      const secondsPerScenario = seconds / analysis.scenarios;
      return {
        Book: `${kind} ${count(OBLIGORS)}`,
        Scenarios: count(analysis.scenarios),
        Seconds: figure(seconds),
        "ns an obligor and scenario": figure((1e9 * secondsPerScenario) / OBLIGORS),
        [`Times ${peer.name}`]: figure(peer.secondsPerScenario / secondsPerScenario),
      };
    }),
  );
}
