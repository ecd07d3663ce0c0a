// Two jobs that have been analysed apart, read once more from common scenarios for the change between them.
import { ALLOWANCES } from "../costs.js";
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Analysis } from "../measures/analysis.js";
import { poseProblem } from "../methods/problem.js";
import { scenarioLimit } from "../methods/simulation/simulate.js";
import type { RunOptions } from "../run/options.js";
import { withRunner } from "../run/with-runner.js";
import { labelOf } from "./book-index.js";
import { withCommonScenarios } from "./common-scenarios/index.js";
import { simulateTails, type PairTails, type TailRun } from "./common-scenarios/tails.js";
import type { KeyedBook } from "./common-scenarios/units.js";
import { atLevels } from "./common.js";
import type { TailRisk } from "./differences.js";
import { expectedLosses } from "./explain/expected-losses.js";
import { figureOf, widthOf, type Figure } from "./figure.js";

export interface CommonRun extends TailRun {
  /** The change in it. */
  expectedLoss: Figure;
}

/** The interval of a change in ES should be at most this share of that of the ES itself. */
const AIM = 1 / 3;
const FEWEST_SCENARIOS = 4000;
const MOST_SCENARIOS = 400_000;
/** The run may take this share of the time that a simulation here is allowed. */
const SHARE_OF_ALLOWANCE = 0.01;

/**
 * `base` is the first job's analysis. Nothing if too few scenarios reach
 * the tail, or the run is beyond a limit.
 */
export async function commonRun(
  jobs: [before: CheckedJob, after: CheckedJob],
  base: Analysis,
  options: RunOptions,
): Promise<CommonRun | undefined> {
  const [{ levels }] = jobs;
  const allowed = scenarioLimit({ ...jobs[0], scenarios: undefined }) ?? Infinity;
  if (allowed < FEWEST_SCENARIOS) return undefined;
  const keys = new Map<string, number>();
  try {
    return await withRunner(options, async (runner) => {
      const books: KeyedBook[] = [];
      for (const job of jobs)
        books.push({
          problem: await poseProblem(atLevels(job, levels), runner),
          rowKeys: rowKeysOf(job, keys),
        });
      return withCommonScenarios(books, options, async (simulator) => {
        const run = await simulateTails(simulator, books, {
          pairs: levels.map((level) => ({ from: 0, to: 1, level })),
          excessOf: (pairs) => excessOf(pairs, base),
          most: {
            scenarios: Math.min(allowed, MOST_SCENARIOS),
            cost: SHARE_OF_ALLOWANCE * ALLOWANCES.manage,
          },
          onProgress: (fraction, scenarios) => runner.report({ stage: "simulating", fraction, scenarios }),
        });
        if (run.isThin) return undefined;
        const problems = books.map(({ problem }) => problem);
        const means = await expectedLosses(simulator, problems, run.scenarios, () => {});
        return { ...run, expectedLoss: means.expectedLoss(0, 1) };
      });
    });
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

/** A loan is known again by its id, or its row's number; and among several with one id, by its turn. */
function rowKeysOf({ portfolio }: CheckedJob, keys: Map<string, number>): Int32Array {
  const turns = new Map<string, number>();
  return Int32Array.from({ length: portfolio.size }, (_, row) => {
    const id = labelOf(portfolio, "id", row) || String(row + 1);
    const key = `${turns.set(id, (turns.get(id) ?? 0) + 1).get(id)} ${id}`;
    return keys.get(key) ?? keys.set(key, keys.size).size - 1;
  });
}
