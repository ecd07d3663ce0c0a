import type { QuadratureProfile, RuleSetup, Shifts, TailEdge, TailModes } from "../../wasm/boundary.js";
import type { Problem } from "../method.js";
import { evenShifts, spacedLevels } from "../simulation/proposal.js";
import { Stream } from "../simulation/simulator.js";
import { profileOf } from "./quadrature-profile.js";

/** A rule of assembly/analytic/integration/rules.ts. */
export interface Rule {
  setup: RuleSetup;
  isRandom: boolean;
  parts: number;
  /** How many places each part has, and about how many of all parts' places are nodes. */
  size: number;
  nodes: number;
  /** Whether its steps are as fine as the book's profile asks. */
  isResolved: boolean;
  /** Whether they are that fine only about the levels, as for a very granular book on one factor. */
  isFocused?: boolean;
  /** Of quasi-random nodes. A rule begins with the nodes of any smaller one that has the same. */
  shifts?: Shifts;
}

/** The trapezoidal rule with a step of this many widths of a feature is right to about 1e-7. */
const STEP_IN_WIDTHS = 1.1;
const LONGEST_STEP = 0.5;
/** In one dimension, a finer step than this gives way to a focus at each level. */
const SHORTEST_LINE_STEP = 0.01;
const VARIANCE_SHIFT = { distance: 1, spread: 1.7 };
const CONTRIBUTION_GROWTH = { timesTolerance: 0.008, classes: 16_000, most: 32, withoutEdge: 4 };
/** Of `tailSharpness`. */
const GRANULAR = 15;
const REPLICATES = 16;
const FIRST_NODES = 1024;
/** The share of a cube that its ball fills. */
const BALL_SHARES = [1, 1, 0.79, 0.53, 0.31];

/** Quadrature, `density` times as fine as the profile asks but with at most `mostNodes`; none for many dimensions. */
export function quadrature(
  problem: Problem,
  density: number,
  mostNodes: number,
  isSmooth = false,
): Rule | undefined {
  const profile = profileOf(problem);
  const { dimension, cutoff, basis, sharpnesses, steepnesses } = profile;
  if (basis.length === 0) return undefined;
  const wanted = sharpnesses.map((sharpness, axis) => {
    if (isSmooth) return Math.min(STEP_IN_WIDTHS / (2 + steepnesses[axis]), LONGEST_STEP);
    const steepness = Math.max(steepnesses[axis], profile.lgdSharpnesses[axis]);
    return Math.min(
      STEP_IN_WIDTHS / Math.sqrt(1 + sharpness * sharpness + steepness * steepness),
      LONGEST_STEP,
    );
  });
  if (dimension === 1) return lineRule(problem, profile, wanted[0], density);

  // Too large a grid is coarsened along its finest axes first.
  for (let shortest = 0; ; shortest = Math.max(1.1 * shortest, 1e-3)) {
    const steps = wanted.map((step) => Math.max(step / density, shortest));
    const sides = steps.map((step) => 2 * Math.floor(cutoff / step) + 1);
    const places = sides.reduce((product, side) => product * side);
    const nodes = Math.ceil(places * BALL_SHARES[dimension]);
    if (nodes > mostNodes && shortest < LONGEST_STEP) continue;
    const isResolved = steps.every((step, axis) => step <= wanted[axis]);
    const setup = { grid: { basis, steps, sides, cutoff } };
    return { setup, isRandom: false, parts: 2, size: (places + 1) / 2, nodes, isResolved };
  }
}

function lineRule({ runner }: Problem, profile: QuadratureProfile, step: number, density: number): Rule {
  const { cutoff, radii, modes, steepnesses } = profile;
  const isGranular = step < SHORTEST_LINE_STEP;
  const levelFoci = isGranular ? [...new Set(radii)].map((radius) => radius * modes[0]) : [];
  const line = {
    step: Math.max(step, SHORTEST_LINE_STEP),
    cutoff,
    density,
    breaks: profile.breaks.slice().sort(),
    foci: Float64Array.of(...profile.foci, ...levelFoci),
    focusWidths: Float64Array.of(...profile.focusWidths, ...levelFoci.map(() => 3 * step)),
  };
  const length = runner.engine.call("lineLength", line);
  const breaks = line.breaks.length;
  const size =
    breaks > 0 ? 3 * (Math.ceil(length * density) + 1 + breaks) : Math.ceil((length * density) / 2) + 1;
  const isResolved = steepnesses[0] * SHORTEST_LINE_STEP <= density;
  return {
    setup: { line },
    isRandom: false,
    parts: 2,
    size,
    nodes: 2 * size,
    isResolved,
    isFocused: isGranular,
  };
}

