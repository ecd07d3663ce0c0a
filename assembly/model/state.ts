import { F64s, f64s, I32s, i32s } from "../bridge/arrays";
import { dotFrom } from "../bridge/vectors";
import { LARGE_RANK, LargeRoot } from "./large-root";

/** The systematic state. Given it, obligors are independent. */
export class State {
  /** Multiplies every default threshold: one over the root of the mixing variable. */
  scale: f64 = 1;
  /** A high value is a good economy. */
  factors: F64s;

  constructor(factorCount: i32) {
    this.factors = f64s(factorCount);
  }
}

/** Factor `f` is the sum over `j < rank` of `root[f * rank + j]` times independent standard normal `j`. */
export interface FactorSetup {
  rank: i32;
  root: F64s;
}

/** Turns independent standard normals into correlated factors. */
export class FactorRoot {
  rank: i32;
  factorCount: i32;
  private root: F64s;
  /** How many leading entries of each row are not zero; a Cholesky root has about half. */
  private widths: I32s;
  private large: LargeRoot | null;

  constructor(root: F64s, rank: i32) {
    const widths = i32s(root.length / rank);
    for (let i = 0; i < root.length; i++) if (root[i] != 0) widths[i / rank] = (i % rank) + 1;
    this.rank = rank;
    this.factorCount = widths.length;
    this.root = root;
    this.widths = widths;
    this.large = rank >= LARGE_RANK ? new LargeRoot(root, rank, widths) : null;
  }

  correlate(normals: F64s, factors: F64s): void {
    const large = this.large;
    if (large) return large.correlate(normals, factors);
    for (let f = 0; f < this.factorCount; f++) {
      factors[f] = dotFrom(this.root, f * this.rank, normals, this.widths[f]);
    }
  }
}

/** The factors given the values of some of them: the means, plus a root of what variance is left. */
export interface FactorStress {
  /** All the factors for one period, and then for the next. */
  means: F64s;
  /** Laid out as in `FactorSetup`, with the same rank. */
  root: F64s;
}

/**
 * The distinct vectors of factor loadings in a book, as a sparse matrix. Vector `d` has the weight `weight[k]` on factor
 * `factor[k]`, for `start[d] <= k < start[d + 1]`. It has at least one term, and is scaled so that the weighted sum of
 * the factors, a name's systematic index, has variance 1.
 */
export interface LoadingVectors {
  start: I32s;
  factor: I32s;
  weight: F64s;
}

export class FactorLoadings {
  start: I32s;
  factor: I32s;
  weight: F64s;

  constructor(table: LoadingVectors) {
    this.start = table.start;
    this.factor = table.factor;
    this.weight = table.weight;
  }

  get size(): i32 {
    return this.start.length - 1;
  }

  /** The systematic index of the names that load on `loadingVector`. */
  @inline
  index(loadingVector: i32, factors: F64s): f64 {
    let sum = 0.0;
    for (let k = this.start[loadingVector], end = this.start[loadingVector + 1]; k < end; k++) {
      sum += this.weight[k] * factors[this.factor[k]];
    }
    return sum;
  }
}
