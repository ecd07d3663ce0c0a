import { clear, F64s, f64s, I32s, i32s, loadPair, storePair } from "../../bridge/arrays";
import { laneSum } from "../../bridge/vectors";
import { Outcomes } from "../../model/outcomes";
import { both, multiplyAdd } from "../../math/pair";
import { Contour } from "./contour";
import { Spectrum } from "./spectrum";

const ORDER = 12;
/** A class is small if its losses span at most this many radians at the contour's last point. */
const WIDEST_PHASE = 2.4;
/** A smaller class's series ends where the next term, at that point, is this share of the variance's. */
const LAST_TERM = 2e-5;
/** With fewer outcomes than this, an exponential at each point costs more than the series saves. */
const FEWEST_OUTCOMES = 64;

/**
 * With `v = p (1 - p)`, a Bernoulli variable's cumulant `2 m` is `v` times a polynomial `P` in `v`, and the next is
 * `v (1 - 2 p) d(v P)/dv`. These are the coefficients of `P` and of that derivative, over `(2 m - 1)!` and `(2 m)!`,
 * in pairs from the highest power down.
 */
function bernoulliCoefficients(): F64s {
  const table = f64s((ORDER * (ORDER + 2)) / 4);
  const powers = f64s(ORDER);
  powers[1] = 1;
  for (let m = 1, at = 0; 2 * m <= ORDER; m++) {
    for (let j = m; j > 0; j--) {
      table[at++] = powers[j];
      table[at++] = (j * powers[j]) / (2 * m);
    }
    for (let j = m + 1; j > 0; j--)
      powers[j] = (j * j * powers[j] - (2 * j - 2) * (2 * j - 1) * powers[j - 1]) / (2 * m * (2 * m + 1));
  }
  return table;
}

/** Writes cumulant `n + 1` of a single loss, over `n!`, for `n` below at least `order`. */
// @inline
function bernoulliSlopes(probability: v128, loss: v128, order: i32, table: F64s, slopes: F64s): void {
  const rest = f64x2.sub(both(1), probability);
  const v = f64x2.mul(probability, rest);
  const skew = f64x2.mul(f64x2.sub(rest, probability), loss);
  const square = f64x2.mul(loss, loss);
  let scale = v;
  storePair(slopes, 0, f64x2.mul(probability, loss));
  for (let n = 1, at = changetype<usize>(table); n < order; n += 2) {
    let even = v128.load64_splat(at);
    let odd = v128.load64_splat(at, 8);
    at += 16;
    for (let j = 1; j < n; j += 2, at += 16) {
      even = multiplyAdd(even, v, v128.load64_splat(at));
      odd = multiplyAdd(odd, v, v128.load64_splat(at, 8));
    }
    scale = f64x2.mul(scale, square);
    storePair(slopes, 2 * n, f64x2.mul(scale, even));
    storePair(slopes, 2 * n + 2, f64x2.mul(f64x2.mul(scale, skew), odd));
  }
}

/**
 * Most names of a large book lose so little that their cumulant function is a short Taylor series all along the
 * contour. Their coefficients add up, so one series serves them all at every point. Its radius of convergence is about
 * pi radians, which leaves an error below 1e-6 of a name's part where the filter is 1/2, and less on either side.
 */
export class SmallNames {
  /** By class: how many terms its series has, or 0 if it is not small. */
  orders: I32s;
  /** Losses are measured in this, and `s` in its inverse. */
  private unit: f64;
  private perUnit: f64 = 0;
  /** By order: the widest span of losses, in that unit, that it serves. */
  private spans: F64s = f64s(ORDER + 1);
  private bernoulli: F64s = bernoulliCoefficients();
  private reciprocals: F64s = f64s(ORDER);
  /** By power of `s` from the first, for two classes: of the transform, and of its log times the power. */
  private moments: F64s = f64s(2 * ORDER);
  private slopes: F64s = f64s(2 * ORDER + 2);
  private totals: F64s = f64s(2 * ORDER);
  /** The contour's points in that unit, to each power from 0. */
  private powers: Spectrum[] = [];

  constructor(
    private outcomes: Outcomes,
    private contour: Contour,
  ) {
    this.orders = i32s(outcomes.stride);
    this.unit = contour.period / (2 * Math.PI * contour.terms);
    if (outcomes.loss.length >= FEWEST_OUTCOMES) this.prepare(contour);
  }

  private prepare(contour: Contour): void {
    this.perUnit = 1 / this.unit;
    const points = new Spectrum(contour.terms);
    points.re.fill(-contour.damping / (2 * Math.PI * contour.terms));
    for (let k = 0; k < contour.terms; k++) points.im[k] = <f64>k / contour.terms;
    for (let n = 0; n <= ORDER; n++) {
      const power = new Spectrum(contour.terms);
      if (n == 0) power.re.fill(1);
      else power.setProduct(this.powers[n - 1], points, 0);
      this.powers.push(power);
      if (n > 0) this.reciprocals[n - 1] = 1.0 / n;
      if (n > 1) this.spans[n] = Math.PI * Math.exp(Math.log(LAST_TERM) / (n - 1));
    }
    this.spans[ORDER] = WIDEST_PHASE;
  }

