import { mark, release } from "../../../bridge/arena";
import { I32s, i32s } from "../../../bridge/arrays";
import { BetaLaw } from "../../../math/beta";
import { normalCdf } from "../../../math/normal";
import { Facility } from "../facility";
import { Shape } from "./shape";

/** Tables run this far either side of 0, with two more knots beyond. */
const REACH = 8;
const FEWEST_KNOTS = 2;
const MOST_KNOTS = 512;
/** Of the law's deviation: the first laws are shared by many rows as a rule, and get the finer tables. */
const FINE_ERROR = 1e-6;
const ERROR = 3e-4;
const FINE_TABLES = 256;

// @inline
function lengthFor(knots: i32): i32 {
  return 2 * REACH * knots + 5;
}

/**
 * A beta quantile is too slow for each default, so the map from index to LGD is tabulated once for each law, and read
 * by cubic interpolation. `first` is where its table starts, and `second` how many knots it has a unit of index.
 */
export class Beta extends Shape {
  /** Single-precision values, in the type that a message can carry. */
  tables: I32s;
  used: i32 = 0;
  private count: i32 = 0;
  private draft: StaticArray<f32> = new StaticArray<f32>(lengthFor(MOST_KNOTS));

  constructor(tables: I32s) {
    super();
    this.tables = tables;
  }

  fit(facility: Facility, mean: f64, deviation: f64): void {
    const top = mark();
    const size = (mean * (1 - mean)) / (deviation * deviation) - 1;
    const law = new BetaLaw(mean * size, (1 - mean) * size);
    const allowed = max(deviation * (this.count++ < FINE_TABLES ? FINE_ERROR : ERROR), 4e-8 * mean);
    let knots = FEWEST_KNOTS;
    this.tabulate(law, knots, 1);
    while (knots < MOST_KNOTS && this.error(knots) > allowed) this.tabulate(law, (knots *= 2), 2);
    release(top);

    const length = lengthFor(knots);
    if (this.used + length > this.tables.length) this.grow(2 * (this.used + length));
    memory.copy(
      changetype<usize>(this.tables) + ((<usize>this.used) << 2),
      changetype<usize>(this.draft),
      length << 2,
    );
    facility.first = this.used;
    facility.second = knots;
    this.used += length;
  }

  at(facility: Facility, x: f64): f64 {
    const place = ((abs(x) < REACH ? x : copysign(<f64>REACH, x)) + REACH) * facility.second;
    const knot = floor(place);
    const start = changetype<usize>(this.tables) + ((<usize>(<i32>(facility.first + knot))) << 2);
    const t = place - knot;
    const before = <f64>load<f32>(start, 4);
    const here = <f64>load<f32>(start, 8);
    const next = <f64>load<f32>(start, 12);
    const after = <f64>load<f32>(start, 16);
    const bend = (2 - t) * (before - 2 * here + next) + (1 + t) * (here - 2 * next + after);
    const value = here + t * (next - here - (1.0 / 6) * (1 - t) * bend);
    return value < 0 ? 0 : value > 1 ? 1 : value;
  }

  /** With a `stride` of 2, every other knot is taken from the last, coarser table. */
  private tabulate(law: BetaLaw, knots: i32, stride: i32): void {
    const draft = this.draft;
    const last = lengthFor(knots) - 1;
    if (stride == 2) {
      const first = draft[1];
      for (let i = last; i >= 2; i -= 2) draft[i] = draft[i / 2 + 1];
      draft[0] = first;
    }
    for (let i = stride - 1; i <= last; i += stride) {
      const x = <f64>(i - 2) / knots - REACH;
      const isFlat = stride == 2 && draft[i - 1] == draft[i + 1];
      draft[i] = isFlat ? draft[i - 1] : <f32>law.quantile(normalCdf(x), normalCdf(-x));
    }
  }

  /** Cubic interpolation errs by 3/128 of the fourth difference. */
  private error(knots: i32): f64 {
    const draft = this.draft;
    let greatest = 0.0;
    for (let i = 2; i < lengthFor(knots) - 2; i++) {
      const outer = <f64>draft[i - 2] + draft[i + 2];
      greatest = max(greatest, abs(outer - 4 * (<f64>draft[i - 1] + draft[i + 1]) + 6 * <f64>draft[i]));
    }
    return (3.0 / 128) * greatest;
  }

  private grow(length: i32): void {
    const larger = i32s(length);
    memory.copy(changetype<usize>(larger), changetype<usize>(this.tables), (<usize>this.used) << 2);
    this.tables = larger;
  }
}
