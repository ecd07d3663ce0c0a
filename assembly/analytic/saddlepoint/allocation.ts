import { clear, F64s, f64s, loadPair } from "../../bridge/arrays";
import { Equation } from "../../math/root";
import { Cumulants, ENDLESS_TWIST } from "../../model/cumulants";
import { TwistedLaw } from "../../model/twisted-law";
import { SectorTables } from "../tables/sector-tables";
import { SaddlepointExpansion, isNearlyNormal } from "./expansion";
import { Knot } from "./tail-table";

export enum AllocationRule {
  Hermite,
  PerName,
  MartinThompson,
}

/** Newton's method stops within this many deviations of the loss. */
const CLOSE: f64 = 1e-5;
/** The series serves names up to this size times the sum of the twist and one over the deviation. Its error is 1e-3. */
const SERIES_RADIUS: f64 = 0.4;
export const ORDERS: i32 = 4;

/**
 * Saddlepoint contributions (García-Céspedes 2.3.2): one obligor's mean loss given that the small names' loss is at a
 * knot, and given that it is beyond. By Bayes' rule, each outcome is weighted by the density, or the tail, of the other
 * obligors' loss at the knot less that outcome.
 */
export class Allocation extends Equation {
  /** By member: its loss times the probability of the event, summed over the knots of a state. */
  within: F64s = f64s(this.cumulants.members.length);
  beyond: F64s = f64s(this.cumulants.members.length);
  /**
   * The factors of an obligor's first four cumulants in each event, filed under the first member that they apply to.
   */
  private factors: F64s = f64s(2 * ORDERS * (this.cumulants.members.length + 1));
  private atKnot: f64 = 0;
  private beyondKnot: f64 = 0;
  private all: TwistedLaw = new TwistedLaw();
  private own: TwistedLaw = new TwistedLaw();
  private others: TwistedLaw = new TwistedLaw();
  private bound: f64 = 0;
  // Of `solveWithout`.
  private leftOut: i32 = 0;
  private target: f64 = 0;
  private isSolved: bool = false;

  constructor(
    private cumulants: Cumulants,
    private expansion: SaddlepointExpansion,
    private rule: AllocationRule,
  ) {
    super();
  }

  /** Starts a state, with the probability of each event where it says nothing about the small names. */
  begin(within: f64, beyond: f64): void {
    clear(this.within);
    clear(this.beyond);
    clear(this.factors);
    this.factors[0] = within;
    this.factors[ORDERS] = beyond;
  }

  /** Adds the probability of each event with the small names' loss at `knot`, or beyond it. */
  add(knot: Knot, within: f64, beyond: f64): void {
    this.cumulants.ofAll(knot.twist, this.all, this.rule == AllocationRule.PerName);
    this.bound = Math.exp(-this.all.rate);
    const isRegular = !isNaN(knot.hazard);
    const tiny = this.addSeries(knot, isRegular, within, beyond);
    for (let m = 0; m < tiny; m++) {
      this.share(m, knot, isRegular);
      this.within[m] += within * this.atKnot;
      this.beyond[m] += beyond * this.beyondKnot;
    }
  }

  finish(): void {
    const own = this.own;
    const factors = this.factors;
    for (let m = 0, at = 0; m < this.within.length; m++, at += 2 * ORDERS) {
      this.cumulants.ofOneUntwisted(m, own);
      this.within[m] += combination(own, factors, at);
      this.beyond[m] += combination(own, factors, at + ORDERS);
      for (let i = at; i < at + 2 * ORDERS; i++) factors[i + 2 * ORDERS] += factors[i];
    }
  }

  /**
   * After `finish`, the last factors serve every name that is smaller than the members. This adds them to two tables of
   * projections, one for each event, which begin at `start`.
   */
  project(tables: SectorTables, sums: F64s, start: i32): void {
    for (let i = 0, last = 2 * ORDERS * this.within.length; i < 2 * ORDERS; i += 2) {
      const column = start + (i / ORDERS) * ORDERS * tables.rows + (i % ORDERS);
      tables.momentStencils.project(loadPair(this.factors, last + i), sums, ORDERS, column);
    }
  }

