import { ALLOWANCES } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { around, meanOf } from "../../measures/confidence.js";
import type { SimulatedMean } from "../../measures/estimate.js";
import { reported, reportedSize } from "../../measures/groups.js";
import type { AddedLoss } from "../../wasm/boundary.js";
import type { Problem } from "../method.js";
import { Stream, type Scheme, type Simulator } from "./simulator.js";
import { ENOUGH_SCENARIOS } from "./stopping.js";

/** Each shard is a replicate. */
const FEWEST_SHARDS = 32;
/** The mean lies mostly in ordinary states, so under importance sampling this share is drawn from them. */
const UNSHIFTED_SHARE = 0.7;

/**
 * The expected loss of a book where it is not all known: the exact part, plus the mean of what contagion and protection add. That
 * has a run of its own, which begins with `firstRound` scenarios and draws about `most` at most, so that the main run
 * has an independent mean to be checked against and to take deviations from.
 */
export async function simulateExpectedLoss(
  simulator: Simulator,
  mainScheme: Scheme,
  firstRound: number,
  most: number,
): Promise<{ expectedLoss: SimulatedMean; warnings: Warning[] }> {
  const { job, totals, contributions, runner } = simulator.problem;
  const scheme = nearOrdinaryStates(mainScheme);
  const cost = simulator.scenarioCost(scheme);
  const wanted = Math.min(job.scenarios ?? Math.max(firstRound, simulator.shardSize(scheme)), most);
  const size = Math.ceil(Math.min(wanted / FEWEST_SHARDS, 1 << 24) / scheme.replicate) * scheme.replicate;
  const groups = contributions?.groups;
  const added = new Float64Array(groups?.ids.length ?? 0);
  const [sums, squares] = [0, 0].map(() => new Float64Array(groups ? reportedSize(groups) : 0));
  let [sum, square, seen, shards] = [0, 0, 0, 0];
  const add = (shard: AddedLoss): void => {
    sum += shard.mean;
    square += shard.mean * shard.mean;
    seen += shard.seen;
    shards++;
    added.forEach((_, group) => (added[group] += shard.byGroup[group]));
    if (groups)
      reported(groups, shard.byGroup).forEach((mean, row) => {
        sums[row] += mean;
        squares[row] += mean * mean;
      });
    runner.report({ stage: "simulating", fraction: 0 });
  };

  const warnings: Warning[] = [];
  const request = { ...scheme, stream: Stream.addedLoss };
  for (let goal = Math.max(Math.ceil(wanted / size), FEWEST_SHARDS); ;) {
    await simulator.draw(simulator.kernel.addedLoss, request, (goal - shards) * size, add, { size, cost });
    const { value, halfWidth } = meanOf(sum, square, shards);
    const excess = job.scenarios ? 0 : halfWidth / (job.tolerance * Math.abs(totals.expectedLoss + value));
    const isThin = seen < ENOUGH_SCENARIOS;
    if (!isThin && !(excess > 1)) break;
    const limit =
      Math.min(most, (isThin ? ALLOWANCES.expectedLoss.fruitless : ALLOWANCES.expectedLoss.most) / cost) /
      size;
    if (shards >= limit) {
      warnings.push(isThin ? fewLinks(seen) : toleranceNotMet(shards * size));
      break;
    }
    goal = Math.ceil(Math.min(shards * (isThin ? 4 : Math.min(1.1 * excess * excess, 16)), limit));
  }

  const { value, halfWidth } = meanOf(sum, square, shards);
  const amount = totals.expectedLoss + value;
  const expectedLoss = {
    value: amount,
    interval: around(amount, halfWidth, totals.leastLoss, totals.largestLoss),
    byGroup: added.map((sum, group) => groups!.totals.expectedLoss[group] + sum / shards),
    halfWidths: sums.map((sum, row) => meanOf(sum, squares[row], shards).halfWidth),
  };
  return { expectedLoss, warnings };
}

/** The problem as it would be if the simulated expected loss were known beforehand. */
export function withExpectedLoss(problem: Problem, { value, byGroup }: SimulatedMean): Problem {
  const known = { ...problem, totals: { ...problem.totals, expectedLoss: value } };
  if (!problem.contributions) return known;
  const { level, groups } = problem.contributions;
  const totals = { ...groups.totals, expectedLoss: byGroup };
  return { ...known, contributions: { level, groups: { ...groups, totals } } };
}

/** A proposal's last part is the unshifted one. */
function nearOrdinaryStates(scheme: Scheme): Scheme {
  const { proposal } = scheme;
  if (!proposal) return scheme;
  const { shares } = proposal;
  const last = shares.length - 1;
  const scale = (1 - UNSHIFTED_SHARE) / (1 - shares[last]);
  return {
    ...scheme,
    proposal: {
      ...proposal,
      shares: shares.map((share, part) => (part === last ? UNSHIFTED_SHARE : scale * share)),
    },
  };
}

function fewLinks(seen: number): Warning {
  const message = `Contagion, a provider's default or a layer of protection changed the loss in only ${seen} scenarios, so the expected loss may be off and its interval too narrow. Simulate more, with importance-sampling.`;
  return { code: "few-linked-defaults", message };
}

function toleranceNotMet(scenarios: number): Warning {
  const message = `After ${scenarios} scenarios, the most allowed, the expected loss is not known to the tolerance. Read its interval.`;
  return { code: "tolerance-not-met", message };
}
