// The worst scenarios of a book, each with its state: what a small change to the book is judged on.
import { firstWhere } from "../../measures/first-where.js";
import type { Factors } from "../../model/book.js";
import type { Problem } from "../method.js";
import { PartsSimulator } from "./parts.js";
import { scenarioLimit } from "./simulate.js";

/** Scenarios are in falling order of loss. */
export interface StoredTail {
  /** How many were drawn. */
  scenarios: number;
  /** The normals of each scenario's state, `width` apiece. */
  states: Float64Array;
  width: number;
  factors: Factors;
  weights: Float64Array;
  folds: Uint8Array;
  levels: TailLevel[];
}

export interface TailLevel {
  /** The scenarios before this place lose more than the VaR. */
  end: number;
  /** Those from the first of these places to the second stand for a loss of just the VaR. */
  band: [number, number];
  /** The tail's probability over the density at the VaR: the loss over which that probability falls by a factor of e. */
  scale: number;
}

const LOWEST_LEVEL = 0.75;
/** At the default tolerance. The number goes with its inverse square. */
const USUAL = { scenarios: 30_000, tolerance: 0.005 };
const FEWEST_SCENARIOS = 20_000;
const MOST_SCENARIOS = 400_000;
const MOST_STATE_BYTES = 128e6;
/** The band holds the tail probabilities within this share of the level's. */
const BAND = 0.3;
const FEWEST_IN_BAND = 200;
/** A tail is smooth if the scales on either side of the VaR and within its band are within this ratio. */
const MOST_BEND = 1.6;
/** Among n even draws, the widest gap is about log n mean gaps. */
const WIDEST_GAP = 40;

/** Nothing if the job allows too few scenarios or asks for too many, or the loss is not smooth about each VaR. */
export async function storeTail(problem: Problem): Promise<StoredTail | undefined> {
  const { job } = problem;
  const finer = USUAL.tolerance / job.tolerance;
  const wanted = Math.max(Math.ceil(USUAL.scenarios * finer * finer), FEWEST_SCENARIOS);
  const scenarios = job.scenarios ?? Math.min(wanted, MOST_SCENARIOS, scenarioLimit(job) ?? Infinity);
  if (scenarios < FEWEST_SCENARIOS || scenarios > MOST_SCENARIOS || Math.min(...job.levels) < LOWEST_LEVEL)
    return undefined;
  const simulator = await PartsSimulator.open(problem);
  const width = simulator.dimension;
  if (8 * width * scenarios > MOST_STATE_BYTES) return undefined;

  const drawnLosses = new Float64Array(scenarios);
  const drawnWeights = new Float64Array(scenarios);
  const drawnFolds = new Uint8Array(scenarios);
  const drawnStates = new Float64Array(width * scenarios);
  let size = 0;
  await simulator.draw({ scenarios, totalsOnly: true, keepsStates: true }, (batch, fold) => {
    drawnLosses.set(batch.losses, size);
    drawnWeights.set(batch.weights, size);
    drawnStates.set(batch.states, width * size);
    drawnFolds.fill(fold, size, (size += batch.losses.length));
    problem.runner.report({
      stage: "storing scenarios",
      fraction: (0.5 * size) / scenarios,
      scenarios: size,
    });
  });
  const order = new Int32Array(size)
    .map((_, s) => s)
    .sort((a, b) => drawnLosses[b] - drawnLosses[a] || a - b);
  await problem.runner.pause();
  const losses = Float64Array.from(order, (s) => drawnLosses[s]);
  let mass = 0;
  const masses = Float64Array.from(order, (s) => (mass += drawnWeights[s]));
  const levels = job.levels.map((level) => tailLevel(losses, masses, 1 - level));
  if (!levels.every((level) => level !== undefined)) return undefined;

  const kept = order.subarray(0, Math.max(...levels.map(({ band }) => band[1])));
  const states = new Float64Array(width * kept.length);
  kept.forEach((s, place) => states.set(drawnStates.subarray(width * s, width * (s + 1)), width * place));
  return {
    scenarios,
    states,
    width,
    factors: problem.book.factors,
    weights: Float64Array.from(kept, (s) => drawnWeights[s]),
    folds: Uint8Array.from(kept, (s) => drawnFolds[s]),
    levels,
  };
}

/** `masses` are the probabilities of each loss or a larger one. */
function tailLevel(losses: Float64Array, masses: Float64Array, mass: number): TailLevel | undefined {
  const [far, first, end, last, near] = [0.5, 1 - BAND, 1, 1 + BAND, 2].map((share) =>
    firstWhere(masses.length, (place) => masses[place] >= share * mass),
  );
  if (near === masses.length || last - first < FEWEST_IN_BAND) return undefined;
  const above = (losses[far] - losses[end]) / Math.LN2;
  const below = (losses[end] - losses[near]) / Math.LN2;
  const span = losses[first] - losses[last];
  const scales = [above, below, span / (2 * BAND)];
  if (!(Math.max(...scales) < MOST_BEND * Math.min(...scales))) return undefined;
  // On a lattice, the VaR moves by a whole step or not at all.
  let ties = 0;
  for (let place = first; place < last; place++) {
    const gap = losses[place] - losses[place + 1];
    if (gap > (WIDEST_GAP * span) / (last - first)) return undefined;
    ties += Number(gap <= 1e-12 * Math.abs(losses[place]));
  }
  return ties > 0.1 * (last - first) ? undefined : { end, band: [first, last], scale: (above + below) / 2 };
}
