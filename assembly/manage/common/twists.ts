import { F64s, f64s } from "../../bridge/arrays";
import { PoissonTwist } from "../../model/poisson-twist";
import { LARGEST_TILT, Twist } from "../../model/twist";
import { Random } from "../../random/stream";
import { CommonBook } from "./book";
import { DirectUnit, UnitMember } from "./unit";

/** As in simulation/importance/twist-mixture.ts. */
const LEAST_PLAIN_SHARE = 0.1;
const LEAST_TARGET_SHARE = 0.05;
const GIANTS_SHARE = 0.2;
const LARGEST_AIM = 0.9;

/** One book's view of the large units, and a loss that it aims at. All arrays are by unit. */
class TwistTarget {
  /** In the current state: the probability that the unit has a default, and about what that costs. */
  pd: F64s;
  worth: F64s;
  twist: Twist;
  private members: UnitMember[] = [];
  private places: i32[] = [];

  constructor(
    book: CommonBook,
    units: DirectUnit[],
    public counts: F64s,
  ) {
    const pd = f64s(units.length);
    this.pd = pd;
    this.worth = f64s(units.length);
    this.twist = book.model.link.repeats ? new PoissonTwist(pd, counts) : new Twist(pd, counts);
    for (let i = 0; i < units.length; i++) {
      for (let m = 0; m < units[i].members.length; m++) {
        if (units[i].members[m].book != book) continue;
        this.members.push(units[i].members[m]);
        this.places.push(i);
      }
    }
  }

  update(): void {
    this.pd.fill(0);
    this.worth.fill(0);
    for (let m = 0; m < this.members.length; m++) {
      const member = this.members[m];
      const book = member.book;
      const table = book.model.events;
      const first = table.first[member.node];
      if (table.width(member.node) == 0 || !table.isDefault(first)) continue;
      const pd = table.isDefaultMode ? member.chance : book.chances.ofDefault(member.node);
      const i = this.places[m];
      this.pd[i] = max(this.pd[i], book.model.link.repeats ? pd : min(pd, 1));
      const worth = max(
        table.worthInState(first),
        member.node < book.model.size ? book.doubleLoss(member.node) : 0,
      );
      this.worth[i] += book.multiplicity(member.node) * worth;
    }
  }
}

/** One book's PDs with the odds of each unit multiplied by `exp(tilt)`. */
class UnitTwist {
  share: f64 = 0;
  cumulant: f64 = 0;
  /** The sum of the tilts of the scenario's defaults. */
  exponent: f64 = 0;
  tilts: F64s;
  tilted: F64s;
  /** `tilted` less `pd`. No probability of being below a threshold rises by more. */
  rises: F64s;

  constructor(public pd: F64s) {
    this.tilts = f64s(pd.length);
    this.tilted = f64s(pd.length);
    this.rises = f64s(pd.length);
  }
}

/**
 * The second step of Glasserman and Li's importance sampling, for several books. A twist makes the large units' uniforms
 * more likely to lie below one book's PDs, and leaves them even on either side, so every book is still read from them.
 * The scenario comes from a mixture of the true law, a twist towards each target, and one for each target's giants.
 */
export class UnitTwists {
  /** The first `used` of `parts` are in force. */
  used: i32 = 0;
  private parts: UnitTwist[] = [];
  private targets: TwistTarget[] = [];
  private picked: UnitTwist | null = null;
  private plainShare: f64 = 1;
  private rotation: f64 = 0;
  private noRises: F64s;

  /** `aimed` has the book of each target. */
  constructor(units: DirectUnit[], aimed: CommonBook[]) {
    const counts = f64s(units.length);
    this.noRises = f64s(units.length);
    for (let i = 0; i < units.length; i++) counts[i] = units[i].count;
    for (let t = 0; t < aimed.length; t++) this.targets.push(new TwistTarget(aimed[t], units, counts));
    while (this.parts.length < 2 * aimed.length) this.parts.push(new UnitTwist(counts));
  }

