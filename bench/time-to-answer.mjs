import { mean, medianRun, precision, timeAnalyze } from "./measure.mjs";

const LEVEL = 0.999;
const TOLERANCE = 0.001;

/**
 * The median run, over `seeds`, that finds the 99.9% ES to within 0.1%. The peer would need `peerScenarios` for that, as
 * the intervals of our `plainRuns` show, and so `peerSeconds`.
 */
export function timeAnswer(job, plainRuns, peer, seeds) {
  // An interval is itself an estimate, so the variances of all the runs are pooled.
  const risks = plainRuns.map((run) => run.analysis.risk.find((risk) => risk.level === LEVEL));
  const plainPrecision = Math.sqrt(mean(risks.map((risk) => precision(risk) ** 2)));
  const peerScenarios = plainRuns[0].analysis.scenarios * (plainPrecision / TOLERANCE) ** 2;

  const { seconds, analysis } = medianRun(seeds, (seed) => {
    const run = timeAnalyze(job, { level: LEVEL, tolerance: TOLERANCE, seed });
    const [risk] = run.analysis.risk;
    if (risk.expectedShortfallInterval && !(precision(risk) <= TOLERANCE))
      throw new Error("A run stopped short of its tolerance.");
    const gap = Math.abs(risk.expectedShortfall / risks[0].expectedShortfall - 1);
    if (!(gap <= 2 * (precision(risks[0]) + TOLERANCE)))
      throw new Error("A run disagrees with plain Monte Carlo.");
    return run;
  });
  return {
    seconds,
    analysis,
    plainPrecision,
    peerScenarios,
    peerSeconds: peerScenarios * peer.secondsPerScenario,
  };
}
