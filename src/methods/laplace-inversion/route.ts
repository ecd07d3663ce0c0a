// When `auto` takes the inversion: on a book in sector tables, where it measures its own error.
import { COSTS } from "../../costs.js";
import { CURVE_END, rarestOf } from "../depths.js";
import { dividedNames } from "../integration/facilities.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { gridOf, nodesOf } from "../tables/grid.js";
import type { Measured } from "./approximation.js";

/** The approximation may take this share of the tolerance of an ES. */
const MOST_APPROXIMATION = 0.5;
/** For a VaR it may take the whole tolerance, or this if that is more. */
const MOST_EDGE = 0.004;
/** In resolutions of a series: with half the terms, the filter ends at ripples of this length. */
export const WIDEST_LGD = 4;

/** Nanoseconds; nothing for a book without tables. Facilities that divide a random LGD get no bound on their shares. */
export function routeCost(problem: Problem): number | undefined {
  const grid = gridOf(problem);
  if (!grid || dividedNames(problem).length > 0) return undefined;
  const { counts, width, enterCost, hasMixingNormal } = profileOf(problem);
  // So heavy a tail needs further contours on two axes. For the book's figures alone, that is at best a little quicker.
  if (hasMixingNormal && !problem.contributions) return undefined;
  const { job, outcome, row, sector, twoAxes, fewestStates, states } = COSTS.tabulatedInversion;
  const nodeCost = enterCost + outcome * width * counts.length + row * grid.sectors;
  const stateCost = sector * grid.sectors * grid.regimes * (grid.second.size > 1 ? twoAxes : 1);
  const passes = problem.contributions ? 2.5 : 1;
  return (
    job + passes * (nodesOf(grid) * nodeCost + (fewestStates + states / problem.job.tolerance) * stateCost)
  );
}

/**
 * Whether the approximation is fine enough for the job, and all of it has been measured.
 *
 * The points that stand for a continuous LGD are about `widestLgd` apart. Their ripples are measured only if they fall
 * among the terms that halving leaves out, or beyond. And the states are not aimed at a threshold past the curve's end.
 */
export function suitsAuto(problem: Problem, { approximation, edge, levels, thresholds }: Measured): boolean {
  const { tolerance } = problem.job;
  const { isContinuous, widestLgd } = profileOf(problem);
  const least = CURVE_END * rarestOf(problem);
  return (
    approximation <= MOST_APPROXIMATION * tolerance &&
    edge <= Math.max(tolerance, MOST_EDGE) &&
    [...levels, ...thresholds].every(
      ({ series }) => !isContinuous || widestLgd <= WIDEST_LGD * series.resolution,
    ) &&
    thresholds.every(({ probability, floor }) => floor === undefined || probability.value >= least)
  );
}
