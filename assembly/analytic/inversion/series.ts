import { f64s, F64s } from "../../bridge/arrays";
import { Equation } from "../../math/root";
import { Contour, ContourSetup, Filter } from "./contour";
import { Spectrum } from "./spectrum";
import { Sum } from "./transform";

/** How far the Gibbs ripples about an atom can disturb a tail probability, in steps of a quarter of the resolution. */
const RIPPLE_STEPS = 64;
/** A crossing is found to this share of its bracket. */
const RESOLUTION = 5e-9;

export interface SeriesSetup {
  contour: ContourSetup;
  /** The integrated `Transform`; or `parts` of them, end to end. */
  sums: F64s;
  parts: i32;
}

/** By part, and then by loss. */
export interface SeriesReadings {
  tails: F64s;
  excesses: F64s;
  densities: F64s;
  roundings: F64s;
}

/**
 * Inverts an integrated transform, from its first `terms` terms. The atom at zero is kept out of the series and added
 * exactly. The aliasing error is subtracted as if no loss were above `x + period`. What remains of it, in a tail
 * probability or an expected excess, is `echo` times that figure at `x + period`: a relative error, however deep the
 * tail.
 */
export class FourierSeries extends Equation {
  private contour: Contour;
  private range: ContourSetup;
  private wave: Spectrum;
  /** Of the part that was last taken. */
  private moved: f64 = 0;
  private atom: f64 = 0;
  private mean: f64 = 0;
  private transform: Spectrum;
  private below: Spectrum;
  /** The tail that `crossingWithin` searches, and the probability that it looks for. */
  private searched: Spectrum;
  private probability: f64 = 0;

  constructor(private task: SeriesSetup) {
    super();
    const contour = new Contour(task.contour);
    this.contour = contour;
    this.range = task.contour;
    this.transform = this.searched = this.below = new Spectrum(contour.terms);
    this.wave = new Spectrum(contour.terms);
    this.take(0);
    this.below = this.coefficients(1);
  }

  private take(part: i32, terms: i32 = this.contour.terms): void {
    const sums = this.task.sums;
    const start = part * (sums.length / this.task.parts);
    for (let k = 0, at = start + Sum.Terms; k < terms; k++, at += 2) {
      this.transform.re[k] = sums[at] - sums[start + Sum.Whole];
      this.transform.im[k] = sums[at + 1];
    }
    this.moved = sums[start + Sum.Moved];
    this.atom = sums[start + Sum.Weight] - this.moved;
    this.mean = sums[start + Sum.Mean];
  }

  /** `P(L > x)`, `E[max(L - x, 0)]` and the density at each of `losses`, and a bound on the first's rounding. */
  read(losses: F64s): SeriesReadings {
    const contour = this.contour;
    const echo = contour.echo;
    const length = this.task.parts * losses.length;
    const tails = f64s(length);
    const excesses = f64s(length);
    const densities = f64s(length);
    const roundings = f64s(length);
    const weights = [contour.weights(0), contour.weights(1), contour.weights(2)];
    // The filter rounds the corner of max(L - x, 0). This puts it back, so that an atom counts with its own loss.
    weights[2].addScaled(1, contour.weights(1, Filter.Distance));
    const parts = this.task.parts;
    const inverses: Spectrum[] = [];
    for (let part = 0; part < parts; part++) {
      this.take(part);
      for (let order = 0; order < 3; order++) inverses.push(this.times(weights[order]));
    }
    for (let i = 0; i < losses.length; i++) {
      const loss = losses[i];
      const wave = contour.probe(loss, this.wave);
      for (let part = 0, at = i; part < parts; part++, at += losses.length) {
        this.take(part, 0);
        const moved = this.moved;
        const straight = this.mean - moved * loss;
        tails[at] = this.tailFrom(loss, inverses[3 * part + 1].sumWith(wave, 1));
        excesses[at] = straight;
        if (loss > this.range.bottom) {
          const echoes = ((straight - (moved * contour.period) / (1 - echo)) * echo) / (1 - echo);
          excesses[at] += inverses[3 * part + 2].sumWith(wave, 1) + echoes;
          densities[at] = inverses[3 * part].sumWith(wave, 1);
          roundings[at] = f64.EPSILON * moved * (1 + wave.re[0]);
        }
        if (loss < 0) excesses[at] -= this.atom * loss;
      }
    }
    return { tails, excesses, densities, roundings };
  }

  /**
   * Where the tail passes `probability`; infinite if that is above the top. Ripples can cross it many times, even beside
   * the wrong atom, so this takes the crossing nearest to that of the blurred law, which has only one.
   */
  crossing(probability: f64): f64 {
    if (this.tail(this.range.top, this.below) > probability) return Infinity;
    const atZero = this.tail(0, this.below);
    if (atZero <= probability && (this.range.bottom == 0 || atZero + this.atom > probability)) return 0;
    const guide = this.crossingWithin(
      this.coefficients(1, Filter.Blur),
      probability,
      this.range.bottom,
      this.range.top,
    );
    const isAbove = this.tail(guide, this.below) > probability;
    for (let steps = 1; steps <= RIPPLE_STEPS; steps++) {
      for (let side = -1; side <= 1; side += 2) {
        const far = guide + side * steps * this.step;
        if (this.tail(far, this.below) > probability == isAbove) continue;
        const near = far - side * this.step;
        return this.crossingWithin(this.below, probability, isAbove ? near : far, isAbove ? far : near);
      }
    }
    return guide;
  }

  /** The mean of the losses that make up the density at `loss`: itself, or the atom on whose ripples it lies. */
  centre(loss: f64): f64 {
    if (loss == 0 || loss == Infinity) return loss;
    const probe = this.contour.probe(loss, this.wave);
    const distance =
      this.coefficients(0, Filter.Distance).sumWith(probe, 1) / this.coefficients(0).sumWith(probe, 1);
    return abs(distance) <= RIPPLE_STEPS * this.step ? max(loss - distance, this.range.bottom) : loss;
  }

  private get step(): f64 {
    return this.contour.period / (4 * this.contour.terms);
  }

  /** The tail is above `probability` at `inside`, and is not at `outside`. */
  private crossingWithin(coefficients: Spectrum, probability: f64, inside: f64, outside: f64): f64 {
    this.searched = coefficients;
    this.probability = probability;
    return this.bisect(inside, outside, RESOLUTION * abs(outside - inside));
  }

  at(loss: f64): f64 {
    return this.tail(loss, this.searched) > this.probability ? -1 : 1;
  }

  private tail(loss: f64, coefficients: Spectrum): f64 {
    return this.tailFrom(loss, coefficients.sumWith(this.contour.probe(loss, this.wave), 1));
  }

  private tailFrom(loss: f64, below: f64): f64 {
    const atom = loss < 0 ? this.atom : 0;
    return atom + (loss <= this.range.bottom ? this.moved : this.moved / (1 - this.contour.echo) - below);
  }

  private coefficients(order: i32, filter: Filter = Filter.Euler): Spectrum {
    return this.times(this.contour.weights(order, filter));
  }

  private times(weights: Spectrum): Spectrum {
    return new Spectrum(weights.length).setProduct(weights, this.transform, this.moved);
  }
}
