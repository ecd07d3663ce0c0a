import { ALLOWANCES } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { concatenated } from "../../measures/concatenated.js";
import { MEASURES, type Measure, type RawContributions } from "../../measures/estimate.js";
import { reported } from "../../measures/groups.js";
import { ReplicatedContributions } from "../../measures/replicated-contributions.js";
import type { SimulatedTail } from "../../measures/simulated-tail.js";
import { sum } from "../../model/sum.js";
import type { ContributionCosts, Proposal } from "../../wasm/boundary.js";
import { ask } from "../ask.js";
import { locateQuantile } from "./locate-quantile.js";
import { Stream, type Scheme, type Simulator } from "./simulator.js";

/** At the default tolerance, this many scenarios in the tail give a small loan its contribution to about 2%. */
const TAIL_SCENARIOS = 4096;
const DEFAULT_TOLERANCE = 0.005;
/** Each shard is a replicate, and answers with a figure for every group. */
const FEWEST_SHARDS = 32;
/** Where large exposures are resampled, a state tells as much as this many plain ones, unless Sobol's sets get short. */
const RESAMPLED_WORTH = 3;
const FEWEST_RESAMPLED_STATES = 128 * FEWEST_SHARDS;
/** The shares of the states that are not shifted, and that are shifted half-way. */
const UNSHIFTED_SHARE = 0.06;
const HALFWAY_SHARE = 0.18;

/** A run for contributions: `shards` of `size` scenarios, each of which takes `cost` nanoseconds. */
interface Plan {
  scheme: Scheme & { deviationStride: number };
  /** How many scenarios with states of their own would tell as much. */
  planned: number;
  shards: number;
  size: number;
  cost: number;
}

/**
 * Contributions come from a second run, once the VaR is known, so that memory never holds obligors times scenarios.
 * The main run had `scenarios`, and gave `tail`.
 */
export async function simulateContributions(
  simulator: Simulator,
  mainScheme: Scheme,
  tail: SimulatedTail,
  scenarios: number,
): Promise<{ raw: Record<Measure, RawContributions>; warnings: Warning[] }> {
  const { runner, contributions } = simulator.problem;
  const { level, groups } = contributions!;
  const [costs] = await ask(simulator.problem, simulator.kernel.contributionCosts, [{}], 0);
  const { scheme, planned, shards, size, cost } = planContributions(
    simulator,
    costs,
    mainScheme,
    tail.countAtLevel(level),
    scenarios,
  );
  const lengths = { scenarios, planned };
  const { range, cutError, warnings, ...located } = await locateQuantile(
    simulator,
    mainScheme,
    tail.binned(level),
    lengths,
  );

  const sums = MEASURES.map(() => new ReplicatedContributions(groups));
  let done = 0;
  const add = (answer: Record<Measure, Float64Array>): void => {
    MEASURES.forEach((measure, index) => sums[index].add(answer[measure]));
    runner.report({ stage: "contributions", fraction: 0.5 + (0.49 * ++done) / shards, scenarios });
  };
  const request = { ...scheme, tail: located.tail, stream: Stream.contributions };
  await simulator.draw(simulator.kernel.contributions, request, shards * size, add, { size, cost });
  const [standardDeviation, valueAtRisk, shortfall] = sums.map((sum) => sum.rawContributions());
  // Small names' sums are differences, which rounding or a drawn LGD can take below 0.
  const leastLosses = reported(groups, groups.totals.leastLoss);
  for (const { values } of [valueAtRisk, shortfall])
    values.forEach((value, row) => (values[row] = leastLosses[row] < 0 ? value : Math.max(value, 0)));
  const expectedShortfall = { ...shortfall, tailError: tail.tailError(level) + cutError };
  return { raw: { standardDeviation, valueAtRisk: { ...valueAtRisk, range }, expectedShortfall }, warnings };
}

