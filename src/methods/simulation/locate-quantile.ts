import { ALLOWANCES } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { contributionRange } from "../../measures/contribution-range.js";
import type { ContributionRange } from "../../measures/estimate.js";
import { NearValueAtRisk } from "../../measures/near-value-at-risk.js";
import { justAbove, justBelow } from "../../measures/rounding.js";
import {
  countIn,
  isAtom,
  LEAST_ATOM_COUNT,
  tailOutcomes,
  type BinnedQuantile,
} from "../../measures/tail-outcomes.js";
import type { StoredScenarios, TailLosses } from "../../wasm/boundary.js";
import { Stream, type Scheme, type Simulator } from "./simulator.js";

/** The run stores about this many scenarios at most, and so many losses of groups in all, which bounds its memory. */
const MOST_STORED = { scenarios: 8192, losses: 4e6 };
/** Nanoseconds of drawing that make about one loss. */
const LOSS_COST = 10;
/** While it is cheap, it is up to this many times as long as the main run. */
const LONGEST = 4;
/** Where it is not, it has this share of the scenarios of the run for contributions. */
const LEAST_SHARE = 0.25;
/** If no name is large enough to twist, the loss counts as smooth when about so many stored scenarios all differ. */
const PROBE = 96;
/** Of the VaR: one group's contribution must move by this much for a warning. */
const LEAST_MOVE = 0.02;

const LUMPY: Warning = {
  code: "lumpy-contributions",
  message:
    "Each loss near the VaR comes from different loans, so the VaR contributions change sharply with a VaR that is only slightly different. Read their intervals, or use the ES contributions.",
};

interface LocatedQuantile {
  tail: TailLosses;
  range?: ContributionRange;
  /** What cutting the VaR's bin adds to the relative half-width of the tail's probability. */
  cutError: number;
  warnings: Warning[];
}

/**
 * In a book of a few large loans, `E[L_i | L = x]` jumps from one possible loss to the next, and two of those may share a
 * bin of the main run, which had `scenarios`. So a short run stores the scenarios whose loss may be the VaR. They say where
 * in its bin the tail ends, and how far contributions differ among them. The run for contributions will have `planned`.
 */
export async function locateQuantile(
  simulator: Simulator,
  mainScheme: Scheme,
  quantile: BinnedQuantile,
  { scenarios, planned }: { scenarios: number; planned: number },
): Promise<LocatedQuantile> {
  const { bin, interval, binMass } = quantile;
  const coarse = tailOutcomes(quantile, planned / scenarios);
  const lowestLoss = Math.min(justBelow(interval[0]), coarse.windowLow);
  const highestLoss = Math.max(justAbove(interval[1]), coarse.windowHigh);
  const isOneLoss = isAtom(quantile, bin) && lowestLoss >= coarse.atomLow && highestLoss <= coarse.atomHigh;
  const asBinned = { tail: coarse, cutError: 0, warnings: [] };
  if (isOneLoss) return asBinned;

  const seen = quantile.lowest.reduce(
    (count, lowest, place) =>
      count + (lowest <= highestLoss && quantile.highest[place] >= lowestLoss ? countIn(quantile, place) : 0),
    0,
  );
  const scheme = { ...mainScheme, draws: 1, replicate: mainScheme.replicate / mainScheme.draws };
  const cheap = ALLOWANCES.contributions.nearValueAtRisk / simulator.scenarioCost(scheme);
  const { groups } = simulator.problem.contributions!;
  const losses = Math.min(groups.ids.length, simulator.scenarioCost(scheme) / LOSS_COST);
  const stored = Math.min(MOST_STORED.scenarios, MOST_STORED.losses / losses);
  const wanted = Math.min(
    Math.max(Math.min(cheap, LONGEST * scenarios), LEAST_SHARE * planned),
    (stored * scenarios) / seen,
  );
  const kept = { lowestLoss, highestLoss, scenarioShare: 1, isByGroup: true, keepsStates: false };
  const batches: StoredScenarios[] = [];
  let drawn = 0;
  const drawUpTo = async (total: number): Promise<number[]> => {
    const more = Math.ceil((total - drawn) / scheme.replicate) * scheme.replicate;
    const request = { ...scheme, ...kept, stream: Stream.nearValueAtRisk };
    await simulator.draw(simulator.kernel.scenarios, request, more, (batch) => batches.push(batch));
    drawn += more;
    return batches.flatMap((batch) => [...batch.losses]).sort((a, b) => a - b);
  };
  if (simulator.plan && simulator.costs.twisted === 0) {
    const probe = await drawUpTo(Math.min((PROBE * scenarios) / seen, wanted));
    if (!probe.some((loss, place) => loss >= justBelow(probe[place + 1]))) return asBinned;
  }
  const storedLosses = await drawUpTo(wanted);
  const near = new NearValueAtRisk(batches);
  const range = contributionRange(near.levels, groups);
  const isLumpy = range?.most.some(
    (most, group) => most - range.least[group] > LEAST_MOVE * Math.abs(quantile.valueAtRisk),
  );
  const found = { range, warnings: isLumpy ? [LUMPY] : [] };

  const cut = isAtom(quantile, bin) ? undefined : near.cut(coarse.atomLow, coarse.atomHigh, coarse.atomShare);
  if (!cut) return { ...found, tail: coarse, cutError: 0 };
  const [atomLow, atomHigh] = [justBelow(cut.loss), justAbove(cut.loss)];
  // The scenario that gave the cut its loss says nothing of how often that loss comes up.
  const repeats = storedLosses.filter((loss) => loss >= atomLow && loss <= atomHigh).length - 1;
  const isMetOften = (repeats * planned) / drawn >= LEAST_ATOM_COUNT;
  const window = isMetOften ? { windowLow: atomLow, windowHigh: atomHigh } : coarse;
  return {
    ...found,
    tail: { ...coarse, ...window, atomLow, atomHigh, atomShare: cut.shareOfLoss },
    cutError: 2 * cut.error * binMass,
  };
}
