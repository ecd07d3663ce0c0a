// How a book's VaR and ES differ from those of changed books, on common scenarios.
import { F64s, f64s, i32s } from "../bridge/arrays";
import { fallingOrder, sortByKey } from "../bridge/sort";
import { SiftedChanges } from "./parts";
import { BAND, TailCut, TailEstimate } from "./tail-estimate";
import { errorOfSum, SortedSample, WeightedLosses } from "./sample";

/**
 * The window's half-width, in standard errors. It holds a changed book's VaR interval even if that is twice as wide.
 */
const WINDOW_ERRORS = 5.0;
/** Within this many standard errors, two VaRs are both in their intervals 95% of the time. */
export const JOINT_ERRORS = 2.35;
/** If a change touches fewer scenarios than this, the interval is widened for losses that were never drawn. */
export const FEW_EVENTS = 30;
/** The upper 97.5% confidence limit of a Poisson mean, when the count is 0. */
export const UNSEEN_EVENTS = 3.7;

/** Each figure is followed by the two ends of its interval. */
export class FigureList {
  values: F64s;
  private size: i32 = 0;

  /** Without `isClamped`, no figure is held within the `least` and `most` that come with it. */
  constructor(
    count: i32,
    private isClamped: bool = true,
  ) {
    this.values = f64s(3 * count);
  }

  push(value: f64, low: f64, high: f64, least: f64 = -Infinity, most: f64 = Infinity): void {
    if (!this.isClamped) least = -(most = Infinity);
    const kept = min(max(value, least), most);
    this.values[this.size++] = kept;
    this.values[this.size++] = min(max(low, least), kept);
    this.values[this.size++] = max(min(high, most), kept);
  }

  pushRisk(estimate: TailEstimate, confidence: f64, valueAtRisk: f64 = estimate.level.loss): void {
    // ES rests on the excess over the VaR. If the VaR may be much lower, the excess over that bound has the larger
    // error.
    const error = max(errorOfSum(estimate.level.folds), errorOfSum(estimate.atLow.folds));
    const halfWidth = (confidence * error) / estimate.mass;
    this.push(valueAtRisk, estimate.low, estimate.high);
    this.push(estimate.shortfall, estimate.shortfall - halfWidth, estimate.shortfall + halfWidth);
  }
}

export interface TailSample extends WeightedLosses {
  /** The tail's probability. */
  mass: f64;
  /** The half-width of an interval, in standard errors. */
  confidence: f64;
}

export interface TailWindow {
  /** VaR and ES, each followed by the ends of its interval. */
  book: F64s;
  effectiveCount: f64;
  /** The range of losses in which single scenarios bear on the VaR. */
  floor: f64;
  ceiling: f64;
}

export function tailWindow(input: TailSample): TailWindow {
  const sample = new SortedSample(input, Infinity);
  const estimate = new TailEstimate(input.mass, sample.foldCount);
  estimate.read(sample, WINDOW_ERRORS);
  const figures = new FigureList(2);
  figures.pushRisk(estimate, input.confidence);
  return {
    book: figures.values,
    effectiveCount: estimate.effectiveCount,
    floor: min(estimate.low, estimate.outer.loss) - 4 * sample.rounding,
    ceiling: max(estimate.high, estimate.inner.loss) + 4 * sample.rounding,
  };
}

export interface BoundedChanges extends SiftedChanges {
  /** Bounds on what each change takes off any scenario's loss. */
  least: F64s;
  most: F64s;
  ceiling: f64;
}

export interface ChangedSample extends TailSample {
  changes: BoundedChanges;
}

export interface TailDifferences {
  /** VaR and ES, as in `TailWindow`: of the book, of each changed book, and of the book less each. */
  book: F64s;
  others: F64s;
  differences: F64s;
  effectiveCounts: F64s;
  effectiveCount: f64;
}

