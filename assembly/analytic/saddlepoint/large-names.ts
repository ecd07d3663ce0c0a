import { F64s, f64s, I32s, prefix } from "../../bridge/arrays";
import { rowOf } from "../../bridge/vectors";
import { Outcomes } from "../../model/outcomes";
import { Sizes } from "./sizes";

/** A name is small enough for the saddlepoint within this share of the deviation of it and all smaller names... */
const DEVIATION_SHARE: f64 = 0.35;
/** ...or within this share of the VaR. */
const LOSS_SHARE: f64 = 0.03;
/** Within this share of that deviation, four cumulants give a name's contributions at any twist that matters. */
const SLIGHT: f64 = 0.1;
/** Merging leaves about so many atoms. A law with that many is smooth by itself, and both shares may then grow. */
const MOST_ATOMS: f64 = 300;
const SMOOTH_ALLOWANCE: f64 = 2.5;
/** Enumeration may take this many steps for each outcome in a state. */
const MOST_WORK: f64 = 16000;
/** When the work runs out, only names that are this many times the size of the next are worth enumerating. */
const WORTHWHILE: f64 = 1.25;
/** Sizes down to this share of one another lie on one lattice, near enough. */
const ALIKE: f64 = 0.9;

/**
 * Chooses the classes to condition on, the first `count` of `order`: those that would make the twisted law lumpy.
 * Its arrays go by place in that order.
 */
export class LargeNames {
  order: I32s;
  count: i32 = 0;
  /** A rough, low guess at the VaR. */
  scale: f64 = 0;
  /** About how many steps the enumeration takes in a state, and how many atoms it leaves. */
  work: f64 = 0;
  atoms: f64 = 1;
  private sizes: F64s = f64s(this.outcomes.size + 1);
  /** Of the classes from each place on: the greatest mean and the least variance among the bad states. */
  private means: F64s = f64s(this.outcomes.size + 1);
  private variances: F64s = f64s(this.outcomes.size + 1).fill(Infinity, 0, this.outcomes.size);

  /** `badStates` are rows of normals, one for each way into the tail whose probability is `rarity`. */
  constructor(
    private outcomes: Outcomes,
    badStates: F64s,
    rarity: f64,
  ) {
    const dimension = outcomes.model.dimension;
    const sizes = new Sizes(outcomes, rowOf(badStates, 0, dimension));
    this.order = sizes.order;
    for (let i = 0; i < outcomes.size; i++) this.sizes[i] = sizes.values[sizes.order[i]];
    for (let state = 0; state * dimension < badStates.length; state++)
      this.visit(rowOf(badStates, state, dimension));
    this.scale = this.guessLoss(rarity);
    if (!this.take(outcomes.size)) {
      let worthwhile = this.count;
      while (worthwhile > 0 && this.sizes[worthwhile - 1] < WORTHWHILE * this.nextSize) worthwhile--;
      this.take(worthwhile);
    }
  }

  /** The size of the largest name that is left, and the deviation of all that are left. */
  get nextSize(): f64 {
    return this.sizes[this.count];
  }

  get restDeviation(): f64 {
    return Math.sqrt(this.variances[this.count]);
  }

  /** The first classes in `order`, down to those that are slight beside that deviation. */
  get notable(): I32s {
    let end = this.count;
    while (this.sizes[end] > SLIGHT * this.restDeviation) end++;
    return prefix(this.order, end);
  }

  /** The step in which the loss of the names that are left moves: a size, if names of about that size dominate. */
  get restStep(): f64 {
    const whole = this.variances[this.count];
    let step = 0.0;
    for (let from = this.count, to = from; from < this.order.length && whole > 0; from++) {
      while (to < this.order.length && this.sizes[to] >= ALIKE * this.sizes[from]) to++;
      const share = (this.variances[from] - this.variances[to]) / whole;
      step = max(step, share * share * this.sizes[from]);
    }
    return step / this.allowance;
  }

  private get allowance(): f64 {
    return this.atoms < MOST_ATOMS ? 1 : SMOOTH_ALLOWANCE;
  }

  private visit(normals: F64s): void {
    const outcomes = this.outcomes;
    outcomes.enter(normals);
    outcomes.takeMoments();
    for (let i = outcomes.size - 1, mean = 0.0, variance = 0.0; i >= 0; i--) {
      const c = this.order[i];
      mean += outcomes.count[c] * outcomes.means[c];
      variance += outcomes.count[c] * outcomes.variances[c];
      this.means[i] = max(this.means[i], mean);
      this.variances[i] = min(this.variances[i], variance);
    }
  }

  /** The VaR is about as large as the names that, with all larger ones, default more often than its level allows. */
  private guessLoss(rarity: f64): f64 {
    const outcomes = this.outcomes;
    let place = 0;
    for (let defaults = 0.0; place < outcomes.size; place++) {
      const c = this.order[place];
      defaults += outcomes.count[c] * outcomes.model.pd[outcomes.examples[c]];
      if (defaults > 1.5 * rarity) return this.sizes[place] + this.means[place];
    }
    return this.sizes[max(place - 1, 0)];
  }

  /** Takes the lumpy ones among the first `most` classes. Returns false if the work ran out. */
  private take(most: i32): bool {
    this.work = 0;
    this.atoms = 1;
    for (this.count = 0; this.count < most; this.count++) {
      const size = this.nextSize;
      const small = max(DEVIATION_SHARE * this.restDeviation, LOSS_SHARE * this.scale);
      if (size <= small * this.allowance) break;
      const obligors = this.outcomes.count[this.order[this.count]];
      // Pruning leaves of a pool only the numbers of defaults that are plausible.
      const defaults = min(obligors, 8 + (6 * (this.means[this.count] - this.means[this.count + 1])) / size);
      const atoms = min(this.atoms * (1 + max(defaults, 1) * this.outcomes.width), MOST_ATOMS);
      if (this.work + obligors * atoms > MOST_WORK) return false;
      this.work += obligors * atoms;
      this.atoms = atoms;
    }
    return true;
  }
}
