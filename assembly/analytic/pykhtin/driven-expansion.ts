import { clear, F64s, f64s, storePair } from "../../bridge/arrays";
import { normalCdf, normalDensity } from "../../math/normal";
import { both, first, multiplyAdd, second } from "../../math/pair";
import { raised } from "../../math/power";
import { Coupling } from "./coupling";
import { DrivenComparable } from "./driven-comparable";
import { addDual, dual, dualAt, dualDot, dualProduct } from "./duals";
import { PykhtinExpansion, FARTHEST, ordersFor } from "./expansion";
import { FactorSpace } from "./factor-space";
import { HermiteGrid } from "./hermite-grid";
import { MEAN, NOISE, REST } from "./loss-curves";

const MOST_ORDERS = 400;

/**
 * One binomial term of the double series: of order `order` in the LGD's own factors, with `offAxis` more powers of `r`.
 */
class Strand {
  /** Its dual for the power 0, summed over loading vectors. */
  onAxis: v128 = both(0);
  coupling: Coupling | null = null;

  constructor(
    public order: i32,
    public offAxis: i32,
    /** By loading vector. */
    public weights: F64s,
    public series: F64s,
  ) {}
}

/**
 * The expansion when LGD follows the factors. Given the stress, an obligor's mean loss is a function of two normals:
 * `u`, the residual of its index given the axis, and `w`, its index among the LGD's own factors. Its double Hermite
 * series is found on a grid in `u`. Two obligors' terms of orders `n` and `l` have the covariance
 * `r^n (c c' + s s' r)^l`, where `r` is the correlation of their residuals, and `c` and `s` are cosines and sines with
 * the axis. Each binomial term of that is a `Strand`, which `Coupling` sums.
 */
export class DrivenExpansion extends PykhtinExpansion {
  private orders: i32;
  private degree: i32;
  private grid: HermiteGrid;
  private strands: Strand[] = [];
  /** Of the loading vector last taken: duals by `l` and node, and scratch for one strand's by power. */
  private field: F64s;
  private byPower: F64s;
  /** Of the grade last taken, for a unit of loss: duals by `l` and node, its third cumulant, and its omitted variance. */
  private losses: F64s;
  private skew: f64 = 0;
  private rest: f64 = 0;

  constructor(
    space: FactorSpace,
    private comparable: DrivenComparable,
    private stress: f64,
  ) {
    super();
    const steepness = comparable.steepness;
    const degree = comparable.book.curves!.degree;
    const loading = steepness / Math.sqrt(1 + steepness * steepness);
    const orders = min(max(ordersFor(loading, space.factorLoadings.size), degree + 2), MOST_ORDERS);
    const grid = new HermiteGrid(orders, steepness);
    this.orders = orders;
    this.degree = degree;
    this.grid = grid;
    this.losses = f64s(2 * (degree + 1) * grid.size);
    this.field = f64s(2 * (degree + 1) * grid.size);
    this.byPower = f64s(2 * orders);
    this.makeStrands();
    this.sumGrades();
    for (let i = 0; i < this.strands.length; i++) {
      const strand = this.strands[i];
      const coupling = (strand.coupling = new Coupling(space, comparable, strand.series, orders));
      const variance = f64x2.add(coupling.variance(), dualProduct(strand.onAxis, strand.onAxis));
      this.variance = f64x2.add(this.variance, variance);
    }
  }

  protected systematicCovariance(): v128 {
    return dualDot(this.losses, 0, this.field, this.field.length / 2);
  }

  protected idiosyncraticVarianceOf(c: i32): v128 {
    const loss = this.comparable.book.lossMean[c];
    return f64x2.mul(both(loss * loss), this.grade.variance);
  }

  private makeStrands(): void {
    const cosines = this.comparable.cosines;
    const sines = this.comparable.sines;
    for (let order = 0; order <= this.degree; order++) {
      for (let j = 0, binomial = 1.0; j <= order; binomial *= <f64>(order - j) / (j + 1), j++) {
        const weights = f64s(cosines.length);
        let isUsed = false;
        for (let d = 0; d < weights.length; d++) {
          weights[d] = Math.sqrt(binomial) * raised(cosines[d], order - j) * raised(sines[d], j);
          if (weights[d] != 0) isUsed = true;
        }
        if (isUsed) this.strands.push(new Strand(order, j, weights, f64s(2 * weights.length * this.orders)));
      }
    }
  }

  /** Adds up all but the systematic variance, and fills the strands for that. */
  private sumGrades(): void {
    const book = this.comparable.book;
    const order = book.gradesByVector();
    const sums = f64s(this.losses.length);
    const terms = f64s(2 * (this.orders + 1));
    let omittedDeviation = 0.0;
    for (let i = 0; i < order.length; i++) {
      const g = order[i];
      this.takeGrade(g);
      for (let at = 0; at < sums.length / 2; at++) addDual(sums, at, book.means[g], dualAt(this.losses, at));
      this.mean += book.means[g] * this.grade.mean;
      this.rise += book.means[g] * this.grade.rise;
      this.bend += book.means[g] * this.grade.bend;
      this.variance = multiplyAdd(both(book.squaredMeans[g]), this.grade.variance, this.variance);
      this.idiosyncraticSkew += book.cubes[g] * this.skew;
      omittedDeviation += book.means[g] * Math.sqrt(this.rest);
      this.omitted -= book.squaredMeans[g] * this.rest;
      if (i + 1 < order.length && book.loadingVector[order[i + 1]] == book.loadingVector[g]) continue;
      omittedDeviation += Math.sqrt(this.project(book.loadingVector[g], sums, terms));
      clear(sums);
    }
    this.omitted += omittedDeviation * omittedDeviation;
    this.idiosyncraticVariance = first(this.variance);
  }

