import { F64s, f64s } from "../bridge/arrays";
import { raised } from "../math/power";
import { SortedSample } from "./sample";

/**
 * The VaR is also averaged over the levels whose tail is within this share of its own. That moves it by about
 * `BAND^2 / 6` of ES less VaR, and lets a difference of two VaRs rest on thousands of scenarios instead of two.
 */
export const BAND = 0.05;
/** A gap between losses of this many times their mean spacing is taken for a true gap in the distribution. */
const WIDEST_SPACING = 30.0;

/** At one tail probability: the quantile, and fold by fold `mass * ES = mass * VaR + E[max(L - VaR, 0)]`. */
export class TailCut {
  loss: f64 = NaN;
  folds: F64s;
  total: f64 = 0;

  constructor(
    public mass: f64,
    foldCount: i32,
  ) {
    this.folds = f64s(foldCount);
  }

  /** The sample has been read down to `loss`, inclusive. */
  @inline
  offer(sample: SortedSample, loss: f64, isLast: bool): void {
    if (isNaN(this.loss) && (sample.sums.mass > this.mass || isLast)) this.settle(sample, loss);
  }

  settle(sample: SortedSample, loss: f64): void {
    const sums = sample.sums;
    this.loss = loss;
    this.total = 0;
    for (let f = 0; f < sample.foldCount; f++) {
      this.folds[f] = (this.mass / sample.foldCount - sums.masses[f]) * loss + sums.moments[f];
      this.total += this.folds[f];
    }
  }
}

/**
 * VaR and ES at the tail probability `mass`. The band is the losses whose tail probability is within `BAND` of that.
 */
export class TailEstimate {
  /** At the upper edge of the band, at `mass` itself, and at the lower edge. */
  inner: TailCut;
  level: TailCut;
  outer: TailCut;
  /** At the tail's own probability, but as if the VaR were `low`. */
  atLow: TailCut;
  /** Bounds on the VaR. */
  low: f64 = 0;
  high: f64 = 0;
  /** Between neighbouring losses in the band. */
  widestGap: f64 = 0;
  /** Whether the band has atoms or gaps, so that its mean is no stand-in for the VaR. */
  isStepped: bool = false;
  bandCount: f64 = 0;
  /** How many scenarios of equal weight would fix the tail's probability as well. */
  effectiveCount: f64 = 0;

  constructor(
    public mass: f64,
    foldCount: i32,
  ) {
    this.inner = new TailCut(mass * (1 - BAND), foldCount);
    this.level = new TailCut(mass, foldCount);
    this.outer = new TailCut(mass * (1 + BAND), foldCount);
    this.atLow = new TailCut(mass, foldCount);
  }

  get shortfall(): f64 {
    return this.level.total / this.mass;
  }

  get bandMean(): f64 {
    return (this.outer.total - this.inner.total) / (2 * BAND * this.mass);
  }

  /** `low` and `high` enclose the losses whose tail probability is within `errors` standard errors of `mass`. */
  read(sample: SortedSample, errors: f64): void {
    const sums = sample.sums;
    this.inner.loss = this.level.loss = this.outer.loss = this.low = this.high = NaN;
    this.widestGap = this.bandCount = 0;
    let outcomes = 0.0;
    while (isNaN(this.low) || isNaN(this.outer.loss)) {
      const loss = sample.peek();
      let count = 0.0;
      for (; sample.peek() >= loss - sample.rounding && isFinite(loss); count++) sample.next();
      const isLast = sample.peek() == -Infinity;
      const error = sums.massError;
      if (isNaN(this.high) && (sums.mass + errors * error > this.mass || isLast)) this.high = loss;
      if (isNaN(this.low) && (sums.mass - errors * error > this.mass || isLast)) {
        this.low = loss;
        this.atLow.settle(sample, loss);
      }
      if (isNaN(this.level.loss)) this.effectiveCount = error > 0 ? raised(sums.mass / error, 2) : Infinity;
      this.inner.offer(sample, loss, isLast);
      this.level.offer(sample, loss, isLast);
      if (!isNaN(this.inner.loss) && isNaN(this.outer.loss)) {
        this.bandCount += count;
        outcomes++;
        this.outer.offer(sample, loss, isLast);
        if (isNaN(this.outer.loss)) this.widestGap = max(this.widestGap, loss - sample.peek());
      }
    }
    const spacing = (this.inner.loss - this.outer.loss) / this.bandCount;
    this.isStepped =
      outcomes < max(this.bandCount / 2, WIDEST_SPACING) || this.widestGap > WIDEST_SPACING * spacing;
  }
}
