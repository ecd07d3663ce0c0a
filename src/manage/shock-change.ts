// What a shock changes, with its interval.
import { ALLOWANCES } from "../costs.js";
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Analysis, Interval, Risk } from "../measures/analysis.js";
import { halfWidthOf } from "../measures/confidence.js";
import { poseProblem } from "../methods/problem.js";
import { scenarioLimit } from "../methods/simulation/simulate.js";
import type { RunOptions } from "../run/options.js";
import { withRunner } from "../run/with-runner.js";
import { withCommonScenarios } from "./common-scenarios/index.js";
import { simulateTails, type PairTails, type TailRun } from "./common-scenarios/tails.js";
import type { KeyedBook } from "./common-scenarios/units.js";
import { atLevels } from "./common.js";
import type { TailRisk } from "./differences.js";
import { differences, figureOf, inFull, keyed, less, type Figure } from "./figure.js";

/** The shocked book's figures less the base's. */
export interface ShockChange {
  /** On how many scenarios the two books were compared. Absent if the change is only that between the two analyses. */
  commonScenarios?: number;
  expectedLoss: number;
  expectedLossInterval?: Interval;
  risk: Omit<Risk, "downturnLgd" | "downturnLgdInterval">[];
}

/** The interval of a change in ES should be at most this share of that of the ES itself. */
const AIM = 1 / 3;
const FEWEST_SCENARIOS = 4000;
const MOST_SCENARIOS = 400_000;
/** A shock may take this share of the time that a simulation here is allowed. */
const SHARE_OF_ALLOWANCE = 0.01;

/**
 * Reads a job and its shocked copy from common scenarios. `base` is the job's analysis. Nothing if too few scenarios reach
 * the tail, or the run is beyond a limit.
 */
export async function commonRun(
  jobs: [base: CheckedJob, shocked: CheckedJob],
  base: Analysis,
  options: RunOptions,
): Promise<TailRun | undefined> {
  const [{ levels, portfolio }] = jobs;
  const allowed = scenarioLimit({ ...jobs[0], scenarios: undefined }) ?? Infinity;
  if (allowed < FEWEST_SCENARIOS) return undefined;
  const rowKeys = Int32Array.from({ length: portfolio.size }, (_, row) => row);
  try {
    const run = await withRunner(options, async (runner) => {
      const books: KeyedBook[] = [];
      for (const job of jobs)
        books.push({ problem: await poseProblem(atLevels(job, levels), runner), rowKeys });
      return withCommonScenarios(books, options, (simulator) =>
        simulateTails(simulator, books, {
          pairs: levels.map((level) => ({ from: 0, to: 1, level })),
          excessOf: (pairs) => excessOf(pairs, base),
          most: {
            scenarios: Math.min(allowed, MOST_SCENARIOS),
            cost: SHARE_OF_ALLOWANCE * ALLOWANCES.manage,
          },
          onProgress: (fraction, scenarios) => runner.report({ stage: "simulating", fraction, scenarios }),
        }),
      );
    });
    return run.isThin ? undefined : run;
  } catch (error) {
    if (error instanceof CreditTailError && error.code === "limit-exceeded") return undefined;
    throw error;
  }
}

/** How many times wider than the aim the interval of a change in ES is, at the worst level. */
function excessOf(pairs: PairTails[], base: Analysis): number {
  const width = (figures: TailRisk) => widthOf(figureOf(figures, "expectedShortfall"));
  return Math.max(...pairs.map(({ change }, place) => width(change) / (AIM * width(base.risk[place])) || 0));
}

/**
 * Each figure is from common scenarios, unless the two analyses give it more narrowly. Those have one seed, which ties
 * their errors in an unknown way, so these add in full.
 */
export function changeOf(base: Analysis, shocked: Analysis, common: TailRun | undefined): ShockChange {
  const mean = differences(["expectedLoss"], shocked, base, inFull);
  const risk = base.risk.map((before, place) => {
    const change = (key: "valueAtRisk" | "expectedShortfall"): Figure => {
      const apart = less(figureOf(shocked.risk[place], key), figureOf(before, key), inFull);
      const together = common && figureOf(common.pairs[place].change, key);
      return together && widthOf(together) < widthOf(apart) ? together : apart;
    };
    return {
      level: before.level,
      ...keyed("valueAtRisk", change("valueAtRisk")),
      ...keyed("expectedShortfall", change("expectedShortfall")),
      ...keyed("economicCapital", less(change("valueAtRisk"), figureOf(mean, "expectedLoss"), inFull)),
    };
  });
  return { ...(common && { commonScenarios: common.scenarios }), ...mean, risk };
}

const widthOf = ({ interval = [0, 0] }: Figure): number => 2 * halfWidthOf(interval);
