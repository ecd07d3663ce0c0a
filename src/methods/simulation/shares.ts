import { MEASURES, type Measure, type Shares } from "../../measures/estimate.js";
import { ReplicatedShares } from "../../measures/replicated-shares.js";
import type { SimulatedTail } from "../../measures/simulated-tail.js";
import { Stream, type Scheme, type Simulator } from "./simulator.js";

/** Crediting one name in one scenario, in nanoseconds. */
const CREDIT_COST = 3;
const BULK_CREDIT_COST = 1;
/** At the default tolerance, this many scenarios in the tail give a small loan its share to about 2%. */
const TAIL_SCENARIOS = 4096;
const DEFAULT_TOLERANCE = 0.005;
/** A small book gets more than that, up to the main run's length, while it takes no longer than this. */
const CHEAP_NANOSECONDS = 1e8;
/** Each shard is a replicate, and answers with a figure for every group. */
const FEWEST_SHARDS = 32;
const MOST_SHARDS = 512;
const SHARD_NANOSECONDS = 1e8;
/** A shard is longer in a vast book, so that handing its answer over stays a small part of it. */
const SHARD_NANOSECONDS_A_GROUP = 1000;

/**
 * Contributions come from a second run, once the VaR is known, so that memory never holds obligors times scenarios.
 * The main run had `scenarios`, and gave `tail`.
 */
export async function simulateShares(
  simulator: Simulator,
  mainScheme: Scheme,
  tail: SimulatedTail,
  scenarios: number,
): Promise<Record<Measure, Shares>> {
  const { job, book, runner, contributions } = simulator.problem;
  const { level, groups } = contributions!;
  const { lgdCost, twisted, untwisted } = simulator.costs;
  const isInBulk = lgdCost === 0 && book.events.events === "defaults" && book.names.pd.length > 512;
  const creditCost =
    ((isInBulk ? BULK_CREDIT_COST : CREDIT_COST) + lgdCost) * book.names.pd.length +
    CREDIT_COST * book.directions.factor.length;
  // Scenarios that share a state tell little more about the names that are not twisted, or their LGDs.
  const draws = untwisted > twisted || lgdCost > 0 ? 1 : mainScheme.draws;
  const tailShare = tail.countAtLevel(level) / scenarios;
  const drawCost = simulator.scenarioCost({ draws });
  // The deviation credits every name, so it skips scenarios where that would cost more than the tail and the drawing do.
  const deviationStride = Math.max(Math.floor(Math.min(0.5 / tailShare, (4 * creditCost) / drawCost)), 1);
  const cost = drawCost + creditCost * Math.min(tailShare + 1 / deviationStride, 1);

  const precision = DEFAULT_TOLERANCE / job.tolerance;
  const needed = (TAIL_SCENARIOS * precision) / tailShare;
  const cheap = (CHEAP_NANOSECONDS * precision * precision) / cost;
  const longest = job.scenarios ?? Math.max(scenarios, Math.min(needed, 4 * scenarios));
  const wanted = Math.min(Math.max(needed, cheap), longest);

  const shards = Math.min(
    Math.max(
      Math.ceil((wanted * cost) / Math.max(SHARD_NANOSECONDS, SHARD_NANOSECONDS_A_GROUP * groups.ids.length)),
      FEWEST_SHARDS,
    ),
    MOST_SHARDS,
  );
  let replicate = (mainScheme.replicate / mainScheme.draws) * draws;
  while (replicate > draws && replicate * shards > wanted) replicate /= 2;
  const size = Math.min(Math.ceil(wanted / shards / replicate) * replicate, 1 << 30);
  const total = size * Math.ceil(wanted / size);
  const request = {
    ...mainScheme,
    ...tail.outcomes(level, total / scenarios),
    want: "contributions",
    stream: Stream.contributions,
    draws,
    replicate,
    deviationStride: Math.min(deviationStride, size),
  };

  const sums = MEASURES.map(() => new ReplicatedShares(groups.ids.length));
  let done = 0;
  const add = (answer: Record<Measure, Float64Array>, count: number): void => {
    MEASURES.forEach((measure, index) => sums[index].add(answer[measure]));
    done += count;
    runner.report({ stage: "contributions", fraction: 0.5 + (0.49 * done) / total, scenarios });
  };
  await simulator.draw(request, total, add, { size, cost });
  const [standardDeviation, valueAtRisk, expectedShortfall] = sums.map((sum) => sum.shares());
  return {
    standardDeviation,
    valueAtRisk,
    expectedShortfall: { ...expectedShortfall, tailError: tail.tailError(level) },
  };
}
