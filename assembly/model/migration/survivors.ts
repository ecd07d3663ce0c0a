import { clear, F64s, f64s } from "../../bridge/arrays";
import { dot } from "../../bridge/vectors";
import { normalDensity } from "../../math/normal";
import { Equation } from "../../math/root";
import { Dependence } from "../dependence/dependence";
import { IndexPds } from "./index-pds";
import { mostSlots, ScheduleLayout } from "./schedules";

/** The grid runs this many deviations either side of 0. */
const HALF_WIDTH = 8.5;
/** A threshold is fitted to this share of its size, or to the rounding of its probability. */
const TOLERANCE = 1e-10;
const ROUNDING = 1e-15;
const MOST_STEPS = 100;

/**
 * Follows the law of the systematic index among the obligors in each slot of a schedule, on a grid. When factors persist,
 * those who survived or were downgraded have seen an unusual economy, and will again.
 */
export class Survivors extends Equation {
  points: F64s;
  /** By slot and point, once all its thresholds are passed: in proportion to the probability of arriving in the slot with that index. */
  arrivals: F64s;
  /** Estimated nanoseconds, since the caller last cleared it. */
  cost: f64 = 0;
  private pds: IndexPds;
  /** The probability of each point in the next period, given each in this. */
  private steps: F64s;
  /** By point: the obligors in the slot at hand, and their probability of ending at or below this threshold and the last. */
  private masses: F64s;
  private reached: F64s;
  private below: F64s;
  /** The slot at hand, and its share of all obligors. */
  private slot: i32 = -1;
  private total: f64 = 0;
  private slope: f64 = 0;
  private rho: f64 = 0;
  /** While a threshold is fitted: its probability, its intercept without autocorrelation, and the last point tried. */
  private wanted: f64 = 0;
  private plain: f64 = 0;
  private last: f64 = 0;
  private lastGap: f64 = 0;

  /** The grid is fine enough for a conditional PD whose slope is `steepest`. */
  constructor(
    private dependence: Dependence,
    private schedules: ScheduleLayout,
    private hazardWeights: F64s,
    autocorrelation: f64,
    steepest: f64,
  ) {
    super();
    const fresh = Math.sqrt(1 - autocorrelation * autocorrelation);
    const step = 0.7 / Math.sqrt(steepest * steepest + 2 / (fresh * fresh));
    const size = <i32>((2 * HALF_WIDTH) / step) + 1;
    const points = f64s(size);
    const steps = f64s(size * size);
    for (let g = 0; g < size; g++) points[g] = g * step - HALF_WIDTH;
    for (let at = 0; at < steps.length; at++)
      steps[at] =
        (step / fresh) * normalDensity((points[at / size] - autocorrelation * points[at % size]) / fresh);
    this.pds = new IndexPds(dependence);
    this.points = points;
    this.steps = steps;
    this.arrivals = f64s(mostSlots(schedules) * size);
    this.masses = f64s(size);
    this.reached = f64s(size);
    this.below = f64s(size);
  }

  /** The caller then passes each of the schedule's thresholds in turn. */
  begin(schedule: i32, slope: f64, rho: f64): void {
    this.rho = rho;
    this.slope = slope;
    this.slot = -1;
    this.arrivals.fill(0, 0, this.schedules.slots[schedule] * this.points.length);
  }

  /**
   * With `cumulative`, it moves a later threshold so that it keeps that probability. So autocorrelation changes the
   * tail, and not the PDs. That needs a hazard rate that is not random.
   */
  pass(threshold: i32, intercepts: F64s, cumulative: F64s | null): void {
    const schedules = this.schedules;
    const size = this.points.length;
    const nodes = this.hazardWeights.length;
    const period = schedules.period[threshold];
    if (schedules.from[threshold] != this.slot)
      this.total = this.gather((this.slot = schedules.from[threshold]), period);
    if (!(this.total > 0)) return;
    if (cumulative && period > 0 && isFinite(intercepts[threshold])) {
      intercepts[threshold] = this.fit(intercepts[threshold], cumulative[threshold]);
    } else {
      clear(this.reached);
      for (let node = 0; node < nodes; node++)
        this.addReached(intercepts[threshold * nodes + node], this.hazardWeights[node]);
    }
    for (let g = 0; g < size; g++) {
      this.arrivals[schedules.to[threshold] * size + g] +=
        this.masses[g] * max(this.reached[g] - this.below[g], 0);
      this.below[g] = this.reached[g];
    }
  }

  /**
   * The gap between intercepts that would give the two probabilities without autocorrelation. It is nearly a line of
   * slope 1, so the secant method needs about four points.
   */
  at(intercept: f64): f64 {
    clear(this.reached);
    this.addReached(intercept, 1);
    const chance = dot(this.masses, this.reached) / this.total;
    const gap = this.dependence.intercept(min(max(chance, 1e-300), 1 - f64.EPSILON), this.rho) - this.plain;
    const move = intercept - this.last;
    const step = isNaN(move) ? abs(gap) : min(abs((gap * move) / (gap - this.lastGap)), 4 * abs(move));
    this.proposal = intercept - copysign(step, gap);
    this.last = intercept;
    this.lastGap = gap;
    const isNear = abs(gap) <= TOLERANCE * (1 + abs(this.plain));
    return isNear || abs(chance - this.wanted) <= ROUNDING * this.wanted ? 0 : gap;
  }

  /** Leaves `reached` at the intercept that it returns. */
  private fit(plain: f64, wanted: f64): f64 {
    this.wanted = wanted;
    this.plain = plain;
    this.last = NaN;
    return this.solveWithin(-Infinity, Infinity, plain, MOST_STEPS);
  }

  private addReached(intercept: f64, weight: f64): void {
    this.pds.cost = 0;
    this.pds.add(intercept, this.slope, this.points, weight, this.reached);
    this.cost += this.pds.cost;
  }

  /** Takes up the obligors of a slot, a period after they arrived. Returns their share of all. */
  private gather(slot: i32, period: i32): f64 {
    const size = this.points.length;
    clear(this.below);
    this.cost += size * size;
    let total = 0.0;
    for (let g = 0; g < size; g++) {
      let mass = period == 0 ? normalDensity(this.points[g]) : 0;
      for (let h = 0; h < size; h++) mass += this.steps[g * size + h] * this.arrivals[slot * size + h];
      total += this.masses[g] = mass;
    }
    return total;
  }
}
