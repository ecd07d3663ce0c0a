import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { Facility, slotOf } from "./facility";
import { Points } from "./points";
import { RandomLgd } from "./random";

/** A series has at most this many terms, over drivers up to `FARTHEST_DRIVER` from 0. */
const TERMS = 32;
const FARTHEST_DRIVER = 8.0;
/** Of the mean over all states: terms below this are dropped, and a law is tabulated if its last few are. */
const NEGLIGIBLE = 3e-5;
const FEWEST_DROPPED = 4;
/** A law takes about 10 microseconds, and a kernel's set-up cannot be interrupted. */
const MOST_LAWS = 1 << 14;
const UNSEEN = -2;

/** What `curveOf` gives for a mean that no series stands for, and for one that is the same in every state. */
export const NO_CURVE = -1;
export const FLAT = 0;

/** Each facility's mean LGD given the LGD factor, as a Chebyshev series in it. Facilities of one law share theirs. */
export class MeanLgds {
  /** By facility. */
  curveOf: I32s;
  /** Curve `c` has `lengths[c]` coefficients, from `c * TERMS`. */
  private coefficients: StaticArray<f32>;
  private lengths: I32s;
  private size: i32 = FLAT + 1;

  constructor(lgd: RandomLgd) {
    const facilities = lgd.facilities;
    const most = lgd.isSameInAllStates ? 0 : min(facilities.size, MOST_LAWS);
    this.curveOf = i32s(facilities.size);
    this.coefficients = new StaticArray<f32>((most + 1) * TERMS);
    this.lengths = i32s(most + 1);
    const examples = i32s(4 << (32 - clz(most))).fill(UNSEEN);
    const cosines = f64s(4 * TERMS);
    for (let k = 0; k < cosines.length; k++) cosines[k] = Math.cos((Math.PI * k) / (2 * TERMS));
    const points = new Points(lgd.width);
    const series = f64s(TERMS);
    for (let f = 0; f < facilities.size; f++) {
      const facility = facilities.all.at(f);
      if (!lgd.law.isDriven(facility)) continue;
      this.curveOf[f] = NO_CURVE;
      if (!lgd.driver.isSystematic || facility.hasRandomExposure) continue;
      let slot = slotOf(facility.first + 3 * facility.second + 5 * facility.loading, examples.length);
      while (examples[slot] != UNSEEN && !facilities.all.at(examples[slot]).hasLawOf(facility))
        slot = (slot + 1) & (examples.length - 1);
      if (examples[slot] != UNSEEN) {
        this.curveOf[f] = this.curveOf[examples[slot]];
      } else if (this.size <= most) {
        examples[slot] = f;
        fillSeries(lgd, facility, cosines, points, series);
        this.curveOf[f] = this.add(series, NEGLIGIBLE * facility.mean);
      }
    }
  }

  /** At four drivers, by Clenshaw's recurrence. */
  @inline
  at(curve: i32, drivers: v128): v128 {
    const end = f32x4.splat(<f32>FARTHEST_DRIVER);
    const x = f32x4.div(f32x4.pmin(end, f32x4.pmax(f32x4.neg(end), drivers)), end);
    const twice = f32x4.add(x, x);
    let last = f32x4.splat(0);
    let before = last;
    for (let k = curve * TERMS + this.lengths[curve] - 1; k >= curve * TERMS; k--) {
      const next = f32x4.add(f32x4.mul(twice, last), f32x4.sub(f32x4.splat(this.coefficients[k]), before));
      before = last;
      last = next;
    }
    return f32x4.sub(last, f32x4.mul(x, before));
  }

  private add(series: F64s, negligible: f64): i32 {
    const curve = this.size++;
    let length = 0;
    for (let k = 0; k < TERMS; k++) {
      this.coefficients[curve * TERMS + k] = <f32>series[k];
      if (!(abs(series[k]) <= negligible)) length = k + 1;
    }
    this.lengths[curve] = length;
    return length <= TERMS - FEWEST_DROPPED && f32.EPSILON * abs(series[0]) < negligible ? curve : NO_CURVE;
  }
}

/** The series through the means at Chebyshev's nodes. `cosines[k]` is that of `k pi / (2 TERMS)`. */
function fillSeries(lgd: RandomLgd, facility: Facility, cosines: F64s, points: Points, series: F64s): void {
  series.fill(0);
  for (let node = 1; node < 2 * TERMS; node += 2) {
    points.size = 0;
    lgd.law.addPoints(facility, FARTHEST_DRIVER * cosines[node], points);
    const mean = (2 * points.mean) / TERMS;
    for (let k = 0; k < TERMS; k++) series[k] += mean * cosines[(k * node) % cosines.length];
  }
  series[0] /= 2;
}
