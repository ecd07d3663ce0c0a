import { mean, medianRun, precision, timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

const LEVEL = 0.999;
const TOLERANCE = 0.001;
const SEEDS = 5;

export const title = "Time to an answer";

export function run({ job, plainRun, yardstick }) {
  const peer = yardstick();
  const { analysis: plain, runs } = plainRun("rated");
  // An interval is itself an estimate, so the variances of all the runs are pooled.
  const risks = runs.map((run) => run.analysis.risk.find((risk) => risk.level === LEVEL));
  const plainPrecision = Math.sqrt(mean(risks.map((risk) => precision(risk) ** 2)));
  const needed = plain.scenarios * (plainPrecision / TOLERANCE) ** 2;
  const peerSeconds = needed * peer.secondsPerScenario;

  const { seconds, analysis } = medianRun(SEEDS, (seed) => {
    const run = timeAnalyze(job("rated"), { level: LEVEL, tolerance: TOLERANCE, seed });
    if (!(precision(run.analysis.risk[0]) <= TOLERANCE))
      throw new Error("A run stopped short of its tolerance.");
    return run;
  });

  console.log(
    `The 99.9% ES of rated ${count(OBLIGORS)} to within 0.1% (95% interval); median of ${SEEDS} seeds.`,
  );
  console.log(
    `The time of ${peer.name} is extrapolated from its throughput, and from the intervals of our plain runs ` +
      `(${figure(100 * plainPrecision)}% after ${count(plain.scenarios)} scenarios).`,
  );
  const row = (program, scenarios, time) => ({
    Program: program,
    Scenarios: figure(scenarios),
    Seconds: figure(time),
    "Times sooner": figure(peerSeconds / time),
  });
  printTable([
    row(`${peer.name}, extrapolated`, needed, peerSeconds),
    row(`credit-tail, ${analysis.method}`, analysis.scenarios, seconds),
  ]);
}
