import type { TableAxis, TableGrid } from "../../wasm/boundary.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";

/** Tables pay for a book of at least so many classes, and so many in the average sector. */
const FEWEST_CLASSES = { book: 200, sector: 8 };
const MOST_NODES = 4096;
const MOST_ROWS = 1 << 15;
/** At a tolerance of 0.1%: the step of a name's score from node to node, and of the log of the thresholds' scale. */
const SCORE_STEP = 0.24;
const SCALE_STEP = 0.2;
const LONGEST_STEP = 0.45;
/** A normal is above this with a probability of 1e-6, and hardly anything is lost there. */
const BEST_STATE = 4.75;
/** `auto` reads no remote threshold from tables, so its axes end where 1e-5 of the tail's probability is left, not 1e-8. */
const AUTO_ENDS = { best: 4.25, lessSquare: 14 };
/** Quadrature, which is taken on up to so many normals, gives no intervals, so its tables are twice as fine. */
const FEW_DIMENSIONS = 4;
const POINT: TableAxis = { first: 0, step: 1, size: 1 };

export const isAuto = ({ job }: Problem): boolean => job.method.type === "auto";

export const nodesOf = ({ index, second, regimes }: TableGrid): number => index.size * second.size * regimes;

/** Whether the book's sectors are few, and each has a single index. This much is known without the profile. */
export function hasSectors({ model, avoidsTables }: Problem): boolean {
  const { names, dependence, migration, contagion, groups, protection, factorLoadings } = model;
  if (avoidsTables || dependence.gammaSectors || (migration?.periods ?? 1) > 1) return false;
  if (contagion || groups || protection) return false;
  return areEnough(names.pd.length, factorLoadings.start.length - 1);
}

const areEnough = (classes: number, sectors: number): boolean =>
  classes >= Math.max(FEWEST_CLASSES.book, FEWEST_CLASSES.sector * sectors);

/** Whether the state has normals for an LGD factor, besides those of the factors and the mixing variable. */
export function hasLgdFactor(problem: Problem): boolean {
  const { dimension, hasMixingNormal } = profileOf(problem);
  return dimension > problem.model.factors.rank + hasMixingNormal;
}

/** The nodes of the sector tables; nothing if the model has none, or they would save no work. */
export function gridOf(problem: Problem): TableGrid | undefined {
  if (!hasSectors(problem)) return undefined;
  const profile = profileOf(problem);
  const { counts, dimension, regimes, cutoff, hasMixingNormal, lowestIndex, highestIndex } = profile;
  const sectors = problem.model.factorLoadings.start.length - 1;
  // A single sector's nodes are about as many as the states of its quadrature.
  if (!areEnough(counts.length, sectors) || (sectors === 1 && !isAuto(problem))) return undefined;
  const isLgdSecond = hasLgdFactor(problem);
  if (isLgdSecond && hasMixingNormal) return undefined;

  // Cubic interpolation's error falls as the fourth power of the step.
  const byTolerance = Math.min(Math.max(Math.sqrt(Math.sqrt(1000 * problem.job.tolerance)), 0.5), 1.25);
  const fineness = dimension > FEW_DIMENSIONS || isAuto(problem) ? byTolerance : Math.min(byTolerance, 1) / 2;
  // The profile's cutoff allows for all the normals together.
  const { best, lessSquare } = isAuto(problem) ? AUTO_ENDS : { best: BEST_STATE, lessSquare: 0 };
  const worst = Math.sqrt(cutoff * cutoff - 2 * (dimension - 1) - lessSquare);
  const axisOf = (from: number, to: number, wanted: number): TableAxis => {
    const steps = Math.ceil((to - from) / (fineness * Math.min(wanted, LONGEST_STEP)));
    return { first: from, step: (to - from) / steps, size: steps + 1 };
  };
  const moved = Math.max(-lowestIndex, highestIndex);
  let second = POINT;
  if (hasMixingNormal) second = axisOf(-worst, best, SCALE_STEP / profile.scaleSlope);
  if (isLgdSecond) second = axisOf(-worst - moved, worst + moved, LONGEST_STEP);
  const index = axisOf(lowestIndex - worst, highestIndex + best, SCORE_STEP / profile.steepestSlope);
  const grid = { index, second, regimes, sectors };
  return nodesOf(grid) <= Math.min(MOST_NODES, MOST_ROWS / sectors) ? grid : undefined;
}
