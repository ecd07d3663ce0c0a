import type { Totals } from "../model/totals.js";
import type { Interval, TailPoint } from "./analysis.js";
import { bandAround } from "./band.js";
import { splitBin, type BinSplit } from "./bin-split.js";
import { around, probabilityInterval, type Mean } from "./confidence.js";
import type { RiskEstimate } from "./estimate.js";
import { firstWhere } from "./first-where.js";
import { BinField } from "../wasm/boundary.js";
import type { Histogram } from "./histogram.js";
import { justAbove, tidy } from "./rounding.js";
import type { BinnedQuantile } from "./tail-outcomes.js";

/** An event that a run never saw may still have this many scenarios' worth of probability, at 97.5%. */
const UNSEEN = 3.69;
/**
 * Under importance sampling a few heavy scenarios decide a replicate's body, so the replicates' spread is known as if from
 * this share of them (Satterthwaite's rule, at a kurtosis of 7). With all of them, short runs' bands missed 9 times in 100.
 */
const TELLING_SHARE = 1 / 3;

/** The loss distribution that a histogram shows. Bins are numbered from the highest loss down. */
export class SimulatedTail {
  readonly #histogram: Histogram;
  readonly #totals: Totals;
  readonly #size: number;
  readonly #lowest: Float64Array;
  readonly #highest: Float64Array;
  /** Entry `i` of each is a sum over the first `i` bins. */
  readonly #sums: Record<Exclude<keyof typeof BinField, "lowest" | "highest" | "all">, Float64Array>;

