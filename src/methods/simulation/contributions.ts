import { ALLOWANCES, COSTS } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { MEASURES, type Measure, type RawContributions } from "../../measures/estimate.js";
import { ReplicatedContributions } from "../../measures/replicated-contributions.js";
import type { SimulatedTail } from "../../measures/simulated-tail.js";
import { FEWEST_IN_BULK } from "../../wasm/boundary.js";
import { locateQuantile } from "./locate-quantile.js";
import { Stream, type Scheme, type Simulator } from "./simulator.js";

/** At the default tolerance, this many scenarios in the tail give a small loan its contribution to about 2%. */
const TAIL_SCENARIOS = 4096;
const DEFAULT_TOLERANCE = 0.005;
/** Each shard is a replicate, and answers with a figure for every group. */
const FEWEST_SHARDS = 32;
const MOST_SHARDS = 512;

/** A run for contributions: `shards` of `size` scenarios, each of which takes `cost` nanoseconds. */
interface Plan {
  scheme: Scheme & { deviationStride: number };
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
  const { scheme, shards, size, cost } = planContributions(
    simulator,
    mainScheme,
    tail.countAtLevel(level),
    scenarios,
  );
  const lengths = { scenarios, planned: shards * size };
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
  const expectedShortfall = { ...shortfall, tailError: tail.tailError(level) + cutError };
  return { raw: { standardDeviation, valueAtRisk: { ...valueAtRisk, range }, expectedShortfall }, warnings };
}

/** Of the main run's `scenarios`, `inTail` lost the VaR or more. */
function planContributions(
  simulator: Simulator,
  mainScheme: Scheme,
  inTail: number,
  scenarios: number,
): Plan {
  const { job, book, contributions } = simulator.problem;
  const { lgdCost, twisted, untwisted } = simulator.costs;
  const isInBulk = lgdCost === 0 && book.names.pd.length > FEWEST_IN_BULK;
  const namesCost =
    ((isInBulk ? COSTS.contributions.nameInBulk : COSTS.contributions.name) + lgdCost) *
      book.names.pd.length +
    COSTS.contributions.name * book.factorLoadings.factor.length;
  // Scenarios that share a state tell little more about the names that are not twisted, or their LGDs.
  const draws = untwisted > twisted || lgdCost > 0 ? 1 : mainScheme.draws;
  const tailShare = inTail / scenarios;
  const drawCost = simulator.scenarioCost({ draws });
  // The deviation visits every name, so it skips scenarios where that would cost more than the tail and the drawing do.
  const deviationStride = Math.max(Math.floor(Math.min(0.5 / tailShare, (4 * namesCost) / drawCost)), 1);
  const cost = drawCost + namesCost * Math.min(tailShare + 1 / deviationStride, 1);

  const precision = DEFAULT_TOLERANCE / job.tolerance;
  const needed = (TAIL_SCENARIOS * precision) / tailShare;
  const cheap = (ALLOWANCES.contributions.cheap * precision * precision) / cost;
  const longest = job.scenarios ?? Math.max(scenarios, Math.min(needed, 4 * scenarios));
  const wanted = Math.min(Math.max(needed, cheap), longest);

  const shardCost = Math.max(
    ALLOWANCES.contributions.shard,
    ALLOWANCES.contributions.shardByGroup * contributions!.groups.ids.length,
  );
  const shards = Math.min(Math.max(Math.ceil((wanted * cost) / shardCost), FEWEST_SHARDS), MOST_SHARDS);
  let replicate = (mainScheme.replicate / mainScheme.draws) * draws;
  while (replicate > draws && replicate * shards > wanted) replicate /= 2;
  const size = Math.min(Math.ceil(wanted / shards / replicate) * replicate, 1 << 30);
  const scheme = { ...mainScheme, draws, replicate, deviationStride: Math.min(deviationStride, size) };
  return { scheme, shards: Math.ceil(wanted / size), size, cost };
}
