// Means over the scenarios that lose more than an amount. Each is a ratio of two sums, whose error comes from the spread of
// the folds, by the delta method.
import type { Interval } from "../measures/analysis.js";
import { around, meanOf, probabilityInterval, type Mean } from "../measures/confidence.js";
import type { Problem } from "../methods/method.js";
import { FOLDS } from "../methods/simulation/parts.js";
import { stateReader } from "../methods/simulation/state-values.js";
import { dot } from "../model/dot.js";
import { sum } from "../model/sum.js";
import { UNSEEN_EVENTS, type StoredScenarios } from "../wasm/boundary.js";
import type { ReverseStress } from "./stress-types.js";

type Figures = Omit<ReverseStress, "formatVersion" | "method" | "scenarios" | "loss" | "warnings">;

/** Weighted sums of several quantities, by fold. */
class FoldSums {
  readonly #sums: Float64Array;

  constructor(readonly size: number) {
    this.#sums = new Float64Array(size * FOLDS);
  }

  add(quantity: number, fold: number, amount: number): void {
    this.#sums[quantity * FOLDS + fold] += amount;
  }

  of(quantity: number): Float64Array {
    return this.#sums.subarray(quantity * FOLDS, (quantity + 1) * FOLDS);
  }
}

export class TailMeans {
  /** All that were drawn, in the tail or not. */
  scenarios = 0;
  #squaredWeights = 0;
  readonly #weights = new Float64Array(FOLDS);
  readonly #losses = new Float64Array(FOLDS);
  readonly #groups: FoldSums;
  /** All the factors for one period, and then for the next. */
  readonly #factors: FoldSums;
  readonly #scales: FoldSums;
  readonly #statesOf: ReturnType<typeof stateReader>;

  /** A state is `dimension` normals. */
  constructor(
    private readonly problem: Problem,
    private readonly dimension: number,
  ) {
    const { factors, migration, dependence } = problem.book;
    const periods = migration?.periods ?? 1;
    this.#groups = new FoldSums(problem.contributions!.groups.ids.length);
    // The factors that stand for a matrix of asset correlations mean nothing.
    this.#factors = new FoldSums(problem.job.model.assetCorrelation ? 0 : periods * factors.names.length);
    this.#scales = new FoldSums(dependence.copula?.mixing ? periods : 0);
    this.#statesOf = stateReader(problem, dimension);
  }

  /** A batch of a run of `runLength` scenarios, whose weights are shares of that run. */
  add(batch: StoredScenarios, fold: number, runLength: number): void {
    const { losses, starts, groups, amounts } = batch;
    const { factors, mixing } = this.#statesOf(batch);
    const [width, periods] = [this.#factors.size, this.#scales.size];
    this.scenarios += batch.states.length / this.dimension;
    for (let s = 0; s < losses.length; s++) {
      const weight = runLength * batch.weights[s];
      this.#squaredWeights += weight * weight;
      this.#weights[fold] += weight;
      this.#losses[fold] += weight * losses[s];
      for (let k = starts[s]; k < starts[s + 1]; k++) this.#groups.add(groups[k], fold, weight * amounts[k]);
      for (let f = 0; f < width; f++) this.#factors.add(f, fold, weight * factors[s * width + f]);
      for (let t = 0; t < periods; t++)
        this.#scales.add(t, fold, weight / Math.sqrt(mixing[s * periods + t]));
    }
  }

  /** Kish's, of the scenarios in the tail. */
  get effectiveCount(): number {
    const weight = sum(this.#weights);
    return weight > 0 ? (weight * weight) / this.#squaredWeights : 0;
  }

  /** Of the half-widths: the probability's over its value, and each factor's over the largest mean, or over 1 at least. */
  largestError(): number {
    const probability = this.#probability();
    const means = [...this.#meansOf(this.#factors), ...this.#meansOf(this.#scales)];
    const scale = means.reduce((largest, { value }) => Math.max(largest, Math.abs(value)), 1);
    return means.reduce(
      (largest, { halfWidth }) => Math.max(largest, halfWidth / scale),
      probability.halfWidth / probability.value,
    );
  }

  figures(): Figures {
    const { value, halfWidth } = this.#probability();
    const probability = Math.min(value, 1);
    const loss = this.#ratio(this.#losses);
    const means = this.#meansOf(this.#factors);
    const names = means.length > 0 ? this.problem.book.factors.names : [];
    const paths = names.map((_, factor) => pathOf(means.filter((_, at) => at % names.length === factor)));
    const scale = this.#scales.size > 0 && pathOf(this.#meansOf(this.#scales));
    return {
      probability,
      probabilityInterval: probabilityInterval(probability, halfWidth),
      meanLoss: loss.value,
      meanLossInterval: around(loss.value, loss.halfWidth),
      factors: Object.fromEntries(names.map((name, factor) => [name, paths[factor].value])),
      factorsInterval: Object.fromEntries(names.map((name, factor) => [name, paths[factor].interval])),
      ...(scale && { thresholdScale: scale.value, thresholdScaleInterval: scale.interval }),
      contributions: this.#contributions(),
    };
  }

  #contributions(): Figures["contributions"] {
    const { by, ids, totals } = this.problem.contributions!.groups;
    const unseen = Math.min(UNSEEN_EVENTS / this.effectiveCount, 1);
    const rows = this.#meansOf(this.#groups).map(({ value, halfWidth }, group) => {
      const [least, largest] = [totals.leastLoss[group], totals.largestLoss[group]];
      let interval = around(value, halfWidth, least, largest);
      // A loss that is rare even in the tail has a skewed error, and may not have come up at all.
      if (value === 0) interval = [unseen * Math.min(least, 0), unseen * Math.max(largest, 0)];
      else if (least === 0 && value < largest / 2)
        interval = probabilityInterval(value / largest, halfWidth / largest).map(
          (end) => end * largest,
        ) as Interval;
      return {
        id: ids[group],
        exposure: totals.exposure[group],
        meanLoss: value,
        meanLossInterval: interval,
      };
    });
    return { by, rows };
  }

  #probability(): Mean {
    const byFold = this.#weights.map((weight) => (FOLDS * weight) / this.scenarios);
    return meanOf(sum(byFold), dot(byFold, byFold), FOLDS);
  }

  #meansOf(sums: FoldSums): Mean[] {
    return Array.from({ length: sums.size }, (_, quantity) => this.#ratio(sums.of(quantity)));
  }

  #ratio(byFold: Float64Array): Mean {
    const weight = sum(this.#weights);
    const value = sum(byFold) / weight;
    const residuals = byFold.map((own, fold) => (FOLDS * (own - value * this.#weights[fold])) / weight);
    return { value, halfWidth: meanOf(0, dot(residuals, residuals), FOLDS).halfWidth };
  }
}

/** One period has a number, and several have a list. */
function pathOf(means: Mean[]): { value: number | number[]; interval: Interval | Interval[] } {
  const values = means.map(({ value }) => value);
  const intervals = means.map(({ value, halfWidth }) => around(value, halfWidth));
  return means.length > 1
    ? { value: values, interval: intervals }
    : { value: values[0], interval: intervals[0] };
}
