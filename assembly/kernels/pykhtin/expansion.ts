import { F64s, f64s, prefix, storePair } from "../../bridge/arrays";
import { normalDensity } from "../../math/normal";
import { both, first, multiplyAdd } from "../../math/pair";
import { ComparableBook } from "./comparable";
import { Coupling, MOST_PARTNERS } from "./coupling";
import { addDual, dual, dualAt, dualDot } from "./duals";
import { FactorSpace } from "./factor-space";

/** A grade's series ends where its correlation with any other, to that power, is below this. */
const NEGLIGIBLE = 1e-10;
const MOST_ORDERS = 2000;
/** With many directions, memory and time allow fewer orders: this many over the directions and their pairs. */
const ORDER_BUDGET = 8e6;
const FEWEST_ALLOWED_ORDERS = 12;
/** The normal density is 0 in f64 from here on. */
export const FARTHEST = 39.0;

/** Sums over obligors at one stress. Each is linear in exposures but the variance, which is quadratic. */
export class Moments {
  mean: f64 = 0;
  /** The mean's first two derivatives by the stress. */
  rise: f64 = 0;
  bend: f64 = 0;
  /** A dual. */
  variance: v128 = both(0);

  /** An obligor's part, if these are for a unit of its `loss`, which has the covariance `shared` with the book. */
  partFor(loss: f64, shared: v128, ownVariance: v128): Moments {
    const part = new Moments();
    const covariance = multiplyAdd(both(loss), shared, ownVariance);
    part.mean = loss * this.mean;
    part.rise = loss * this.rise;
    part.bend = loss * this.bend;
    part.variance = f64x2.add(covariance, covariance);
    return part;
  }
}

/** The loss's mean and variance given the stress along an axis. */
export abstract class Expansion extends Moments {
  /** The part of the variance that an infinitely granular book would not have, and that part's third cumulant. */
  ownVariance: f64 = 0;
  ownSkew: f64 = 0;
  /** A bound on the variance in the orders that are left out. */
  omitted: f64 = 0;

  /** For one obligor of each class: its exposure times the derivative of each moment by that exposure. */
  abstract partsByClass(): StaticArray<Moments>;
}

/**
 * The expansion when LGD is independent of the state. By Mehler's formula, two defaults with scores `x`, `y`
 * and correlation `r` have the covariance `sum over n > 0 of r^n density(x) He[n-1](x) density(y) He[n-1](y) / n!`.
 * Each term is a product, so obligors are summed by direction before they meet.
 */
export class MehlerExpansion extends Expansion {
  private orders: i32;
  private steepest: f64 = 0;
  private inverseRoots: F64s;
  /** The grade last taken by `takeGrade`: the moments of one default, its series, and its loading to the next power. */
  private grade: Moments = new Moments();
  private terms: F64s;
  private termCount: i32 = 0;
  private lastPower: f64 = 0;
  private pds: F64s;
  private coupling: Coupling | null = null;

  constructor(
    space: FactorSpace,
    private comparable: ComparableBook,
    private stress: f64,
  ) {
    super();
    const book = comparable.book;
    let steepest = 0.0;
    for (let g = 0; g < book.size; g++) steepest = max(steepest, comparable.residualLoading[g]);
    const orders = ordersFor(steepest, space.directions.size);
    const inverseRoots = f64s(orders + 1);
    for (let n = 1; n <= orders; n++) inverseRoots[n] = 1 / Math.sqrt(n);
    this.orders = orders;
    this.inverseRoots = inverseRoots;
    this.terms = f64s(2 * orders);
    const mean = comparable.lossAt(stress);
    this.pds = prefix(comparable.parts, book.size);
    this.steepest = steepest;
    this.mean = mean;
    const coupling = new Coupling(space, comparable, this.sumGrades(space.directions.size), orders);
    this.variance = f64x2.add(this.variance, coupling.variance());
    this.coupling = coupling;
  }