/** Of the main run's `scenarios`, `inTail` lost the VaR or more. */
function planContributions(
  simulator: Simulator,
  costs: ContributionCosts,
  mainScheme: Scheme,
  inTail: number,
  scenarios: number,
): Plan {
  const { job, contributions } = simulator.problem;
  const { lgdCost, twisted, untwisted, resampled } = simulator.costs;
  // Scenarios that share a state tell little more about the names that are not twisted, or their LGDs.
  const isTwisted = twisted >= untwisted && lgdCost === 0;
  const isResampled = !isTwisted && resampled > 0 && mainScheme.draws > 2 * RESAMPLED_WORTH;
  const draws = isTwisted || isResampled ? mainScheme.draws : 1;
  const tailShare = inTail / scenarios;
  const drawCost = simulator.scenarioCost({ draws });
  const countCost = costs.scenario + costs.state / draws;
  // Every scenario counts towards the deviation, so it skips some where that would cost more than the tail and the drawing do.
  const deviationStride = Math.max(Math.floor(Math.min(0.5 / tailShare, (4 * countCost) / drawCost)), 1);
  const cost = drawCost + countCost * Math.min(tailShare + 1 / deviationStride, 1);

  const precision = DEFAULT_TOLERANCE / job.tolerance;
  const needed = (TAIL_SCENARIOS * precision) / tailShare;
  const cheap = (ALLOWANCES.contributions.cheap * precision * precision) / cost;
  const longest = job.scenarios ?? Math.max(scenarios, Math.min(needed, 4 * scenarios));
  const enough = Math.min(needed, longest);
  const states = Math.max(enough / RESAMPLED_WORTH, Math.min(enough, FEWEST_RESAMPLED_STATES));
  const least = isResampled ? draws * states : enough;
  const wanted = Math.max(least, Math.min(cheap, longest));

  const shardCost = Math.max(
    ALLOWANCES.contributions.shard,
    ALLOWANCES.contributions.shardByGroup * contributions!.groups.ids.length,
  );
  const shards = Math.max(Math.ceil((wanted * cost) / shardCost), FEWEST_SHARDS);
  // Few states gain more from whole Sobol sets than the intervals lose by a third fewer shards.
  let replicate = (mainScheme.replicate / mainScheme.draws) * draws;
  while (replicate > draws && replicate * shards > (isResampled ? 1.5 : 1) * wanted) replicate /= 2;
  const size = Math.min(Math.ceil(wanted / shards / replicate) * replicate, 1 << 30);
  const proposal =
    mainScheme.proposal && !isTwisted ? withHalfwayShifts(mainScheme.proposal) : mainScheme.proposal;
  const scheme = { proposal, draws, replicate, deviationStride: Math.min(deviationStride, size) };
  const planned = (wanted * enough) / least;
  return { scheme, planned, shards: Math.ceil(wanted / size), size, cost: cost + costs.task / size };
}

/**
 * Most of the variance of the loss lies between the usual states and the tail, where the main run has few. So the lowest
 * target's parts are there a second time, with their true spread and half their shift.
 */
function withHalfwayShifts(proposal: Proposal): Proposal {
  const { targets, shares, axes, distances } = proposal;
  const modes = targets.lastIndexOf(0) + 1;
  const last = targets.length - 1;
  const ofLowest = sum(shares.subarray(0, modes));
  const kept = (1 - HALFWAY_SHARE - UNSHIFTED_SHARE) / (1 - shares[last]);
  const joined = (values: Float64Array, halfway: (value: number) => number) =>
    concatenated(Float64Array, [values, values.subarray(0, modes).map(halfway)]);
  const scaled = shares.map((share, part) => (part === last ? UNSHIFTED_SHARE : kept * share));
  return {
    ...proposal,
    axes: concatenated(Float64Array, [axes, axes.subarray(0, (modes * axes.length) / targets.length)]),
    distances: joined(distances, (distance) => distance / 2),
    spreads: joined(proposal.spreads, () => 1),
    widths: joined(proposal.widths, () => 1),
    bends: joined(proposal.bends, () => 0),
    shares: joined(scaled, (share) => (HALFWAY_SHARE * share) / (kept * ofLowest)),
    targets: Int32Array.from({ length: last + 1 + modes }, (_, part) => targets[part] ?? -1),
  };
}
