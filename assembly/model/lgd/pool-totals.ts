import { F64s, Records } from "../../bridge/arrays";
import { normal } from "../../random/normal";
import { Random } from "../../random/stream";
import { Points } from "./points";
import { RandomLgd } from "./random";

/** Beyond this many defaults in one pool, their total is always drawn at once; up to the next, never. */
export const MOST_DRAWN = 2048.0;
const FEWEST_AT_ONCE = 32.0;
/**
 * Of a total: its excess kurtosis plus its squared skewness. Within this, four moments missed the probabilities of sums
 * of beta variables by at most 2e-4.
 */
const MOST_KURTOSIS = 0.08;

/** Of what one default in a pool loses. */
@unmanaged
export class PoolMoments {
  /** Beyond so many defaults, these moments give their total. 0 until they are worked out. */
  enough: f64 = 0;
  private deviation: f64 = 0;
  private skewness: f64 = 0;
  private excessKurtosis: f64 = 0;

  measure(points: Points): void {
    const mean = points.mean;
    const variance = points.moment(mean, 2);
    this.enough = Infinity;
    if (!(variance > 0)) return;
    this.deviation = Math.sqrt(variance);
    this.skewness = points.moment(mean, 3) / variance / this.deviation;
    this.excessKurtosis = points.moment(mean, 4) / variance / variance - 3;
    const departure = abs(this.excessKurtosis) + this.skewness * this.skewness;
    this.enough = max(departure / MOST_KURTOSIS, FEWEST_AT_ONCE);
  }

  /** A total's departure from its mean, by Cornish and Fisher's expansion to the second order. */
  drawNoise(defaults: f64, random: Random): f64 {
    const x = normal(random);
    const square = x * x;
    const root = Math.sqrt(defaults);
    const skewness = this.skewness;
    const second = (this.excessKurtosis * (square - 3)) / 24 - (skewness * skewness * (2 * square - 5)) / 36;
    return this.deviation * (x * root + (skewness * (square - 1)) / 6 + (x * second) / root);
  }
}

/** Keeps the moments of the pools whose LGD is the same in every state, so that a total costs one normal variate. */
export class PoolTotals {
  private moments: Records<PoolMoments>;

  constructor(private count: F64s) {
    let last = count.length - 1;
    while (last >= 0 && count[last] <= FEWEST_AT_ONCE) last--;
    this.moments = Records.zeroed<PoolMoments>(last + 1);
  }

  /** The name's moments, if they give the total of so many defaults. */
  @inline
  momentsFor(lgd: RandomLgd, name: i32, defaults: f64): PoolMoments | null {
    if (defaults <= FEWEST_AT_ONCE || this.count[name] <= FEWEST_AT_ONCE) return null;
    const moments = this.moments.at(name);
    if (moments.enough == 0) {
      moments.enough = Infinity;
      // A few points may miss the kurtosis of a lognormal exposure.
      if (lgd.isContinuous && !lgd.exposure && !lgd.isConstant(name) && !lgd.isDriven(name))
        moments.measure(lgd.pointsOf(name));
    }
    return defaults > moments.enough ? moments : null;
  }
}
