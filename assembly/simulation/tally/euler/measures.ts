import { F64s } from "../../../bridge/arrays";

/** The losses that count towards a level's VaR and ES. */
export interface TailLosses {
  /** `E[L_i | L = VaR]` is taken over the losses in this window. */
  windowLow: f64;
  windowHigh: f64;
  /** The range that holds the VaR, and the share of its probability that gives the tail the right mass. */
  atomLow: f64;
  atomHigh: f64;
  atomShare: f64;
}

/** For each risk measure, a sum over scenarios of some amount times the measure's `g`. */
@unmanaged
export class MeasureSums {
  deviation: f64 = 0;
  valueAtRisk: f64 = 0;
  shortfall: f64 = 0;

  @inline
  addScaled(other: MeasureSums, factor: f64): void {
    this.deviation += factor * other.deviation;
    this.valueAtRisk += factor * other.valueAtRisk;
    this.shortfall += factor * other.shortfall;
  }
}

/** The same, and a sum of the deviation's weight without its `g`. */
@unmanaged
export class StateSums extends MeasureSums {
  mass: f64 = 0;

  /** All four, in the order of the fields. */
  @inline
  get all(): F64s {
    return changetype<F64s>(this);
  }

  @inline
  addAll(other: StateSums, factor: f64): void {
    this.addScaled(other, factor);
    this.mass += factor * other.mass;
  }
}

/** Each risk measure's `g` of a loss, and the weights of the current scenario. */
export class Measures {
  weight: f64 = 0;
  /** 0 in a scenario that the standard deviation skips. */
  deviationWeight: f64 = 0;
  atomHigh: f64;
  private atomLow: f64;
  private atomShare: f64;
  private windowLow: f64;
  private windowHigh: f64;

  constructor(
    tail: TailLosses,
    public expectedLoss: f64,
  ) {
    this.atomHigh = tail.atomHigh;
    this.atomLow = tail.atomLow;
    this.atomShare = tail.atomShare;
    this.windowLow = tail.windowLow;
    this.windowHigh = tail.windowHigh;
  }

  @inline
  atValueAtRisk(loss: f64): f64 {
    return f64(i32(loss >= this.windowLow) & i32(loss <= this.windowHigh));
  }

  @inline
  inShortfall(loss: f64): f64 {
    return loss > this.atomHigh ? 1 : loss >= this.atomLow ? this.atomShare : 0;
  }

  /** Counts `amount` in an outcome in which the book loses `loss`. */
  @inline
  add(sums: MeasureSums, amount: f64, loss: f64): void {
    sums.deviation += this.deviationWeight * amount * (loss - this.expectedLoss);
    sums.valueAtRisk += this.weight * amount * this.atValueAtRisk(loss);
    sums.shortfall += this.weight * amount * this.inShortfall(loss);
  }

  /** What one unit would add at `loss`. */
  @inline
  set(unit: StateSums, loss: f64): void {
    unit.mass = this.deviationWeight;
    unit.deviation = this.deviationWeight * (loss - this.expectedLoss);
    unit.valueAtRisk = this.weight * this.atValueAtRisk(loss);
    unit.shortfall = this.weight * this.inShortfall(loss);
  }

  /** For VaR and ES: how much more one would add at `loss` than `unit` does. */
  @inline
  setChange(effect: MeasureSums, unit: MeasureSums, loss: f64): void {
    effect.valueAtRisk = this.weight * this.atValueAtRisk(loss) - unit.valueAtRisk;
    effect.shortfall = this.weight * this.inShortfall(loss) - unit.shortfall;
  }

  /** How much more than `loss` an outcome must lose to count at all. */
  gapToCount(loss: f64): f64 {
    return this.deviationWeight != 0 ? -Infinity : this.windowLow - loss;
  }

  /** How much more than `loss` an outcome must lose to count differently towards VaR or ES. */
  gapAbove(loss: f64): f64 {
    if (loss < this.windowLow) return this.windowLow - loss;
    if (loss < this.atomLow) return this.atomLow - loss;
    if (loss <= this.atomHigh) return this.atomHigh - loss;
    return loss <= this.windowHigh ? this.windowHigh - loss : Infinity;
  }

  /** And how much less. */
  gapBelow(loss: f64): f64 {
    if (loss > this.windowHigh) return loss - this.windowHigh;
    if (loss > this.atomHigh) return loss - this.atomHigh;
    if (loss >= this.atomLow) return loss - this.atomLow;
    return loss >= this.windowLow ? loss - this.windowLow : Infinity;
  }
}
