import { makeBook } from "../books.mjs";
import { medianRun, weighCommand } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS, writeJob } from "../workbench.mjs";

export const title = "Optimisation";

const SEGMENTS = 200;
const SCENARIOS = 100_000;

export function run({ folder }) {
  console.log(
    `Least 99.9% ES over ${SEGMENTS} segments of rated ${count(OBLIGORS)}, from ${count(SCENARIOS)} scenarios,` +
      " with the fresh analysis of the best book; against an analysis from as many.",
  );
  const { portfolio, model } = makeBook("rated", OBLIGORS);
  const rows = portfolio.map((row, i) => ({ ...row, segment: `S${i % SEGMENTS}` }));
  const job = writeJob(folder, "segments", { portfolio: rows, model, optimize: { by: "segment" } });
  const flags = { level: 0.999, scenarios: SCENARIOS };
  const [simulated, optimized] = ["analyze", "optimize"].map((command) =>
    medianRun(3, () => weighCommand(command, job, flags)),
  );
  const shortfall = ({ result }) => result.risk[0].expectedShortfall;
  printTable([
    {
      "Simulating, s": figure(simulated.seconds),
      "Optimising, s": figure(optimized.seconds),
      "Times as long": figure(optimized.seconds / simulated.seconds),
      "Peak resident MB": figure(optimized.megabytes),
      "ES saved": `${figure(100 * (1 - shortfall(optimized) / shortfall(simulated)))}%`,
    },
  ]);
}