  /**
   * For a name that is tiny beside the deviation, `E[X g(L)]` is the sum of its cumulant `r + 1` times the mean of the
   * derivative `r` of `g`, over `r!`. All knots then share one pass over such names. Returns the first of them.
   */
  private addSeries(knot: Knot, isRegular: bool, within: f64, beyond: f64): i32 {
    const t = knot.twist;
    if (t == -ENDLESS_TWIST) this.factors[ORDERS * (2 * this.within.length + 1)] += beyond / knot.tail;
    if (abs(t) == ENDLESS_TWIST || (isRegular && this.rule == AllocationRule.PerName))
      return this.within.length;
    const isHermite = isRegular && this.rule == AllocationRule.Hermite;
    const curvature = isHermite ? 1 / this.all.variance : 0;
    const lean = (this.all.third * curvature * curvature) / 2;
    // Derivatives of the density over the density, with the signs of a fall.
    const first = t + lean;
    const second = t * (t + 2 * lean) - curvature;
    const third = t * (t * (t + 3 * lean) - 3 * curvature);
    const edge = beyond * (isRegular ? knot.hazard : max(t, 0));
    const tiny = this.cumulants.firstWithin(SERIES_RADIUS / (abs(t) + Math.sqrt(curvature)));
    const at = 2 * ORDERS * tiny;
    this.factors[at] += within;
    this.factors[at + 1] += within * first;
    this.factors[at + 2] += (within * second) / 2;
    this.factors[at + 3] += (within * third) / 6;
    this.factors[at + ORDERS] += beyond;
    this.factors[at + ORDERS + 1] += edge;
    this.factors[at + ORDERS + 2] += (edge * first) / 2;
    this.factors[at + ORDERS + 3] += (edge * second) / 6;
    return tiny;
  }

  private mean(member: i32): f64 {
    this.cumulants.ofOneUntwisted(member, this.own);
    return this.own.mean;
  }

  private share(member: i32, knot: Knot, isRegular: bool): void {
    if (isRegular && this.rule == AllocationRule.PerName && this.weigh(member, true)) return;
    this.cumulants.ofOne(member, knot.twist, this.own);
    this.others.copy(this.all);
    this.others.remove(this.own);
    if (isRegular && this.rule != AllocationRule.MartinThompson && this.weigh(member, false)) return;

    const twisted = this.own.mean;
    const mean = this.mean(member);
    this.atKnot = twisted;
    if (isRegular) {
      // Martin and Thompson: the twisted mean, and its integral over the tail to the same order.
      this.beyondKnot =
        mean + knot.hazard * (knot.twist == 0 ? this.own.variance : (twisted - mean) / knot.twist);
    } else {
      // Exact at the least loss and at the greatest.
      this.beyondKnot = knot.twist < 0 ? twisted + (mean - twisted) / knot.tail : twisted;
    }
  }

  /** Returns false where the expansion breaks down. */
  private weigh(member: i32, isPerName: bool): bool {
    const cumulants = this.cumulants;
    const expansion = this.expansion;
    let density = 0.0;
    let tail = 0.0;
    this.atKnot = this.beyondKnot = 0;
    for (let row = 0; row < cumulants.rows; row++) {
      const probability = cumulants.probability(member, row);
      if (probability == 0) continue;
      const loss = cumulants.loss(member, row);
      let at: f64;
      let beyond: f64;
      if (isPerName) {
        if (!this.solveWithout(member, this.all.mean - loss)) return false;
        expansion.atSaddlepoint(this.others, cumulants.mean - this.mean(member));
        at = probability * expansion.density;
        beyond = probability * expansion.tail;
      } else {
        const twisted = this.bound * cumulants.twistedProbability(member, row);
        expansion.about(this.others, this.all.mean - loss);
        at = twisted * expansion.density;
        beyond = this.all.twist < 0 ? probability - twisted * expansion.tail : twisted * expansion.tail;
      }
      density += max(at, 0);
      tail += max(beyond, 0);
      this.atKnot += max(at, 0) * loss;
      this.beyondKnot += max(beyond, 0) * loss;
    }
    this.atKnot /= density;
    this.beyondKnot /= tail;
    return density > 0 && tail > 0 && isFinite(this.atKnot + this.beyondKnot);
  }

  /**
   * Leaves in `others` the saddlepoint at `loss` of all but one obligor, starting from the shared one. As the
   * check on the other rules, it uses none of their series.
   */
  private solveWithout(member: i32, loss: f64): bool {
    this.leftOut = member;
    this.target = loss;
    this.isSolved = false;
    this.solveWithin(-Infinity, Infinity, this.all.twist, 19);
    return this.isSolved;
  }

  /** In deviations. A step moves the mean by about one at most. */
  at(twist: f64): f64 {
    const others = this.others;
    if (twist == this.all.twist) others.copy(this.all);
    else this.cumulants.ofAll(twist, others, true);
    this.cumulants.ofOne(this.leftOut, twist, this.own);
    others.remove(this.own);
    if (!isNearlyNormal(others)) return NaN;
    const deviation = Math.sqrt(others.variance);
    const gap = (others.mean - this.target) / deviation;
    this.proposal = twist - max(min(gap, 1), -1) / deviation;
    this.isSolved = abs(gap) < CLOSE;
    return this.isSolved ? 0 : gap;
  }
}

// @inline
function combination(law: TwistedLaw, factors: F64s, at: i32): f64 {
  return (
    factors[at] * law.mean +
    factors[at + 1] * law.variance +
    factors[at + 2] * law.third +
    factors[at + 3] * law.fourth
  );
}
