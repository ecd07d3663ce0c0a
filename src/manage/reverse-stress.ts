import * as v from "valibot";
import { ALLOWANCES } from "../costs.js";
import { checkArguments, finiteNumber } from "../job/arguments.js";
import { checkJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import { notAnswering } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { badArgument, insufficientData } from "../job/refusals.js";
import { keys } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import { significant } from "../job/wording.js";
import { justAbove } from "../measures/rounding.js";
import type { Problem } from "../methods/method.js";
import { FOLDS, PartsSimulator } from "../methods/simulation/parts.js";
import { scenarioLimit } from "../methods/simulation/simulate.js";
import { Stream } from "../methods/simulation/simulator.js";
import { ENOUGH_SCENARIOS } from "../methods/simulation/stopping.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { atLevels, columnName, segmentsOf, simulationOf, withProblem } from "./common.js";
import { thinTail } from "./run-length.js";
import type { ReverseStress, ReverseStressOptions } from "./stress-types.js";
import { TailMeans } from "./tail-means.js";

const schema = keys({ loss: finiteNumber, by: v.optional(columnName) });

const PILOT = 4000;
const FIRST_ROUND = 40_000;
/** One large weight overstates the error for a while, so a round is at most this many times all before it. */
const MOST_GROWTH = 4;
/**
 * Large names can pass the loss in an ordinary state, where a proposal for the tail alone gives them weights thousands of
 * times the usual. So it also aims at a tail that is this many times as likely.
 */
const MILDER = 10;
/** The tail probabilities at which pilots look for the loss, after that of the job's level. No level is rarer. */
const DEPTHS = [1e-6, 1e-9, 1e-12];

/** The probability of losing more than an amount, the factors' means in those scenarios, and who loses in them. */
export async function reverseStress(
  job: Job | PreparedBook,
  reverse: ReverseStressOptions,
  options: RunOptions = {},
): Promise<ReverseStress> {
  options = admit(job, options);
  const checked = notAnswering(checkJob(job), ["thresholds", "downturnLgd"]);
  const { loss, by } = checkArguments("reverseStress", schema, reverse);
  const method = simulationOf(checked) as ReverseStress["method"] | undefined;
  if (!method) {
    const message = `The method ${checked.method.type} has no scenarios to take the factors' means from. These do: monte-carlo, importance-sampling.`;
    throw new CreditTailError("unsuitable-method", message);
  }
  const contributions = segmentsOf(checked, by);
  const aimed = { ...atLevels(checked, [contributions.level]), thresholds: [loss], contributions };

  return withProblem(aimed, options, async (problem) => {
    const { largestLoss } = problem.totals;
    if (justAbove(loss) >= largestLoss) {
      const reason = `loss is ${loss}, but the book cannot lose more than ${significant(largestLoss, 10)}. Write a smaller amount.`;
      throw badArgument("reverseStress", reason);
    }
    const simulator = await (method === "monte-carlo"
      ? PartsSimulator.open(problem)
      : aimedAt(loss, problem));
    const { means, warnings } = await toTolerance(problem, simulator, loss);
    return {
      formatVersion: 1,
      method,
      scenarios: means.scenarios,
      loss,
      ...means.figures(),
      warnings: [...problem.warnings, ...warnings],
    };
  });
}

/** Importance sampling aims at a level, so pilots find that of the loss. */
async function aimedAt(loss: number, problem: Problem): Promise<PartsSimulator> {
  const open = (...levels: number[]) => PartsSimulator.open({ ...problem, job: { ...problem.job, levels } });
  const [first] = problem.job.levels;
  for (const level of [first, ...DEPTHS.map((depth) => 1 - depth).filter((deeper) => deeper > first)]) {
    let probability = 0;
    const pilot = { scenarios: PILOT, from: leastAbove(loss), totalsOnly: true };
    await (
      await open(level)
    ).draw(pilot, ({ weights }) => weights.forEach((weight) => (probability += weight)));
    const tail = Math.max(probability, DEPTHS.at(-1)!);
    if (probability > 0) return open(...[tail, MILDER * tail].map((aim) => 1 - Math.min(aim, 0.5)));
  }
  throw unreached(loss, "It cannot be exceeded, or is too rare to find. Write a smaller amount.");
}

const leastAbove = (loss: number) => justAbove(loss) + Number.MIN_VALUE;

const unreached = (loss: number, advice: string) =>
  insufficientData("reverseStress", `no scenario lost more than ${loss}. ${advice}`);

/** Draws the job's `scenarios`, or else more and more until the probability and the factors meet its tolerance. */
async function toTolerance(problem: Problem, simulator: PartsSimulator, loss: number) {
  const { job, runner } = problem;
  const most = Math.max(scenarioLimit(job) ?? Math.ceil(ALLOWANCES.manage / simulator.scenarioCost), FOLDS);
  const means = new TailMeans(problem, simulator.dimension);
  let goal = job.scenarios ? most : Math.min(FIRST_ROUND, most);
  // The first round cannot know how many will follow.
  let expected = job.scenarios ?? 16 * goal;
  for (let round = 1; ; round++) {
    runner.budget.allowScenarios(goal);
    const scenarios = goal - means.scenarios;
    const request = { scenarios, from: leastAbove(loss), stream: Stream.parts + round, keepsStates: true };
    await simulator.draw(request, (batch, fold) => {
      means.add(batch, fold, scenarios);
      runner.report({ stage: "simulating", fraction: 0.99 * Math.min(means.scenarios / expected, 1) });
    });

    const thinness = ENOUGH_SCENARIOS / means.effectiveCount;
    const excess = job.scenarios || thinness === Infinity ? 0 : means.largestError() / job.tolerance;
    const growth = Math.max(excess * excess, thinness);
    if (growth > 1 && most - goal >= FOLDS) {
      expected = Math.min(1.1 * growth * goal, most);
      goal = Math.ceil(Math.min(expected, MOST_GROWTH * goal));
      continue;
    }
    if (thinness === Infinity)
      throw unreached(loss, "Write a smaller amount, or simulate more, with importance-sampling.");
    const message = `After ${goal} scenarios, the most allowed, a figure is not known to the tolerance. Read the intervals.`;
    const warnings: Warning[] = excess > 1 ? [{ code: "tolerance-not-met", message }] : [];
    return { means, warnings: thinness > 1 ? [...warnings, thinTail("the loss")] : warnings };
  }
}
