import { mark, release } from "../../bridge/arena";
import { F64s, f64s, Records } from "../../bridge/arrays";
import { raised } from "../../math/power";
import { Model } from "../model";
import { DEPTH_POINTS, Driver } from "./drivers";
import { Facilities } from "./facilities";
import { Facility, LgdLaw, slotOf } from "./facility";
import { FineLaw } from "./fine-law";
import { Points } from "./points";

/** A sum of facilities has at least this many points. */
const SUM_WIDTH = 24;
/** A law with more points than this stands for a continuous one, and can be asked for more. */
const MOST_ATOMS = 2;
/** An obligor with this many all-or-nothing facilities keeps every outcome. */
const MOST_ENUMERATED = 5;
const CACHE_SLOTS = 64;
/** A fine law gets this many points for each grain in its deviation. */
export const POINTS_PER_GAP = 8;
export const FEWEST_FINE_POINTS = 64;
/** Fine points are gathered from this many steps a gap; fewer for a sum, which costs the square of its steps. */
const STEPS_PER_GAP = 8;
const SUM_STEPS_PER_GAP = 2;

/** How finely a continuous LGD is cut up for large names. */
export interface LgdGrid {
  /** A name whose loss on default has a deviation above this gets a finer law than a quadrature rule's. */
  grain: f64;
  /** That law has up to so many points, about a grain apart up to a loss of `scale`. With 1, only `fillFine` gives one. */
  mostPoints: i32;
  scale: f64;
}

/** The law of what one obligor loses on default in the current state, as at most `width` points. */
export class NameLaw {
  width: i32 = 1;
  isContinuous: bool = false;
  /** How many points a quadrature rule has; fewer than `width` only if large names get fine ones. */
  private ruleSize: i32 = 1;
  private fine: FineLaw | null = null;
  private gathered: Points;
  private grain: f64 = Infinity;
  private scale: f64 = 0;
  private whole: Points;
  private drivers: Points = new Points(DEPTH_POINTS);
  private mixture: Points;
  private sum: Points;
  private pairs: Points;
  /** Rows of one law and loading vector have the same points in a state, so recent ones are kept. */
  private remembered: StaticArray<Points> = new StaticArray<Points>(CACHE_SLOTS);
  private rememberedLaws: StaticArray<usize> = new StaticArray<usize>(CACHE_SLOTS);
  private rememberedDrivers: F64s = f64s(CACHE_SLOTS);
  private rememberedIndices: F64s = f64s(CACHE_SLOTS);

  constructor(
    private facilities: Facilities,
    private law: LgdLaw,
    private driver: Driver,
    grid: LgdGrid | null,
  ) {
    const ruleWidth = widestLaw(facilities.all, facilities.size, law);
    let width = ruleWidth;
    let most = 1;
    for (let name = 0; name < facilities.fixedLoss.length; name++) most = max(most, facilities.countOf(name));
    if (most > 1 && width > 1)
      width = max(width, width <= MOST_ATOMS && most <= MOST_ENUMERATED ? 1 << most : SUM_WIDTH);

    law.prepare(width);
    this.ruleSize = width;
    const outcomes = grid ? max(width, grid.mostPoints) : width;
    this.width = outcomes;
    this.gathered = new Points(outcomes);
    if (grid) {
      this.fine = new FineLaw(facilities, law, driver, width);
      this.grain = grid.grain;
      this.scale = grid.scale;
    }
    this.isContinuous = ruleWidth > MOST_ATOMS || (ruleWidth > 1 && most > MOST_ENUMERATED);
    this.whole = new Points(width);
    this.sum = new Points(width);
    this.mixture = new Points(width * DEPTH_POINTS);
    this.pairs = new Points(most > 1 ? width * width : width);
    for (let slot = 0; slot < CACHE_SLOTS; slot++) this.remembered[slot] = new Points(width);
  }

