import { F64s, f64s, I32s, loadPair, storePair } from "../../bridge/arrays";
import { expm1Pair, log1pPair } from "../../math/elementary";
import { both, first } from "../../math/pair";
import { Outcomes } from "../../model/outcomes";
import { Contour } from "./contour";
import { SmallNames } from "./small-names";
import { Spectrum } from "./spectrum";

/** Rarer outcomes change no sum, and their products would be slow subnormals. */
const NEGLIGIBLE = 1e-60;

/**
 * Figures that are linear in `E[L_i exp(s L)]`, for an obligor's loss `L_i`: each is the real sum of that and its
 * weights, plus a multiple of `E[L_i]`. `weights` hold the book's transform as a factor.
 */
export class Functionals {
  weights: Spectrum[] = [];
  ofMean: F64s;
  workspace: F64s;

  /** `size` is even. Weights from `terms` on are 0. With `countsDefaults`, a default counts for 1 in place of `L_i`. */
  constructor(
    size: i32,
    public terms: i32,
    public countsDefaults: bool,
  ) {
    this.ofMean = f64s(size);
    this.workspace = SmallNames.workspace(size);
    for (let f = 0; f < size; f++) this.weights.push(new Spectrum(terms));
  }
}

/** The conditional transform of the loss of some classes, its `members`: those of the book, or of one sector. */
export class Product {
  /** `E[exp(s L)] - 1`, after `multiplyOut`. */
  transform: Spectrum;
  private obligor: Spectrum;
  private moment: Spectrum;
  private small: SmallNames;
  /** By outcome, for the classes that are not small: see `Spectrum.addWave`. */
  private decays: F64s;
  private rotations: F64s;
  /** What a unit of a small class's loss counts for, when defaults are counted. */
  private perLoss: F64s | null = null;

  constructor(
    private outcomes: Outcomes,
    private contour: Contour,
  ) {
    this.transform = new Spectrum(contour.terms);
    this.obligor = new Spectrum(contour.terms);
    this.moment = new Spectrum(contour.terms);
    this.small = new SmallNames(outcomes, contour);
    this.decays = f64s(outcomes.loss.length);
    this.rotations = f64s(2 * outcomes.loss.length);
    if (outcomes.areLossesFixed) this.readLosses();
  }

  /** Takes up the state that the outcomes have entered. */
  enter(): void {
    if (!this.outcomes.areLossesFixed) this.readLosses();
  }

  /** Of the members' loss less `shift`. */
  multiplyOut(members: I32s, shift: f64 = 0): void {
    const orders = this.small.orders;
    this.small.fill(this.transform, members, shift);
    for (let m = 0; m < members.length; m++) {
      const c = members[m];
      if (orders[c] == 0 && this.fill(this.obligor, c, false))
        this.transform.compoundPower(this.obligor, this.outcomes.count[c]);
    }
  }

  /** The probability that some member loses or gains. The rest is an atom at zero. */
  movedProbability(members: I32s): f64 {
    const outcomes = this.outcomes;
    const counts = outcomes.count;
    const losses = outcomes.loss;
    const probabilities = outcomes.probability;
    const stride = outcomes.stride;
    let moved = 0.0;
    for (let m = 0; m < members.length && moved < 1; m++) {
      const c = members[m];
      let own = 0.0;
      for (let at = c; at < losses.length; at += stride) if (losses[at] != 0) own += probabilities[at];
      if (counts[c] != 1) own = -first(expm1Pair(both(counts[c] * first(log1pPair(both(-min(own, 1)))))));
      moved = moved * (1 - own) + own;
    }
    return min(moved, 1);
  }

  /**
   * Adds the functionals of one obligor of each member to `sums`, where a class's lie together. `E[L_i exp(s L)]` is
   * the book's transform times `E[L_i exp(s L_i)] / E[exp(s L_i)]`. The outcomes have taken their moments.
   */
  addContributions(members: I32s, functionals: Functionals, sums: F64s): void {
    const outcomes = this.outcomes;
    const obligor = this.obligor;
    const weights = functionals.weights;
    const ofMean = functionals.ofMean;
    const width = weights.length;
    const countsDefaults = functionals.countsDefaults;
    obligor.length = this.moment.length = functionals.terms;
    if (countsDefaults && !this.perLoss) this.perLoss = f64s(outcomes.size);
    for (let m = 0; m < members.length; m++) {
      const c = members[m];
      const mean = countsDefaults ? outcomes.chanceOf(c) : outcomes.means[c];
      if (countsDefaults) this.perLoss![c] = outcomes.means[c] == 0 ? 0 : mean / outcomes.means[c];
      for (let f = 0, at = c * width; f < width; f += 2, at += 2)
        storePair(sums, at, f64x2.add(loadPair(sums, at), f64x2.mul(both(mean), loadPair(ofMean, f))));
      if (this.small.orders[c] != 0 || !this.fill(obligor, c, false)) continue;
      if (countsDefaults) {
        obligor.divideInto(obligor, 1, mean);
      } else if (outcomes.width == 1) {
        obligor.divideInto(obligor, outcomes.loss[c], mean);
      } else {
        this.fill(this.moment, c, true);
        obligor.divideInto(this.moment, 1, mean);
      }
      for (let f = 0; f < width; f++) sums[c * width + f] += obligor.sumWith(weights[f], 0);
    }
    this.small.addSlopes(members, weights, this.perLoss, functionals.workspace, sums);
  }

  /** Writes `E[exp(s L) - 1]` for one obligor of class `c`, or `E[L (exp(s L) - 1)]`. False if it loses nothing. */
  private fill(spectrum: Spectrum, c: i32, timesLoss: bool): bool {
    const outcomes = this.outcomes;
    let isFirst = true;
    for (let at = c; at < outcomes.loss.length; at += outcomes.stride) {
      if (outcomes.probability[at] < NEGLIGIBLE) continue;
      const weight = outcomes.probability[at] * (timesLoss ? outcomes.loss[at] : 1);
      spectrum.addWave(weight, this.decays[at], loadPair(this.rotations, 2 * at), isFirst);
      isFirst = false;
    }
    return !isFirst;
  }

  private readLosses(): void {
    const outcomes = this.outcomes;
    const loss = outcomes.loss;
    this.small.sort();
    for (let c = 0; c < outcomes.size; c++) {
      for (let at = c; at < loss.length && this.small.orders[c] == 0; at += outcomes.stride) {
        this.decays[at] = this.contour.decay(loss[at]);
        storePair(this.rotations, 2 * at, this.contour.rotation(loss[at]));
      }
    }
  }
}
