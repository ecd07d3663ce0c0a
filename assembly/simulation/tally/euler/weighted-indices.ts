import { Records } from "../../../bridge/arrays";
import { loadQuad, quadSum, storeQuad } from "../../../math/quad";
import { FactorLoadings } from "../../../model/state";
import { StateSums } from "./measures";

export type F32s = StaticArray<f32>;

const SUMS = 4;

/** A batch of states, as the names of one loading vector see it: values of their index, each with a weight for each sum. */
export class WeightedIndices {
  size: i32 = 0;
  indices: F32s = new StaticArray<f32>(this.capacity);
  /** A run of `capacity` for each sum, in single precision as shares of its `largest`. */
  private shares: F32s = new StaticArray<f32>(SUMS * this.capacity);
  private largest: StateSums = new StateSums();
  private sums: StateSums = new StateSums();

  /** `capacity` is a multiple of four. */
  constructor(private capacity: i32) {}

  setWeights(weights: Records<StateSums>, size: i32): void {
    this.size = size;
    this.shares.fill(0);
    for (let m = 0; m < SUMS; m++) {
      let largest = f64.MIN_NORMAL_VALUE;
      for (let s = 0; s < size; s++) largest = max(largest, abs(weights.at(s).all[m]));
      for (let s = 0; s < size; s++)
        this.shares[m * this.capacity + s] = <f32>(weights.at(s).all[m] / largest);
      this.largest.all[m] = largest;
    }
  }

  /** Writes loading vector `d`'s index in each state. `factors` has a run of `capacity` values for each factor. */
  fillIndices(loadings: FactorLoadings, d: i32, factors: F32s, indices: F32s): void {
    const size = this.size;
    for (let k = loadings.start[d]; k < loadings.start[d + 1]; k++) {
      const weight = f32x4.splat(<f32>loadings.weight[k]);
      const from = loadings.factor[k] * this.capacity;
      const isFirst = k == loadings.start[d];
      for (let s = 0; s < size; s += 4) {
        const term = f32x4.mul(weight, loadQuad(factors, from + s));
        storeQuad(indices, s, isFirst ? term : f32x4.add(term, loadQuad(indices, s)));
      }
    }
  }

  /**
   * Moves the weights of `states` onto nodes a `step` apart, by the coefficients of cubic interpolation. The weighted sum
   * of a function `f` of the index then errs by at most `0.024 step^4 f''''`. False if that would not halve the points.
   */
  project(states: WeightedIndices, step: f64): bool {
    const indices = states.indices;
    const capacity = this.capacity;
    let lowest = indices[0];
    let highest = lowest;
    for (let s = 1; s < states.size; s++) {
      if (indices[s] < lowest) lowest = indices[s];
      if (indices[s] > highest) highest = indices[s];
    }
    const nodes = (highest - lowest) / step + 5;
    if (!(2 * nodes < states.size)) return false;
    this.size = <i32>nodes;
    this.largest = states.largest;
    for (let m = 0; m < SUMS; m++) this.shares.fill(0, m * capacity, m * capacity + this.size + 3);
    for (let k = 0; k < this.size + 3; k++) this.indices[k] = <f32>(lowest + (k - 1) * step);
    for (let s = 0; s < states.size; s++) {
      const place = (indices[s] - lowest) / step;
      const first = <i32>place;
      const t = f32x4.splat(<f32>(place - first));
      // Lagrange's cubics for the nodes at -1, 0, 1 and 2, each a product over the other three.
      const coefficients = f32x4.mul(
        f32x4.mul(f32x4.sub(t, f32x4(0, -1, -1, -1)), f32x4.sub(t, f32x4(1, 1, 0, 0))),
        f32x4.mul(f32x4.sub(t, f32x4(2, 2, 2, 1)), f32x4(<f32>(-1.0 / 6), 0.5, -0.5, <f32>(1.0 / 6))),
      );
      for (let run = 0; run < SUMS * capacity; run += capacity) {
        const parts = f32x4.mul(coefficients, f32x4.splat(states.shares[run + s]));
        storeQuad(this.shares, run + first, f32x4.add(loadQuad(this.shares, run + first), parts));
      }
    }
    return true;
  }

  /** The weighted sums of a value at each point. Good until the next call. */
  weigh(values: F32s): StateSums {
    const shares = this.shares;
    const capacity = this.capacity;
    let deviation = f32x4.splat(0);
    let valueAtRisk = deviation;
    let shortfall = deviation;
    let mass = deviation;
    for (let s = 0, size = this.size; s < size; s += 4) {
      const quad = loadQuad(values, s);
      deviation = f32x4.add(deviation, f32x4.mul(quad, loadQuad(shares, s)));
      valueAtRisk = f32x4.add(valueAtRisk, f32x4.mul(quad, loadQuad(shares, capacity + s)));
      shortfall = f32x4.add(shortfall, f32x4.mul(quad, loadQuad(shares, 2 * capacity + s)));
      mass = f32x4.add(mass, f32x4.mul(quad, loadQuad(shares, 3 * capacity + s)));
    }
    this.sums.deviation = this.largest.deviation * quadSum(deviation);
    this.sums.valueAtRisk = this.largest.valueAtRisk * quadSum(valueAtRisk);
    this.sums.shortfall = this.largest.shortfall * quadSum(shortfall);
    this.sums.mass = this.largest.mass * quadSum(mass);
    return this.sums;
  }
}
