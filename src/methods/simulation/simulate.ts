import { ALLOWANCES } from "../../costs.js";
import type { CheckedJob } from "../../job/check.js";
import { halfWidthOf } from "../../measures/confidence.js";
import { Convergence } from "../../measures/convergence.js";
import type { Estimate } from "../../measures/estimate.js";
import { Histogram } from "../../measures/histogram.js";
import { SimulatedTail } from "../../measures/simulated-tail.js";
import type { BinnedLosses, SamplingPlan } from "../../wasm/boundary.js";
import type { Problem } from "../method.js";
import { simulateExpectedLoss, withExpectedLoss } from "./expected-loss.js";
import { simulateContributions } from "./contributions.js";
import { Simulator, Stream, type Scheme } from "./simulator.js";
import { shortcomings, thresholdWarnings } from "./stopping.js";

/** Unless the method says otherwise, a run stops at this many scenarios, or at its allowance of time. */
const MOST_SCENARIOS = 2e9;
/** A round goes a little past what seems needed, so that stopping is seldom decided by luck. */
const MARGIN = 1.1;
const MOST_GROWTH = 16;

/** All that it takes to draw the scenarios of a result again: each round's, in shards of `size`. */
export interface MainRun {
  problem: Problem;
  plan?: SamplingPlan;
  rounds: { request: Scheme & { stream: number }; scenarios: number; size: number }[];
}

/** Simulates the job's `scenarios`, or in rounds that begin with `firstRound` until it meets its tolerance. */
export async function simulate(simulator: Simulator, scheme: Scheme, firstRound: number): Promise<Estimate> {
  const { problem, plan } = simulator;
  if (problem.simulatedMean) {
    const estimate = await simulateTail(
      simulator,
      scheme,
      firstRound,
      halfWidthOf(problem.simulatedMean.interval),
    );
    return { ...estimate, expectedLoss: problem.simulatedMean };
  }
  if (!problem.book.isMeanSimulated) return simulateTail(simulator, scheme, firstRound, 0);
  const most = mostScenarios(simulator, scheme);
  const { expectedLoss, warnings } = await simulateExpectedLoss(simulator, scheme, firstRound, most);
  const centred = await Simulator.open(withExpectedLoss(problem, expectedLoss), plan);
  const estimate = await simulateTail(centred, scheme, firstRound, halfWidthOf(expectedLoss.interval));
  return { ...estimate, expectedLoss, warnings: [...warnings, ...estimate.warnings] };
}

/** `meanError` is the half-width of the problem's expected loss. */
async function simulateTail(
  simulator: Simulator,
  scheme: Scheme,
  firstRound: number,
  meanError: number,
): Promise<Estimate> {
  const { problem, plan } = simulator;
  const { job, totals, runner } = problem;
  const most = mostScenarios(simulator, scheme);
  const progressShare = problem.contributions ? 0.5 : 1;
  const histogram = new Histogram();
  const rounds: MainRun["rounds"] = [];
  const convergence = new Convergence(histogram, totals, Math.max(...job.levels));
  let goal = job.scenarios ?? firstRound;
  // The first round cannot know how many will follow.
  let expected = job.scenarios ?? MOST_GROWTH * firstRound;
  for (;;) {
    goal = job.scenarios ?? Math.min(Math.ceil(goal / scheme.replicate) * scheme.replicate, most);
    runner.budget.allowScenarios(goal);
    for (const [replicate, count] of evenReplicates(goal - histogram.scenarios, scheme)) {
      const request = { ...scheme, replicate, stream: Stream.main };
      const add = (tally: BinnedLosses): void => {
        histogram.add(tally, () => histogram.scenarios < goal && convergence.noteIfDue());
        const { scenarios } = histogram;
        const fraction = 0.99 * progressShare * Math.min(scenarios / expected, 1);
        runner.report({ stage: "simulating", fraction, scenarios });
      };
      const size = simulator.shardSize(request, count * replicate);
      rounds.push({ request, scenarios: count * replicate, size });
      await simulator.draw(simulator.kernel.distribution, request, count * replicate, add, { size });
    }
    const tail = new SimulatedTail(histogram, totals);
    const lacking = shortcomings(problem, histogram, tail, meanError);
    if (lacking.length === 0 || goal >= most) {
      const warnings = [
        ...lacking.map(({ code, message }) => ({ code, message })),
        ...thresholdWarnings(problem, tail),
      ];
      const found = { ...figures(simulator, histogram, tail), convergence: convergence.endingIn(tail) };
      problem.onSimulated?.({ problem, plan, rounds });
      if (!problem.contributions) return { ...found, warnings };
      const { raw, warnings: ofContributions } = await simulateContributions(simulator, scheme, tail, goal);
      return { ...found, rawContributions: raw, warnings: [...warnings, ...ofContributions] };
    }
    convergence.noteIfDue(tail);
    const growth = MARGIN * Math.max(...lacking.map((shortcoming) => shortcoming.growth));
    expected = Math.min(goal * growth, most);
    goal *= Math.min(growth, MOST_GROWTH);
  }
}

/** Sizes of replicates, with how many of each, that differ by one state at most: a short one would spoil the error. */
function evenReplicates(scenarios: number, { replicate, draws }: Scheme): [size: number, count: number][] {
  const count = Math.ceil(scenarios / replicate);
  const size = Math.floor(scenarios / draws / count) * draws;
  const longer = (scenarios - size * count) / draws;
  return [
    [size + draws, longer],
    [size, count - longer],
  ];
}

function mostScenarios(simulator: Simulator, scheme: Scheme): number {
  const affordable = Math.min(ALLOWANCES.simulation.most / simulator.scenarioCost(scheme), MOST_SCENARIOS);
  return scenarioLimit(simulator.problem.job) ?? Math.ceil(affordable / scheme.replicate) * scheme.replicate;
}

/** The number of scenarios that the job asks for, or allows. A scheme's `draws` must divide it. */
export function scenarioLimit({ scenarios, method }: CheckedJob): number | undefined {
  return scenarios ?? ("maxScenarios" in method ? method.maxScenarios : undefined);
}

function figures(
  { problem: { job } }: Simulator,
  histogram: Histogram,
  tail: SimulatedTail,
): Omit<Estimate, "warnings"> {
  const { value, halfWidth } = histogram.variance;
  const points = job.thresholds.map((loss) => tail.point(loss));
  const rarest = points.reduce(
    (least, { probability }) => Math.min(least, probability || 1),
    1 - Math.max(...job.levels),
  );
  return {
    scenarios: histogram.scenarios,
    standardDeviation: Math.sqrt(value),
    standardDeviationInterval: [Math.sqrt(Math.max(value - halfWidth, 0)), Math.sqrt(value + halfWidth)],
    risk: job.levels.map((level) => tail.risk(level)),
    tail: points,
    distribution: tail.curve(rarest / 20),
  };
}
