import { dot } from "../model/dot.js";
import type { Region } from "./region.js";
import type { Found, Search } from "./search.js";
import { solved, type Solver } from "./solver.js";
import { between, evenShares, indices } from "./vectors.js";

/** A book's risk on a unit of exposure, as a function of its shares. */
export interface RiskFunction {
  riskAt(shares: Float64Array): Promise<number>;
  /** Only their differences matter, since shares add up to 1. */
  slopesAt(shares: Float64Array, risk: number): Promise<Float64Array>;
  /** If not, a descent may end in a local minimum. */
  isConvex: boolean;
}

const MOST_STEPS = 100;
/** The search ends when a step promises less than this share of the risk. */
const LEAST_GAIN = 1e-5;
const MOST_BACKTRACKS = 7;
/** Up to this many segments, a risk that is not convex is also tried at the books that hold most of each. */
const MOST_CORNERS = 30;

/** Sequential quadratic programming, with the Hessian estimated by BFGS. */
export class Descent implements Search {
  constructor(
    private readonly solver: Solver,
    private readonly objective: RiskFunction,
  ) {}

  async least(region: Region, near: Float64Array): Promise<Found> {
    const { size } = region;
    let { shares, risk } = await this.#bestStart(region, near);
    const unit = Math.abs(risk);
    if (unit === 0 || size === 1) return { shares, risk, isSettled: true };
    const slopesHere = async () => {
      const slopes = await this.objective.slopesAt(shares, risk);
      const mean = dot(slopes, shares);
      return slopes.map((slope) => (slope - mean) / unit);
    };
    const firstHessian = () =>
      new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? size / 4 : 0));
    let hessian = firstHessian();
    let isUpdated = false;
    let slopes = await slopesHere();

    for (let step = 0; step < MOST_STEPS; step++) {
      // The quadratic model is about `shares`, and the programme is in the shares themselves.
      const offset = times(hessian, shares);
      const target = this.solver.quadratic(
        region,
        slopes.map((slope, i) => slope - offset[i]),
        hessian,
      );
      const predictedGain = target ? dot(slopes, shares) - dot(slopes, target) : Infinity;
      const next =
        target &&
        predictedGain > LEAST_GAIN &&
        (await this.#lineSearch(shares, target, risk, predictedGain * unit));
      if (!next) {
        // A Hessian that was updated across a kink can block a way that is open.
        if (!isUpdated || predictedGain <= LEAST_GAIN)
          return { shares, risk, isSettled: target !== undefined };
        [hessian, isUpdated] = [firstHessian(), false];
        continue;
      }
      const move = next.shares.map((share, i) => share - shares[i]);
      const before = slopes;
      ({ shares, risk } = next);
      slopes = await slopesHere();
      updateHessian(
        hessian,
        move,
        slopes.map((slope, i) => slope - before[i]),
      );
      isUpdated = true;
    }
    return { shares, risk, isSettled: false };
  }

  async #bestStart(region: Region, near: Float64Array) {
    const { size } = region;
    const starts = [near, evenShares(size)].map((target) => this.solver.nearest(region, target));
    if (!this.objective.isConvex && size <= MOST_CORNERS) {
      starts.push(
        ...indices(size).map((i) => this.solver.extreme(region, { indices: [i], values: [1] }, -1)),
      );
    }
    let best = { shares: near, risk: Infinity };
    for (const shares of new Map(starts.map((start) => [String(start), solved(start)])).values()) {
      const risk = await this.objective.riskAt(shares);
      if (risk < best.risk) best = { shares, risk };
    }
    return best;
  }

  /** Armijo's rule: the longest step that keeps a fair part of its predicted gain. */
  async #lineSearch(from: Float64Array, target: Float64Array, riskBefore: number, predictedGain: number) {
    for (let tries = 0, part = 1; tries < MOST_BACKTRACKS; tries++, part /= 3) {
      const shares = between(from, target, part);
      const risk = await this.objective.riskAt(shares);
      if (risk < riskBefore - 0.01 * part * predictedGain) return { shares, risk };
    }
    return undefined;
  }
}

const times = (matrix: Float64Array, vector: Float64Array) =>
  vector.map((_, i) => dot(vector, matrix.subarray(i * vector.length)));

/** BFGS with Powell's damping, which keeps the matrix positive definite where the risk is flat or concave. */
function updateHessian(hessian: Float64Array, move: Float64Array, change: Float64Array): void {
  const expected = times(hessian, move);
  const [modelledCurvature, seenCurvature] = [dot(move, expected), dot(move, change)];
  if (!(modelledCurvature > 0)) return;
  const damped =
    seenCurvature >= 0.2 * modelledCurvature
      ? change
      : between(expected, change, (0.8 * modelledCurvature) / (modelledCurvature - seenCurvature));
  const dampedCurvature = dot(move, damped);
  for (let i = 0, at = 0; i < move.length; i++) {
    for (let j = 0; j < move.length; j++, at++) {
      hessian[at] +=
        (damped[i] * damped[j]) / dampedCurvature - (expected[i] * expected[j]) / modelledCurvature;
    }
  }
}