  constructor(histogram: Histogram, totals: Totals) {
    const { bins, starts } = histogram.fallingBins();
    const column = (field: number): Float64Array => {
      const values = new Float64Array(starts.length);
      for (let i = 0; i < starts.length; i++) values[i] = bins[starts[i] + field];
      return values;
    };
    const summed = (field: number): Float64Array => {
      const sums = new Float64Array(starts.length + 1);
      for (let i = 0; i < starts.length; i++) sums[i + 1] = sums[i] + bins[starts[i] + field];
      return sums;
    };
    this.#histogram = histogram;
    this.#totals = totals;
    this.#size = starts.length;
    this.#lowest = column(BinField.lowest);
    this.#highest = column(BinField.highest);
    this.#sums = {
      count: summed(BinField.count),
      weight: summed(BinField.weight),
      moment: summed(BinField.moment),
      weightWeight: summed(BinField.weightWeight),
      weightMoment: summed(BinField.weightMoment),
      momentMoment: summed(BinField.momentMoment),
    };
  }

  risk(level: number): Required<RiskEstimate> {
    const { bin, share, valueAtRisk, partMean } = this.#quantile(level);
    const { largestLoss } = this.#totals;
    const excess = this.#excess(bin, valueAtRisk);
    const shortfallIf = (mean: number): number =>
      valueAtRisk + (excess.value + share * this.#mass(bin) * (mean - valueAtRisk)) / (1 - level);
    const expectedShortfall = Math.max(Math.min(shortfallIf(partMean.guess), largestLoss), valueAtRisk);

    const { interval: valueAtRiskInterval, bottom } = this.#quantileInterval(level, bin, valueAtRisk);
    // Where the VaR may be a much lower loss, the excess over that one has the larger error.
    const lowest = this.#excess(bottom, this.#highest[bottom]);
    const halfWidth = Math.max(excess.halfWidth, lowest.halfWidth) / (1 - level);
    const low = Math.max(shortfallIf(partMean.least) - halfWidth, valueAtRiskInterval[0]);
    const high = Math.max(
      Math.min(shortfallIf(partMean.most) + halfWidth, largestLoss),
      valueAtRiskInterval[1],
    );
    const expectedShortfallInterval: Interval = [
      Math.min(low, expectedShortfall),
      Math.max(high, expectedShortfall),
    ];
    return { level, valueAtRisk, valueAtRiskInterval, expectedShortfall, expectedShortfallInterval };
  }

  /** How many scenarios lost the VaR or more. */
  countAtLevel(level: number): number {
    return this.#sums.count[this.#quantile(level).bin + 1];
  }

  /** The same, as a number of equal and independent scenarios that would tell as much. */
  effectiveCountAtLevel(level: number): number {
    return this.#effectiveCount(this.#quantile(level).bin + 1);
  }

  /** The relative half-width of the probability of the outcomes that count towards a level's ES. */
  tailError(level: number): number {
    const { bin, share } = this.#quantile(level);
    const halfWidth =
      (1 - share) * this.#probability(bin).halfWidth + share * this.#probability(bin + 1).halfWidth;
    return halfWidth / (1 - level);
  }

  effectiveCountAbove(loss: number): number {
    return this.#effectiveCount(this.#binsAbove(loss));
  }

  /** `P(L > loss)`. It is exact in the scenarios at the job's thresholds, where bins are split. */
  point(loss: number): TailPoint & { probabilityInterval: Interval } {
    const { leastLoss, largestLoss } = this.#totals;
    if (justAbove(loss) >= largestLoss) return { loss, probability: 0, probabilityInterval: [0, 0] };
    if (justAbove(loss) < leastLoss) return { loss, probability: 1, probabilityInterval: [1, 1] };
    return this.#pointAbove(this.#binsAbove(loss), loss);
  }

  /** A point for each fall of 2 in 100 or by a tenth, down to `leastProbability` or as far as the run can tell. */
  curve(leastProbability: number): TailPoint[] {
    const points: (TailPoint & { probabilityInterval: Interval })[] = [];
    let next = Infinity;
    for (let bin = this.#size - 1; bin >= 0 && next >= leastProbability; bin--) {
      if (this.#sums.weight[bin] > next * this.#histogram.replicates) continue;
      const point = this.point(this.#isAtom(bin) ? tidy(this.#highest[bin]) : this.#highest[bin]);
      const isKnown = point.probabilityInterval[1] === 0 || this.#effectiveCount(bin) >= 4;
      if (!isKnown && points.length > 0) break;
      points.push(point);
      next = point.probability - Math.min(0.02, point.probability / 10);
    }
    const { replicates } = this.#histogram;
    return points.map((point) => {
      const [, high] = point.probabilityInterval;
      const mean = this.#probability(this.#binsAbove(point.loss));
      // A loss that was never passed is the curve's only point, or its last and certain one.
      const probabilityBand =
        point.probability > 0
          ? bandAround(mean, replicates, points.length, TELLING_SHARE * replicates)
          : around(0, high, 0);
      return { ...point, probabilityBand };
    });
  }

  binned(level: number): BinnedQuantile {
    const { bin, share, valueAtRisk } = this.#quantile(level);
    const { interval } = this.#quantileInterval(level, bin, valueAtRisk);
    const [lowest, highest, countAbove] = [this.#lowest, this.#highest, this.#sums.count];
    return {
      lowest,
      highest,
      countAbove,
      bin,
      share,
      binMass: this.#mass(bin) / (1 - level),
      valueAtRisk,
      interval,
    };
  }

  /** The VaR's bin, and the share of it that lies in the tail. */
  #quantile(level: number): { bin: number; share: number } & BinSplit {
    const { weight, moment } = this.#sums;
    const wanted = (1 - level) * this.#histogram.replicates;
    // 1 - 0.9 is a little under 0.1, and must not cost the tail its last scenario.
    const bin = Math.min(
      firstWhere(this.#size, (i) => weight[i + 1] > wanted * (1 + 1e-10)),
      this.#size - 1,
    );
    const share = Math.min(Math.max((wanted - weight[bin]) / (weight[bin + 1] - weight[bin]) || 0, 0), 1);
    const [low, high] = [this.#lowest[bin], this.#highest[bin]];
    const mean = this.#totals.certainLoss + (moment[bin + 1] - moment[bin]) / (weight[bin + 1] - weight[bin]);
    return { bin, share, ...splitBin(low, mean, high, share) };
  }

  /** Every loss that a test of its tail probability does not rule out. */
  #quantileInterval(level: number, bin: number, valueAtRisk: number): { interval: Interval; bottom: number } {
    const intervalAbove = (bins: number): Interval => this.#pointAbove(bins, 0).probabilityInterval;
    let top = bin;
    while (top > 0 && intervalAbove(top)[1] > 1 - level) top--;
    let bottom = bin;
    while (bottom < this.#size - 1 && intervalAbove(bottom + 1)[0] <= 1 - level) bottom++;
    const high = intervalAbove(top)[1] > 1 - level ? this.#totals.largestLoss : this.#highest[top];
    return {
      interval: [Math.min(tidy(this.#lowest[bottom]), valueAtRisk), Math.max(tidy(high), valueAtRisk)],
      bottom,
    };
  }

  #pointAbove(bins: number, loss: number): TailPoint & { probabilityInterval: Interval } {
    const { value, halfWidth } = this.#probability(bins);
    const unseen = Math.min((UNSEEN * this.#mass(0)) / this.#sums.count[1], 1);
    const interval: Interval = value > 0 ? probabilityInterval(value, halfWidth) : [0, unseen];
    return { loss, probability: Math.min(value, 1), probabilityInterval: interval };
  }

  #binsAbove(loss: number): number {
    return firstWhere(this.#size, (bin) => this.#lowest[bin] <= justAbove(loss));
  }

  #probability(bins: number): Mean {
    return this.#histogram.mean(this.#sums.weight[bins], this.#sums.weightWeight[bins]);
  }

  /** `E[L - loss]` over the first `bins` bins. */
  #excess(bins: number, loss: number): Mean {
    const { weight, moment, weightWeight, weightMoment, momentMoment } = this.#sums;
    const x = loss - this.#totals.certainLoss;
    const squares = momentMoment[bins] - x * (2 * weightMoment[bins] - x * weightWeight[bins]);
    return this.#histogram.mean(moment[bins] - x * weight[bins], squares);
  }

  #effectiveCount(bins: number): number {
    const { value, halfWidth } = this.#probability(bins);
    const precision = halfWidth > 0 ? (2 * value) / halfWidth : Infinity;
    return Math.min(this.#sums.count[bins], precision * precision);
  }

  #mass(bin: number): number {
    return (this.#sums.weight[bin + 1] - this.#sums.weight[bin]) / this.#histogram.replicates;
  }

  #isAtom(bin: number): boolean {
    return this.#highest[bin] <= justAbove(this.#lowest[bin]);
  }
}
