import { concatenated } from "../../measures/concatenated.js";
import { justAbove } from "../../measures/rounding.js";
import type { Proposal, Shifts, StoredScenarios, TailModes, FoundTail } from "../../wasm/boundary.js";
import { perProblem } from "../per-problem.js";
import { Stream, type Scheme, type Simulator } from "./simulator.js";

/** For the job's levels in rising order. */
interface Tail extends FoundTail {
  levels: number[];
}

type PilotScenarios = Pick<StoredScenarios, "losses" | "weights" | "states">;

const WITH_STATES = {
  lowestLoss: -Infinity,
  highestLoss: Infinity,
  scenarioShare: 1,
  isByGroup: false,
  keepsStates: true,
};
const UNSHIFTED_SHARE = 0.125;
/** Levels share a target if they are closer than this, in deviations of a normal, and than a factor of about 3. */
const LEAST_SPACING = 0.5;
/** Of a level's distance: where a mode that reaches the tail from a mild state starts. */
const MILD = 0.3;
const PILOT_REPLICATES = 4;
const FEWEST_PILOT_STATES = 64;
const MOST_PILOTS = 24;
const ENOUGH_STATES = 50;

export const findTail = perProblem(async ({ job, model, runner }): Promise<Tail> => {
  const levels = [...job.levels].sort((a, b) => a - b);
  return {
    ...(await runner.call("findTail", { model, levels: Float64Array.from(levels) })),
    levels,
  };
});

/** Starts from the tail's modes, and runs short pilots until the proposal reaches every target. */
export async function fitProposal(
  simulator: Simulator,
  tail: Tail,
  scheme: Omit<Scheme, "proposal">,
): Promise<Proposal> {
  const { job, totals, runner } = simulator.problem;
  const chosen = spacedLevels(tail);
  const levels = Float64Array.from(chosen, (index) => tail.levels[index]);
  const radii = chosen.map((index) => tail.radii[index]);
  const highest = job.thresholds
    .filter((loss) => justAbove(loss) < totals.largestLoss)
    .sort((a, b) => b - a)[0];
  const thresholds = Float64Array.from(highest > totals.expectedLoss ? [highest] : []);
  if (thresholds.length > 0) radii.push(radii[radii.length - 1]);

  const { certainLoss } = totals;
  const topRadius = Math.max(radii[radii.length - 1], 1);
  const targetLosses = Float64Array.from(radii, (radius) => certainLoss + (tail.stress * radius) / topRadius);
  let proposal: Proposal = {
    ...evenShifts(tail, radii),
    targetLosses,
    certainLoss,
  };
  const modeCount = tail.modeDistances.length;
  const isMild = (part: number) => part % modeCount >= modeCount - tail.mildModes;
  proposal.distances = proposal.distances.map((distance, part) =>
    isMild(part) ? MILD * distance : distance,
  );
  const unit = Math.max(scheme.replicate * PILOT_REPLICATES, scheme.draws * FEWEST_PILOT_STATES);
  const size = unit * Math.ceil(Math.sqrt(radii.length * modeCount));
  for (let pilot = 0; pilot < MOST_PILOTS; pilot++) {
    runner.report({ stage: "finding the tail", fraction: 0 });
    const parts: PilotScenarios[] = [];
    const request = { ...scheme, proposal, stream: Stream.pilot, ...WITH_STATES };
    await simulator.draw(simulator.kernel.scenarios, request, size, (part) => parts.push(part));
    const input = {
      shifts: proposal,
      draws: scheme.draws,
      ...joined(parts),
      modes: tail.modes,
      levels,
      thresholds,
    };
    const { effectiveStates, ...fitted } = await runner.call("refit", input);
    proposal = { ...proposal, ...fitted };
    // The first pilot twists towards a guess, so it proves little.
    const isTried = pilot >= (simulator.costs.twisted > 0 ? 2 : 0);
    if (isTried && effectiveStates.every((states) => states >= ENOUGH_STATES)) break;
  }
  return proposal;
}

/** The places of the highest level, and of those below that need a target of their own. */
export function spacedLevels({ radii }: Pick<Tail, "radii">): number[] {
  const chosen = [radii.length - 1];
  for (let index = radii.length - 2; index >= 0; index--) {
    const spacing = Math.min(LEAST_SPACING, 1.1 / radii[chosen[0]]);
    if (radii[chosen[0]] - radii[index] >= spacing && radii[index] > 0) chosen.unshift(index);
  }
  return chosen;
}

/** A part for each mode at each distance, in equal shares, and one that is not shifted. */
export function evenShifts({ modes, modeDistances }: TailModes, radii: number[]): Shifts {
  const modeCount = modeDistances.length;
  const dimension = modes.length / modeCount;
  const shifted = radii.length * modeCount;
  const targets = Int32Array.from({ length: shifted + 1 }, (_, part) =>
    part < shifted ? Math.floor(part / modeCount) : -1,
  );
  return {
    axes: Float64Array.from({ length: (shifted + 1) * dimension }, (_, index) => modes[index % modes.length]),
    distances: Float64Array.from(targets, (target, part) =>
      target < 0 ? 0 : Math.max(radii[target], modeDistances[part % modeCount]),
    ),
    spreads: new Float64Array(targets.length).fill(1),
    widths: new Float64Array(targets.length).fill(1),
    bends: new Float64Array(targets.length),
    shares: Float64Array.from(targets, (target) =>
      target < 0 ? UNSHIFTED_SHARE : (1 - UNSHIFTED_SHARE) / shifted,
    ),
    targets,
    targetLosses: new Float64Array(radii.length),
  };
}

function joined(parts: PilotScenarios[]): PilotScenarios {
  const join = (name: keyof PilotScenarios) =>
    concatenated(
      Float64Array,
      parts.map((part) => part[name]),
    );
  return { losses: join("losses"), weights: join("weights"), states: join("states") };
}
