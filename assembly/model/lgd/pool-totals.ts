import { F64s, Records } from "../../bridge/arrays";
import { raised } from "../../math/power";
import { normal } from "../../random/normal";
import { Random } from "../../random/stream";
import { Points } from "./points";
import { RandomLgd } from "./random";

/** Beyond this many defaults in one pool, their total is always drawn at once; up to the next, never. */
export const MOST_DRAWN = 2048.0;
const FEWEST_AT_ONCE = 32.0;
/** Three moments miss a total's probabilities by about a fortieth of its excess kurtosis. */
export const MOST_KURTOSIS = 0.01;

/** A total's departure from its mean, by Cornish and Fisher. `variance` and `third` are one default's central moments. */
export function totalNoise(defaults: f64, variance: f64, third: f64, random: Random): f64 {
  const x = normal(random);
  return x * Math.sqrt(defaults * variance) + (third / (6 * variance)) * (x * x - 1);
}

/** Of what one default in a pool loses. */
@unmanaged
export class PoolMoments {
  variance: f64 = 0;
  third: f64 = 0;
  /** Beyond so many defaults, these moments give their total. 0 until they are worked out. */
  enough: f64 = 0;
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
        measure(lgd.pointsOf(name), moments);
    }
    return defaults > moments.enough ? moments : null;
  }
}

function measure(points: Points, moments: PoolMoments): void {
  const mean = points.mean;
  const variance = points.moment(mean, 2);
  if (!(variance > 0)) return;
  moments.variance = variance;
  moments.third = points.moment(mean, 3);
  // The expansion's own square term has an excess kurtosis of about the squared skewness.
  const squaredSkewness = raised(moments.third / variance, 2) / variance;
  const kurtosis = points.moment(mean, 4) / variance / variance - 3;
  moments.enough = max((abs(kurtosis) + squaredSkewness) / MOST_KURTOSIS, FEWEST_AT_ONCE);
}
