// The fall in the standard deviation without each segment (Masala, Menzietti and Micocci, Table 5).
import { around, meanOf } from "../measures/confidence.js";
import { FOLDS, type Parts } from "../methods/simulation/parts.js";
import { sum } from "../model/sum.js";
import { FEW_EVENTS, UNSEEN_EVENTS } from "../wasm/boundary.js";
import type { Figure } from "./figure.js";

/** A variance below this share of the book's is rounding. */
const ROUNDING = 1e-12;

/**
 * With `X` the book's loss less its mean, and `A` a segment's loss with mean `m`, the variance falls by the mean of
 * `X^2 - (X - A + m)^2 = A (2 (X + m) - A) - m (2 X + m)`. Only the first term needs a sum for each segment, and only over
 * the scenarios in which it loses. An error in a simulated mean enters only as its square.
 */
export class MarginalDeviations {
  readonly #mean: number;
  /** Weighted sums, fold by fold: of 1, `X` and `X^2`, and of each segment's first term. */
  readonly #masses = new Float64Array(FOLDS);
  readonly #excesses = new Float64Array(FOLDS);
  readonly #squares = new Float64Array(FOLDS);
  readonly #terms: Float64Array[];
  readonly #events: Float64Array;
  #scenarios = 0;

  constructor(private readonly means: Float64Array) {
    this.#mean = sum(means);
    this.#terms = Array.from({ length: FOLDS }, () => new Float64Array(means.length));
    this.#events = new Float64Array(means.length);
  }

  add({ losses, weights, starts, groups, amounts }: Parts, fold: number): void {
    const [means, terms, events] = [this.means, this.#terms[fold], this.#events];
    for (let s = 0; s < losses.length; s++) {
      const weight = weights[s];
      const excess = losses[s] - this.#mean;
      this.#masses[fold] += weight;
      this.#excesses[fold] += weight * excess;
      this.#squares[fold] += weight * excess * excess;
      for (let k = starts[s]; k < starts[s + 1]; k++) {
        const group = groups[k];
        terms[group] += weight * amounts[k] * (2 * (excess + means[group]) - amounts[k]);
        events[group]++;
      }
    }
    this.#scenarios += losses.length;
  }

  ofBook(): Figure {
    const variance = sum(this.#squares);
    const [low, high] = around(variance, halfWidthOfSum(this.#squares), 0);
    return { value: Math.sqrt(variance), interval: [Math.sqrt(low), Math.sqrt(high)] };
  }

  /** The interval is the delta method's, over the folds. `span` is the range of the segment's loss. */
  fallWithout(group: number, span: number): Figure {
    const mean = this.means[group];
    const rests = this.#squares.map(
      (square, fold) =>
        square - this.#terms[fold][group] + mean * (2 * this.#excesses[fold] + mean * this.#masses[fold]),
    );
    const [variance, restVariance] = [sum(this.#squares), sum(rests)];
    if (restVariance <= ROUNDING * variance) return this.ofBook();
    const [whole, rest] = [Math.sqrt(variance), Math.sqrt(restVariance)];
    const slope = (deviation: number) => (deviation > 0 ? 0.5 / deviation : 0);
    const halfWidth = halfWidthOfSum(
      rests.map((square, fold) => slope(whole) * this.#squares[fold] - slope(rest) * square),
    );
    const value = whole - rest;
    // The fall is at most the segment's own deviation, which is below `span` times the root of its chance of a loss.
    const unseen = this.#events[group] < FEW_EVENTS ? span * Math.sqrt(UNSEEN_EVENTS / this.#scenarios) : 0;
    return { value, interval: [value - halfWidth, value + halfWidth + unseen] };
  }
}

function halfWidthOfSum(folds: Float64Array): number {
  return FOLDS * meanOf(sum(folds), sum(folds.map((value) => value * value)), FOLDS).halfWidth;
}