  partsByClass(): StaticArray<Moments> {
    const book = this.comparable.book;
    const order = book.classesByGrade();
    const field = f64s(2 * this.orders);
    const parts = new StaticArray<Moments>(order.length);
    let shared = both(0);
    for (let i = 0, g = -1; i < order.length; i++) {
      const c = order[i];
      if (book.gradeOf[c] != g) {
        const direction = book.direction[book.gradeOf[c]];
        if (g < 0 || direction != book.direction[g]) this.coupling!.fillField(direction, field);
        this.takeGrade((g = book.gradeOf[c]));
        shared = dualDot(this.terms, 0, field, this.termCount);
      }
      const loss = book.lossMean[c];
      parts[c] = this.grade.partFor(loss, shared, this.ownPart(loss * loss, book.lossSquare[c]));
    }
    return parts;
  }

  /** Adds up all but the systematic variance, and returns the directions' series for that. */
  private sumGrades(directions: i32): F64s {
    const book = this.comparable.book;
    const series = f64s(2 * directions * this.orders);
    let omittedDeviation = 0.0;
    for (let g = 0; g < book.size; g++) {
      this.takeGrade(g);
      const pd = this.grade.mean;
      const start = book.direction[g] * this.orders;
      for (let n = 0; n < this.termCount; n++)
        addDual(series, start + n, book.means[g], dualAt(this.terms, n));
      this.rise += book.means[g] * this.grade.rise;
      this.bend += book.means[g] * this.grade.bend;
      this.variance = f64x2.add(this.variance, this.ownPart(book.squaredMeans[g], book.squares[g]));
      this.ownSkew += book.cubes[g] * pd * (1 - pd) * (1 - 2 * pd);
      // What is left of a default's variance is at most this; and an obligor's covariance with itself is not needed.
      const rest = this.lastPower * this.lastPower * pd * (1 - pd);
      omittedDeviation += abs(book.means[g]) * Math.sqrt(rest);
      this.omitted -= book.squaredMeans[g] * rest;
    }
    this.omitted += omittedDeviation * omittedDeviation;
    this.ownVariance = first(this.variance);
    return series;
  }

  /** An obligor's variance, less the covariance with itself that the systematic sum counts. */
  private ownPart(squaredMean: f64, square: f64): v128 {
    const pd = dual(this.grade.mean, this.grade.rise);
    const lgdVariance = max(square - squaredMean, 0);
    return multiplyAdd(both(squaredMean), this.grade.variance, f64x2.mul(both(lgdVariance), pd));
  }

  /** The Hermite polynomials are normalised, and carry the density, so that no order overflows. */
  private takeGrade(g: i32): void {
    const slope = this.comparable.slope[g];
    const loading = this.comparable.residualLoading[g];
    const score = max(min(this.comparable.intercept[g] + slope * this.stress, FARTHEST), -FARTHEST);
    const density = normalDensity(score);
    const terms = this.terms;
    let before = 0.0;
    let hermite = density;
    let power = loading;
    let n = 0;
    for (let bound = loading * this.steepest; n < this.orders && bound > NEGLIGIBLE; n++) {
      const inverseRoot = this.inverseRoots[n + 1];
      const next = (score * hermite - n * this.inverseRoots[n] * before) * inverseRoot;
      storePair(terms, 2 * n, dual(power * hermite * inverseRoot, -power * slope * next));
      before = hermite;
      hermite = next;
      power *= loading;
      bound *= loading * this.steepest;
    }
    this.termCount = n;
    this.lastPower = power;
    const grade = this.grade;
    const pd = (grade.mean = this.pds[g]);
    grade.rise = slope * density;
    grade.bend = -slope * score * grade.rise;
    grade.variance = f64x2.sub(dual(pd * (1 - pd), grade.rise * (1 - 2 * pd)), dualDot(terms, 0, terms, n));
  }
}

export function ordersFor(steepest: f64, directions: i32): i32 {
  const partners = min(directions, MOST_PARTNERS);
  const allowed = min(
    max(ORDER_BUDGET / (directions + partners * partners), FEWEST_ALLOWED_ORDERS),
    MOST_ORDERS,
  );
  let orders = 2;
  for (let bound = steepest * steepest; orders < allowed && bound > NEGLIGIBLE; bound *= steepest * steepest)
    orders++;
  return orders;
}