  /**
   * Sets the parts for the current state. For each target there are its share of the state's density, its loss, and the
   * part of that which the large units have yet to lose.
   */
  aim(shares: F64s, losses: F64s, gaps: F64s, random: Random): void {
    this.used = 0;
    this.plainShare = 1;
    this.rotation = random.uniform();
    const free = 1 - LEAST_PLAIN_SHARE - GIANTS_SHARE;
    for (let t = 0; t < this.targets.length; t++) {
      const target = this.targets[t];
      target.update();
      if (this.tiltGiants(target, losses[t])) this.use(target, GIANTS_SHARE / this.targets.length);
      const isWanted = gaps[t] >= 0 && shares[t] >= LEAST_TARGET_SHARE;
      if (isWanted && this.tiltTowards(target, gaps[t])) this.use(target, free * shares[t]);
    }
  }

  /** Begins a scenario. Those whose `phase` is spread evenly over [0, 1) are stratified over the parts. */
  pick(phase: f64, isPlain: bool): void {
    let place = this.rotation + phase;
    if (place >= 1) place -= 1;
    this.picked = null;
    for (let p = 0; p < this.used; p++) {
      const part = this.parts[p];
      if (!isPlain && place >= 0 && place < part.share) this.picked = part;
      place -= part.share;
      part.exponent = 0;
    }
  }

  /** Those of the picked twist. */
  get rises(): F64s {
    const part = this.picked;
    return part ? part.rises : this.noRises;
  }

  /** The probability, under the picked twist, that a uniform of unit `i` is below `threshold`. */
  twisted(i: i32, threshold: f64, repeats: bool): f64 {
    const part = this.picked;
    if (!part) return threshold;
    const pd = part.pd[i];
    const tilted = part.tilted[i];
    if (threshold <= pd) return pd > 0 ? tilted * (threshold / pd) : 0;
    return tilted + (threshold - pd) * (repeats ? 1 : (1 - tilted) / (1 - pd));
  }

  /** The inverse of `twisted`. */
  @inline
  untwisted(i: i32, chance: f64): f64 {
    const part = this.picked;
    if (!part) return chance;
    const pd = part.pd[i];
    const tilted = part.tilted[i];
    return chance < tilted ? pd * (chance / tilted) : pd + ((chance - tilted) * (1 - pd)) / (1 - tilted);
  }

  @inline
  pd(part: i32, i: i32): f64 {
    return this.parts[part].pd[i];
  }

  /** So many of the unit's uniforms were below the part's `pd`. */
  @inline
  addDefaults(part: i32, i: i32, count: f64): void {
    this.parts[part].exponent += count * this.parts[part].tilts[i];
  }

  /** The scenario's likelihood ratio. */
  weight(): f64 {
    let ratio = this.plainShare;
    for (let p = 0; p < this.used; p++)
      ratio += this.parts[p].share * Math.exp(this.parts[p].exponent - this.parts[p].cumulant);
    return 1 / ratio;
  }

  private use(target: TwistTarget, share: f64): void {
    const part = this.parts[this.used++];
    part.share = share;
    part.pd = target.pd;
    part.cumulant = target.twist.applyTilts(part.tilts, part.tilted);
    for (let i = 0; i < part.pd.length; i++) part.rises[i] = part.tilted[i] - part.pd[i];
    this.plainShare -= share;
  }

  private tiltTowards(target: TwistTarget, wanted: f64): bool {
    const worth = target.worth;
    const twist = target.twist;
    let smallest = Infinity;
    for (let i = 0; i < worth.length; i++) if (worth[i] > 0 && worth[i] < smallest) smallest = worth[i];
    if (smallest == Infinity) return false;
    const gap = max(wanted, smallest);
    for (let i = 0; i < worth.length; i++) twist.size[i] = worth[i] < gap ? worth[i] : gap;
    const most = twist.largestLoss();
    if (most == 0) return false;
    const theta = twist.solveRoughly(twist instanceof PoissonTwist ? gap : min(gap, LARGEST_AIM * most));
    twist.fillTilts(theta, this.parts[this.used].tilts);
    return theta > 0;
  }

  /** A giant passes the target alone. Their odds are made to add up to about 1, in proportion to their expected losses. */
  private tiltGiants(target: TwistTarget, loss: f64): bool {
    const worth = target.worth;
    let expected = 0.0;
    for (let i = 0; i < worth.length; i++)
      if (worth[i] > loss) expected += target.counts[i] * target.pd[i] * worth[i];
    if (expected == 0) return false;
    const tilts = this.parts[this.used].tilts;
    for (let i = 0; i < worth.length; i++)
      tilts[i] = worth[i] > max(loss, expected) ? min(Math.log(worth[i] / expected), LARGEST_TILT) : 0;
    return true;
  }
}