  /** Adds a loading vector's losses at the nodes to the strands. Returns the variance beyond their orders in `u`. */
  private project(d: i32, losses: F64s, terms: F64s): f64 {
    const grid = this.grid;
    const orders = this.orders;
    let rest = 0.0;
    for (let l = 0; l <= this.degree; l++) {
      for (let q = 0; q < grid.size; q++) {
        const loss = first(dualAt(losses, l * grid.size + q));
        rest += grid.weights[q] * loss * loss;
      }
      for (let n = 0; n <= orders; n++) {
        let term = both(0);
        for (let q = 0; q < grid.size; q++) {
          const weight = both(grid.weights[q] * grid.polynomial(n, q));
          term = multiplyAdd(weight, dualAt(losses, l * grid.size + q), term);
        }
        storePair(terms, 2 * n, term);
        if (n + l <= orders) rest -= first(term) * first(term);
      }
      for (let i = 0; i < this.strands.length; i++) {
        const strand = this.strands[i];
        if (strand.order != l) continue;
        const weight = strand.weights[d];
        // With both orders 0 the term is the mean, which is no part of the variance.
        if (l > 0 && strand.offAxis == 0)
          strand.onAxis = multiplyAdd(both(weight), dualAt(terms, 0), strand.onAxis);
        for (let power = max(strand.offAxis, 1); power <= orders; power++)
          addDual(strand.series, d * orders + power - 1, weight, dualAt(terms, power - strand.offAxis));
      }
    }
    return max(rest, 0);
  }

  /** What a loss at each order in `w` and node adds to a covariance with the book: the transpose of `project`. */
  protected takeVector(d: i32): void {
    const field = this.field;
    const byPower = this.byPower;
    const grid = this.grid;
    clear(field);
    for (let i = 0; i < this.strands.length; i++) {
      const strand = this.strands[i];
      strand.coupling!.fillField(d, byPower);
      for (let power = strand.offAxis; power <= this.orders; power++) {
        const term = power == 0 ? strand.onAxis : dualAt(byPower, power - 1);
        for (let q = 0; q < grid.size; q++) {
          const weight = strand.weights[d] * grid.weights[q] * grid.polynomial(power - strand.offAxis, q);
          addDual(field, strand.order * grid.size + q, weight, term);
        }
      }
    }
  }

  protected takeGrade(g: i32): void {
    const book = this.comparable.book;
    const grid = this.grid;
    const curve = book.curveOf(g);
    const cosine = this.comparable.cosines[book.loadingVector[g]];
    const sine = this.comparable.sines[book.loadingVector[g]];
    const intercept = book.interceptOf(g);
    const slope = book.slopeOf(g);
    const speed = slope * cosine;
    let mean = both(0);
    let own = both(0);
    let bend = 0.0;
    let skew = 0.0;
    let rest = 0.0;
    for (let q = 0; q < grid.size; q++) {
      const weight = grid.weights[q];
      const index = cosine * this.stress + sine * grid.nodes[q];
      const score = max(min(intercept + slope * index, FARTHEST), -FARTHEST);
      const p = normalCdf(score);
      const pd = dual(p, speed * normalDensity(score));
      curve.seek(index, cosine);
      let square = both(0);
      for (let l = 0; l <= this.degree; l++) {
        const term = curve.at(MEAN + l);
        storePair(this.losses, 2 * (l * grid.size + q), dualProduct(pd, term));
        square = f64x2.add(square, dualProduct(term, term));
      }
      const lgd = curve.at(MEAN);
      const unexplained = f64x2.add(curve.at(NOISE), curve.at(REST));
      const ofDefault = dualProduct(f64x2.sub(dual(1, 0), pd), square);
      mean = multiplyAdd(both(weight), dualAt(this.losses, q), mean);
      own = multiplyAdd(both(weight), dualProduct(pd, f64x2.add(unexplained, ofDefault)), own);
      bend += weight * (second(pd) * (2 * second(lgd) - speed * score * first(lgd)) + p * curve.bend(MEAN));
      skew += weight * p * (1 - p) * (1 - 2 * p) * first(lgd) * (first(square) + 3 * first(unexplained));
      rest += weight * p * p * first(curve.at(REST));
    }
    this.grade.mean = first(mean);
    this.grade.rise = second(mean);
    this.grade.bend = bend;
    this.grade.variance = own;
    this.skew = skew;
    this.rest = max(rest, 0);
  }
}