/** Where quasi-random nodes lie: their shifts, which are in the variables that make the `edge` flat if there is one. */
export interface Placement {
  shifts: Shifts;
  edge?: TailEdge;
  /** Shifts that a pilot has aimed get points of their own. */
  isAimed?: boolean;
}

/** `growth`, a power of two, times the first number of points. */
export function quasiRandom(
  { job }: Problem,
  { shifts, edge, isAimed }: Placement,
  growth: number,
  parts = REPLICATES,
): Rule {
  const nodes = FIRST_NODES * growth;
  const size = nodes / parts;
  const stream = isAimed ? Stream.pilot : Stream.nodes;
  const setup = { quasiRandom: { edge, shifts, size, seed: job.seed, stream } };
  return { setup, isRandom: true, parts, size, nodes, isResolved: true, shifts };
}

/** The tail's modes in the variables of the nodes. A flat edge lies along the last, and has only a further rise as a second. */
export function modesOf(problem: Problem, edge?: TailEdge): TailModes {
  const profile = profileOf(problem);
  if (!edge) return profile;
  const { dimension, radii } = profile;
  const modeDistances = profile.modeDistances.filter((far, mode) => mode === 0 || far > radii.at(-1)! + 1);
  const modes = new Float64Array(modeDistances.length * dimension);
  return { modes: modes.map((_, at) => Number((at + 1) % dimension === 0)), modeDistances };
}

/**
 * The growth of a pilot, and of the first rule after it. Shorter replicates have a skewed law, so that a run which stops
 * as soon as its interval is narrow comes out low. A flat edge leaves little but one direction to look along. In a very
 * granular book each state is all but an atom, and the VaR needs more of them than the ES does.
 */
export function pilotGrowths(problem: Problem, edge?: TailEdge): { pilot: number; aimed: number } {
  if (profileOf(problem).tailSharpness > GRANULAR) return { pilot: 1, aimed: 8 };
  return edge ? { pilot: 0.5, aimed: 2 } : { pilot: 1, aimed: 4 };
}

/**
 * The growth of a rule for contributions from tables. An obligor's figure rests on its own sector's index, which varies
 * more among the states than the book's loss does. This gives it to about four times the tolerance, as simulation does.
 * A very granular book needs more, and can afford them beside its passes over the classes.
 */
export function contributionGrowth(problem: Problem, edge?: TailEdge): number {
  const { timesTolerance, classes, most, withoutEdge } = CONTRIBUTION_GROWTH;
  const wanted = Math.max(timesTolerance / problem.job.tolerance, profileOf(problem).counts.length / classes);
  let growth = 1;
  while (growth < Math.min(wanted, most)) growth *= 2;
  return edge || profileOf(problem).dimension === 1 ? growth : withoutEdge * growth;
}

/** For the variance, which comes from good years as well as bad ones. So wide a part bounds its own weights. */
export function varianceShifts(problem: Problem, edge?: TailEdge): Shifts {
  const { modes, modeDistances } = modesOf(problem, edge);
  const { distance, spread } = VARIANCE_SHIFT;
  const shifts = evenShifts({ modes, modeDistances: modeDistances.map(() => 0) }, [distance]);
  const shares = Float64Array.from(shifts.targets, (target) => (target < 0 ? 0 : 1 / modeDistances.length));
  return { ...shifts, shares, spreads: shifts.spreads.fill(spread) };
}

export function guessedShifts(problem: Problem, edge?: TailEdge): Shifts {
  const profile = profileOf(problem);
  const { radii, tailSharpness } = profile;
  // In a normal approximation, this is the factors' share of the variance in the tail.
  const share = (tailSharpness * tailSharpness) / (1 + tailSharpness * tailSharpness);
  const distances = spacedLevels(profile).map((index) => radii[index] * Math.sqrt(share));
  const shifts = evenShifts(modesOf(problem, edge), distances);
  const spread = Math.min(0.5 + Math.sqrt(1 - share), 1);
  const spreads = shifts.spreads.map((_, part) => (shifts.targets[part] < 0 ? 1 : spread));
  return { ...shifts, spreads };
}