  /** Valid until the next call. */
  of(model: Model, name: i32): Points {
    const rule = this.ruleOf(model, name);
    if (this.width == this.ruleSize) return rule;
    const deviation = Math.sqrt(rule.moment(rule.mean, 2));
    if (deviation <= this.grain) return rule;
    const count = min(max((POINTS_PER_GAP * deviation) / this.grain, FEWEST_FINE_POINTS), this.width);
    const isSingle = this.facilities.countOf(name) == 1 && this.driver.isSystematic;
    const gap = min(this.grain, (POINTS_PER_GAP * deviation) / count);
    const step = gap / (isSingle ? STEPS_PER_GAP : SUM_STEPS_PER_GAP);
    const points = this.gathered;
    this.fine!.of(model, name, step, Infinity).gather(points, <i32>count, this.scale);
    // The last step can pass the end of the law.
    for (let k = 0; k < points.size; k++)
      points.values[k] = min(max(points.values[k], model.severity.least[name]), model.severity.largest[name]);
    return points;
  }

  /** See `Severity.fillFine`. */
  fillFine(model: Model, name: i32, unit: f64, ceiling: f64, points: Points): bool {
    const rule = this.ruleOf(model, name);
    if (rule.moment(rule.mean, 2) <= raised(max(this.grain, unit), 2)) return false;
    // So that rounding all the facilities adds less variance than rounding their sum to the unit does.
    const parts = ceil(Math.sqrt(2 * this.facilities.countOf(name)));
    this.fine!.of(model, name, unit / parts, ceiling).list(points);
    return true;
  }

  private ruleOf(model: Model, name: i32): Points {
    const drivers = this.drivers;
    drivers.size = 0;
    this.driver.addPoints(model, name, drivers);
    if (drivers.size == 1) return this.given(name, drivers.values[0]);
    this.mixture.size = 0;
    const total = drivers.moment(0, 0);
    for (let k = 0; k < drivers.size; k++) {
      this.mixture.addAll(this.given(name, drivers.values[k]), 1, 0, drivers.masses[k] / total);
    }
    this.whole.condense(this.mixture, this.ruleSize);
    return this.whole;
  }

  /** Given the driver, facilities are independent. */
  private given(name: i32, driver: f64): Points {
    const facilities = this.facilities;
    const sum = this.sum;
    const pairs = this.pairs;
    sum.size = 0;
    sum.add(facilities.fixedLoss[name], 1);
    for (let f = facilities.starts[name]; f < facilities.starts[name + 1]; f++) {
      const facility = facilities.all.at(f);
      const own = this.pointsOf(facility, driver);
      pairs.size = 0;
      for (let k = 0; k < sum.size; k++) pairs.addAll(own, facility.ead, sum.values[k], sum.masses[k]);
      sum.condense(pairs, this.ruleSize);
    }
    return sum;
  }

  private pointsOf(facility: Facility, driver: f64): Points {
    const slot = slotOf(facility.first + 3 * facility.second + 5 * facility.loading + driver, CACHE_SLOTS);
    const points = this.remembered[slot];
    const known = changetype<Facility>(this.rememberedLaws[slot]);
    const index = this.law.obligorIndex;
    const isSameState = this.rememberedDrivers[slot] == driver && this.rememberedIndices[slot] == index;
    if (points.size > 0 && isSameState && known.hasLawOf(facility)) return points;
    this.rememberedIndices[slot] = index;
    this.rememberedLaws[slot] = changetype<usize>(facility);
    this.rememberedDrivers[slot] = driver;
    points.size = 0;
    this.law.addPoints(facility, driver, points);
    return points;
  }
}

function widestLaw(facilities: Records<Facility>, size: i32, law: LgdLaw): i32 {
  let width = 1;
  for (let f = 0; f < size; f++) {
    if (f > 0 && facilities.at(f).hasLawOf(facilities.at(f - 1))) {
      facilities.at(f).isSteep = facilities.at(f - 1).isSteep;
      continue;
    }
    const top = mark();
    width = max(width, law.widthFor(facilities.at(f)));
    release(top);
  }
  return width;
}
