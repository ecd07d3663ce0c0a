import type { Region } from "./region.js";
import type { Found, Search } from "./search.js";
import { solved, type Solver } from "./solver.js";
import { between, dot, evenShares, indices } from "./vectors.js";

/** A book's risk on a unit of exposure, as a function of its shares. */
export interface Surface {
  riskAt(shares: Float64Array): Promise<number>;
  /** Only their differences matter, since shares add up to 1. */
  slopesAt(shares: Float64Array, risk: number): Promise<Float64Array>;
  /** If not, a descent may end in a dip that is not the lowest. */
  isConvex: boolean;
}

const MOST_STEPS = 100;
/** The search ends when a step promises less than this share of the risk. */
const LEAST_GAIN = 1e-5;
const MOST_CUTBACKS = 7;
const MOST_CORNERS = 30;

/** Sequential quadratic programming, with curvature learnt by Powell's damped BFGS update. */
export class Descent implements Search {
  constructor(
    private readonly solver: Solver,
    private readonly surface: Surface,
  ) {}

  async least(region: Region, near: Float64Array): Promise<Found> {
    const { size } = region;
    let { shares, risk } = await this.#bestStart(region, near);
    const unit = Math.abs(risk);
    if (unit === 0 || size === 1) return { shares, risk, isSettled: true };
    const slopesHere = async () => {
      const slopes = await this.surface.slopesAt(shares, risk);
      const mean = dot(slopes, shares);
      return slopes.map((slope) => (slope - mean) / unit);
    };
    const untaught = () =>
      new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? size / 4 : 0));
    let curvature = untaught();
    let isTaught = false;
    let slopes = await slopesHere();

    for (let step = 0; step < MOST_STEPS; step++) {
      const pull = times(curvature, shares);
      const goal = this.solver.quadratic(
        region,
        slopes.map((slope, i) => slope - pull[i]),
        curvature,
      );
      const promise = goal ? dot(slopes, shares) - dot(slopes, goal) : Infinity;
      const next = goal && promise > LEAST_GAIN && (await this.#towards(shares, goal, risk, promise * unit));
      if (!next) {
        // Curvature learnt across a kink can block a way that is open.
        if (!isTaught || promise <= LEAST_GAIN) return { shares, risk, isSettled: goal !== undefined };
        [curvature, isTaught] = [untaught(), false];
        continue;
      }
      const move = next.shares.map((share, i) => share - shares[i]);
      const before = slopes;
      ({ shares, risk } = next);
      slopes = await slopesHere();
      learn(
        curvature,
        move,
        slopes.map((slope, i) => slope - before[i]),
      );
      isTaught = true;
    }
    return { shares, risk, isSettled: false };
  }

  async #bestStart(region: Region, near: Float64Array) {
    const { size } = region;
    const starts = [near, evenShares(size)].map((target) => this.solver.nearest(region, target));
    if (!this.surface.isConvex && size <= MOST_CORNERS) {
      starts.push(
        ...indices(size).map((i) => this.solver.extreme(region, { indices: [i], values: [1] }, -1)),
      );
    }
    let best = { shares: near, risk: Infinity };
    for (const shares of new Map(starts.map((start) => [String(start), solved(start)])).values()) {
      const risk = await this.surface.riskAt(shares);
      if (risk < best.risk) best = { shares, risk };
    }
    return best;
  }

  /** Armijo's rule: the longest step that keeps a fair part of its promise. */
  async #towards(from: Float64Array, goal: Float64Array, riskBefore: number, promise: number) {
    for (let tries = 0, part = 1; tries < MOST_CUTBACKS; tries++, part /= 3) {
      const shares = between(from, goal, part);
      const risk = await this.surface.riskAt(shares);
      if (risk < riskBefore - 0.01 * part * promise) return { shares, risk };
    }
    return undefined;
  }
}

const times = (matrix: Float64Array, vector: Float64Array) =>
  vector.map((_, i) => dot(vector, matrix.subarray(i * vector.length)));

/** The damping keeps the matrix positive definite where the surface is flat or concave. */
function learn(curvature: Float64Array, move: Float64Array, change: Float64Array): void {
  const expected = times(curvature, move);
  const [believed, seen] = [dot(move, expected), dot(move, change)];
  if (!(believed > 0)) return;
  const damped =
    seen >= 0.2 * believed ? change : between(expected, change, (0.8 * believed) / (believed - seen));
  const taught = dot(move, damped);
  for (let i = 0, at = 0; i < move.length; i++) {
    for (let j = 0; j < move.length; j++, at++) {
      curvature[at] += (damped[i] * damped[j]) / taught - (expected[i] * expected[j]) / believed;
    }
  }
}
