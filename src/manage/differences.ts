// The host's side of assembly/kernels/manage/differences.ts.
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import type { Interval } from "../measures/analysis.js";
import { confidenceFactor, halfWidthOf } from "../measures/confidence.js";
import type { Problem } from "../methods/method.js";
import { FOLDS, type PartsSimulator } from "../methods/simulation/parts.js";
import { scenarioLimit } from "../methods/simulation/simulate.js";
import { ENOUGH_SCENARIOS } from "../methods/simulation/stopping.js";
import { callExtra } from "../wasm/extras.js";

/** VaR and ES, or a change in them. The intervals are there if they were simulated. */
export interface TailRisk {
  valueAtRisk: number;
  valueAtRiskInterval?: Interval;
  expectedShortfall: number;
  expectedShortfallInterval?: Interval;
}

/** A run's scenarios, without their parts. */
export class Sample {
  readonly losses: Float64Array;
  readonly weights: Float64Array;
  readonly folds: Int32Array;
  size = 0;

  constructor(scenarios: number) {
    this.losses = new Float64Array(scenarios);
    this.weights = new Float64Array(scenarios);
    this.folds = new Int32Array(scenarios);
  }

  add(losses: Float64Array, weights: Float64Array, fold: number): void {
    this.losses.set(losses, this.size);
    this.weights.set(weights, this.size);
    this.folds.fill(fold, this.size, (this.size += losses.length));
  }

  window(level: number): Window {
    return callExtra("tailWindow", this.#message(level));
  }

  differences(level: number, changes: Changes): Differences {
    return callExtra("tailDifferences", { ...this.#message(level), ...changes });
  }

  #message(level: number) {
    const { losses, weights, folds } = this;
    return { losses, weights, folds, foldCount: FOLDS, mass: 1 - level, confidence: confidenceFactor(FOLDS) };
  }
}

type Window = { book: Float64Array; effectiveCount: number; floor: number; ceiling: number };
export type Entries = { changes: Int32Array; scenarios: Int32Array; amounts: Float64Array };
export type Sifted = Entries & Record<"beyond" | "beyondCounts", Float64Array>;
type Changes = Sifted & Record<"least" | "most", Float64Array> & { ceiling: number };
type Differences = Record<"book" | "others" | "differences" | "effectiveCounts", Float64Array> & {
  effectiveCount: number;
};

export function riskAt(figures: Float64Array, place = 0): Required<TailRisk> {
  const [valueAtRisk, low, high, expectedShortfall, least, most] = figures.subarray(6 * place);
  return {
    valueAtRisk,
    valueAtRiskInterval: [low, high],
    expectedShortfall,
    expectedShortfallInterval: [least, most],
  };
}

/** For figures that were found independently. */
export function riskLess(risk: TailRisk, other: TailRisk): TailRisk {
  const less = {} as TailRisk;
  for (const measure of ["valueAtRisk", "expectedShortfall"] as const) {
    const value = (less[measure] = risk[measure] - other[measure]);
    const [own, others] = [risk[`${measure}Interval`], other[`${measure}Interval`]];
    if (!own || !others) continue;
    const reach = (side: number) => {
      const [a, b] = [own[side] - risk[measure], others[1 - side] - other[measure]];
      return Math.sqrt(a * a + b * b);
    };
    less[`${measure}Interval`] = [value - reach(0), value + reach(1)];
  }
  return less;
}

/** Every scenario's loss and weight is kept, so their number is bounded. */
const MOST_SCENARIOS = 4_000_000;
const FEWEST_SCENARIOS = 1000;
const FIRST_ROUND = 100_000;
const MOST_NANOSECONDS = 1e11;
const MARGIN = 1.2;

/** Of the first run, and of the longest. */
export function runLengths(job: CheckedJob, simulator: PartsSimulator): { first: number; most: number } {
  const affordable = Math.ceil(MOST_NANOSECONDS / simulator.scenarioCost);
  const most = Math.min(Math.max(scenarioLimit(job) ?? affordable, FEWEST_SCENARIOS), MOST_SCENARIOS);
  return { first: job.scenarios ? most : Math.min(FIRST_ROUND, most), most };
}

/** What a run is judged by. */
export interface Precision {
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
    scenarios = Math.min(Math.ceil(scenarios * Math.max(MARGIN * growth, 2)), most);
  }
}

export function thinTail(what: string): Warning {
  const message = `Too few scenarios reach ${what}, so those figures and their intervals are unreliable. Simulate more.`;
  return { code: "few-tail-scenarios", message };
}
