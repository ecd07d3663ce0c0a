// How many scenarios to draw.
import { ALLOWANCES } from "../costs.js";
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { halfWidthOf } from "../measures/confidence.js";
import type { Problem } from "../methods/method.js";
import type { PartsSimulator } from "../methods/simulation/parts.js";
import { scenarioLimit } from "../methods/simulation/simulate.js";
import { ENOUGH_SCENARIOS } from "../methods/simulation/stopping.js";
import type { TailRisk } from "./differences.js";

/** Every scenario's loss and weight is kept, so their number is bounded. */
const MOST_SCENARIOS = 4_000_000;
export const FEWEST_SCENARIOS = 1000;
const FIRST_ROUND = 100_000;
const MARGIN = 1.2;

/** Of the first run, and of the longest. */
export function runLengths(job: CheckedJob, simulator: PartsSimulator): { first: number; most: number } {
  const affordable = Math.ceil(ALLOWANCES.manage / simulator.scenarioCost);
  const most = Math.min(Math.max(scenarioLimit(job) ?? affordable, FEWEST_SCENARIOS), MOST_SCENARIOS);
  return { first: job.scenarios ? most : Math.min(FIRST_ROUND, most), most };
}

/** After a run that should have been `growth` times as long. It is drawn afresh, so it is at least twice as long. */
export const longerRun = (scenarios: number, growth: number, most: number): number =>
  Math.min(Math.ceil(scenarios * Math.max(MARGIN * growth, 2)), most);

/** What a run is judged by. */
interface Precision {
  /** Those that must meet the job's tolerance. */
  risks: Required<TailRisk>[];
  effectiveCount: number;
}

/** Draws the job's `scenarios`, or else ever longer runs until one meets its tolerance. */
export async function longEnough<Run extends Precision>(
  { job }: Problem,
  simulator: PartsSimulator,
  run: (scenarios: number) => Promise<Run>,
): Promise<Run & { scenarios: number; warnings: Warning[] }> {
  const limit = scenarioLimit(job);
  if ((limit ?? Infinity) < FEWEST_SCENARIOS || (job.scenarios ?? 0) > MOST_SCENARIOS) {
    const message = `The job asks for ${limit} scenarios, but this takes from ${FEWEST_SCENARIOS} to ${MOST_SCENARIOS}.`;
    throw new CreditTailError("invalid-job", message);
  }
  const { first, most } = runLengths(job, simulator);
  for (let scenarios = first; ;) {
    const result = await run(scenarios);
    const errors = result.risks.map(
      (risk) => halfWidthOf(risk.expectedShortfallInterval) / Math.abs(risk.expectedShortfall) || 0,
    );
    const excess = job.scenarios ? 0 : Math.max(...errors) / job.tolerance;
    const thinness = ENOUGH_SCENARIOS / result.effectiveCount;
    const growth = Math.max(excess * excess, thinness);
    if (growth <= 1 || scenarios >= most) {
      const warnings: Warning[] = [];
      if (excess > 1) {
        const message = `After ${scenarios} scenarios, the most allowed, a figure is not known to the tolerance. Read the intervals.`;
        warnings.push({ code: "tolerance-not-met", message });
      }
      if (thinness > 1) warnings.push(thinTail("the level"));
      return { ...result, scenarios, warnings };
    }
    scenarios = longerRun(scenarios, growth, most);
  }
}

export function thinTail(what: string): Warning {
  const message = `Too few scenarios reach ${what}, so those figures and their intervals are unreliable. Simulate more.`;
  return { code: "few-tail-scenarios", message };
}