  /** Sorts the classes by their losses in the current state. */
  sort(): void {
    const loss = this.outcomes.loss;
    if (this.powers.length == 0) return;
    for (let c = 0; c < this.outcomes.size; c++) {
      let least = 0.0;
      let most = 0.0;
      for (let at = c; at < loss.length; at += this.outcomes.stride) {
        if (loss[at] < least) least = loss[at];
        if (loss[at] > most) most = loss[at];
      }
      let order = 2;
      while (order <= ORDER && most - least > this.spans[order] * this.unit) order++;
      this.orders[c] = order <= ORDER ? order : 0;
    }
  }

  /** Writes the transform, less 1, of the loss of the small ones among `members` less `shift`. */
  fill(book: Spectrum, members: I32s, shift: f64): void {
    const totals = this.totals;
    const counts = this.outcomes.count;
    const slopes = this.slopes;
    let highest = 0;
    clear(book.re);
    clear(book.im);
    if (this.powers.length == 0) {
      if (shift != 0) this.contour.probe(shift, book);
      return;
    }
    clear(totals);
    for (let m = 0, last = members.length - 1; m <= last; m += 2) {
      const c = members[m];
      const d = members[min(m + 1, last)];
      const order = this.expand(c, d);
      const count = f64x2(counts[c], m < last ? counts[d] : 0);
      for (let n = 0; n < 2 * order; n += 2)
        storePair(totals, n, multiplyAdd(count, loadPair(slopes, n), loadPair(totals, n)));
      highest = max(highest, order);
    }
    if (highest == 0 && shift == 0) return;
    totals[0] -= shift / this.unit;
    for (let n = max(highest, 1); n > 0; n--)
      book.addScaled(laneSum(loadPair(totals, 2 * n - 2)) / n, this.powers[n]);
    book.exponentiate();
  }

  /**
   * For each small one among `members`, and each of `weights`, which are even in number: adds to `sums` the real sum of
   * those weights and the slope of its cumulant function, times its factor.
   */
  addSlopes(members: I32s, weights: Spectrum[], factors: F64s | null, byPower: F64s, sums: F64s): void {
    const slopes = this.slopes;
    const width = weights.length;
    let known = 0;
    for (let m = 0, last = members.length - 1; m <= last; m += 2) {
      const c = members[m];
      const d = members[min(m + 1, last)];
      const order = this.expand(c, d);
      for (; known < order; known++) {
        for (let w = 0; w < width; w++)
          byPower[known * width + w] = this.unit * weights[w].sumWith(this.powers[known], 0);
      }
      const cFactor = both(factors ? factors[c] : 1);
      const dFactor = both(m == last ? 0 : factors ? factors[d] : 1);
      for (let w = 0; w < width && order > 0; w += 2) {
        let cSum = both(0);
        let dSum = cSum;
        for (let n = 0; n < order; n++) {
          const pair = loadPair(byPower, n * width + w);
          cSum = multiplyAdd(both(slopes[2 * n]), pair, cSum);
          dSum = multiplyAdd(both(slopes[2 * n + 1]), pair, dSum);
        }
        storePair(sums, c * width + w, multiplyAdd(cFactor, cSum, loadPair(sums, c * width + w)));
        storePair(sums, d * width + w, multiplyAdd(dFactor, dSum, loadPair(sums, d * width + w)));
      }
    }
  }

  /** Room for `addSlopes` to work in. */
  static workspace(width: i32): F64s {
    return f64s(ORDER * width);
  }

  /**
   * Fills `slopes` for two classes, by the recursion from moments to cumulants; 0 for one that is not small. Returns
   * the number of terms.
   */
  @inline
  private expand(c: i32, d: i32): i32 {
    const orders = this.orders;
    const order = max(orders[c], orders[d]);
    if (order == 0) return 0;
    const losses = this.outcomes.loss;
    const probabilities = this.outcomes.probability;
    const stride = this.outcomes.stride;
    const moments = this.moments;
    const slopes = this.slopes;
    const reciprocals = this.reciprocals;
    const scale = v128.and(both(this.perUnit), i64x2(-i64(orders[c] > 0), -i64(orders[d] > 0)));
    if (losses.length == stride) {
      const loss = f64x2.mul(f64x2(losses[c], losses[d]), scale);
      bernoulliSlopes(f64x2(probabilities[c], probabilities[d]), loss, order, this.bernoulli, slopes);
      return order;
    }
    for (let at = 0; at < losses.length; at += stride) {
      const loss = f64x2.mul(f64x2(losses[at + c], losses[at + d]), scale);
      let term = f64x2(probabilities[at + c], probabilities[at + d]);
      if (at > 0 && !v128.any_true(term)) continue;
      for (let n = 0; n < order; n++) {
        term = f64x2.mul(term, f64x2.mul(loss, both(reciprocals[n])));
        storePair(moments, 2 * n, at == 0 ? term : f64x2.add(term, loadPair(moments, 2 * n)));
      }
    }
    for (let n = 0, power = both(1); n < order; n++, power = f64x2.add(power, both(1))) {
      let slope = f64x2.mul(power, loadPair(moments, 2 * n));
      for (let j = 0; j < n; j++)
        slope = f64x2.sub(slope, f64x2.mul(loadPair(slopes, 2 * j), loadPair(moments, 2 * (n - 1 - j))));
      storePair(slopes, 2 * n, slope);
    }
    return order;
  }
}