export function tailDifferences(input: ChangedSample): TailDifferences {
  const sample = new SortedSample(input, input.changes.ceiling);
  const changes = input.changes.changes;
  const scenarios = input.changes.scenarios;
  const amounts = input.changes.amounts;
  const least = input.changes.least;
  const most = input.changes.most;
  const beyond = input.changes.beyond;
  const beyondCounts = input.changes.beyondCounts;
  const confidence = input.confidence;
  const folds = sample.foldCount;

  for (let k = 0; k < amounts.length; k++) amounts[k] = sample.losses[scenarios[k]] - amounts[k];
  const order = fallingOrder(amounts, true);
  sortByKey(order, changes);
  const changed = i32s(order.length);
  const losses = f64s(order.length);
  for (let k = 0; k < order.length; k++) {
    changed[k] = scenarios[order[k]];
    losses[k] = amounts[order[k]];
  }

  const difference = new Difference(input.mass, folds, confidence, least.length);
  const book = new FigureList(2);
  const others = new FigureList(2 * least.length);
  const effectiveCounts = f64s(least.length);
  difference.book.read(sample, JOINT_ERRORS);
  book.pushRisk(difference.book, confidence);
  for (let c = 0, end = 0; c < least.length; c++) {
    const start = end;
    let inBand = 0.0;
    let inTail = beyondCounts[c];
    for (; end < order.length && changes[order[end]] == c; end++) {
      const loss = sample.losses[changed[end]];
      if (max(loss, losses[end]) < difference.book.outer.loss) continue;
      inTail++;
      inBand += f64(min(loss, losses[end]) <= difference.book.inner.loss);
    }
    sample.restart(changed, losses, start, end);
    for (let f = 0; f < folds; f++) sample.sums.moments[f] -= beyond[c * folds + f];
    difference.other.read(sample, JOINT_ERRORS);
    others.pushRisk(difference.other, confidence);
    effectiveCounts[c] = difference.other.effectiveCount;
    difference.pushValueAtRisk(least[c], most[c], inBand);
    difference.pushShortfall(least[c], most[c], inTail);
  }
  return {
    book: book.values,
    others: others.values,
    differences: difference.figures.values,
    effectiveCounts,
    effectiveCount: difference.book.effectiveCount,
  };
}

/** Errors come from the spread of the folds' own differences, so the noise that both books share drops out. */
export class Difference {
  book: TailEstimate;
  other: TailEstimate;
  figures: FigureList;
  private folds: F64s;

  constructor(
    mass: f64,
    foldCount: i32,
    private confidence: f64,
    changes: i32,
    isClamped: bool = true,
  ) {
    this.book = new TailEstimate(mass, foldCount);
    this.other = new TailEstimate(mass, foldCount);
    this.figures = new FigureList(2 * changes, isClamped);
    this.folds = f64s(foldCount);
  }

  pushValueAtRisk(least: f64, most: f64, events: f64): void {
    const book = this.book;
    const other = this.other;
    for (let f = 0; f < this.folds.length; f++) {
      this.folds[f] =
        book.outer.folds[f] - book.inner.folds[f] - (other.outer.folds[f] - other.inner.folds[f]);
    }
    const halfWidth = (this.confidence * errorOfSum(this.folds)) / (2 * BAND * book.mass);
    const smooth = book.bandMean - other.bandMean;
    const low = book.low - other.high;
    const high = book.high - other.low;
    const isWithin = smooth >= low && smooth <= high;
    if (isWithin && !book.isStepped && !other.isStepped) {
      this.pushSampled(smooth, halfWidth, least, most, events, book.bandCount);
      return;
    }
    const allowance = isWithin ? halfWidth + book.widestGap + other.widestGap : Infinity;
    const value = book.level.loss - other.level.loss;
    this.figures.push(value, max(low, smooth - allowance), min(high, smooth + allowance), least, most);
  }

  pushShortfall(least: f64, most: f64, events: f64): void {
    const book = this.book;
    const other = this.other;
    const error = max(this.errorBetween(book.level, other.level), this.errorBetween(book.atLow, other.atLow));
    const halfWidth = (this.confidence * error) / book.mass;
    this.pushSampled(book.shortfall - other.shortfall, halfWidth, least, most, events, book.effectiveCount);
  }

  private errorBetween(book: TailCut, other: TailCut): f64 {
    for (let f = 0; f < this.folds.length; f++) this.folds[f] = book.folds[f] - other.folds[f];
    return errorOfSum(this.folds);
  }

  /** The change touched `events` of the `count` scenarios that the figure rests on. */
  private pushSampled(value: f64, halfWidth: f64, least: f64, most: f64, events: f64, count: f64): void {
    const unseen = events < FEW_EVENTS ? UNSEEN_EVENTS / count : 0;
    const low = value - halfWidth + unseen * min(least, 0);
    this.figures.push(value, low, value + halfWidth + unseen * max(most, 0), least, most);
  }
}
