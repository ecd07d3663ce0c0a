// Several books, read from common scenarios. It is the pipeline of simulation/, with one state and one draw for all.
import { F64s, f64s, I32s } from "../../bridge/arrays";
import { SCENARIO_COST, SEEK_COST, STATE_COST, TWISTED_OUTCOME_COST } from "../../costs";
import { EvenNormals } from "../../random/even-normals";
import { fillNormals } from "../../random/normal";
import { Strata } from "../../random/strata";
import { Random } from "../../random/stream";
import { ShiftMixture, Shifts } from "../../simulation/importance/shift-mixture";
import { GroupLosses } from "../../simulation/value/group-losses";
import { CUT_FIELDS } from "../paired-tails";
import { CommonBook, CommonBookSetup } from "./book";
import { DirectUnits } from "./direct-units";
import { CommonChains } from "./links";
import { BookLosses } from "./losses";
import { SparseUnits } from "./sparse-units";
import { UnitTwists } from "./twists";
import { UnitKinds } from "./unit-kinds";

export interface CommonSetup {
  books: CommonBookSetup[];
  /** By unit: how many obligors it has. */
  counts: F64s;
  /** The common normals of a state near which drawing should be quickest. */
  reference: F64s;
  /** For each target of importance sampling, the book whose loss it is. Empty for plain Monte Carlo. */
  aimed: I32s;
  /** Units of at least this size are twisted. */
  twistFrom: f64;
  /** So many others, those that add most variance, are twisted too, and drawn anew in each scenario of a state. */
  resampled: i32;
  /** About what a bad year loses. */
  stress: f64;
}

/** Names some scenarios, whose states are stratified as a whole. */
export interface CommonShard {
  seed: f64;
  stream: f64;
  shard: f64;
  states: i32;
  /** So many scenarios in a row share a state. */
  draws: i32;
  shifts: Shifts | null;
}

export interface CommonLosses {
  weights: F64s;
  /** Every scenario's loss in the first book, then in the second, and so on. */
  losses: F64s;
}

export interface CommonSumsShard extends CommonShard {
  /** As in `PairedTails`, for each book in turn. */
  cuts: F64s;
}

/**
 * Over the scenarios in a book's tail, and over those in the band around its VaR: the sum of the weights times each group's
 * loss, and then of the weights alone. The books follow each other.
 */
export interface CommonSums {
  inTail: F64s;
  inBand: F64s;
  /** How many states gave each group a loss in the tail. */
  seen: F64s;
}

/** Nanoseconds, judged from the books' shape. */
export interface CommonCosts {
  stateCost: f64;
  drawCost: f64;
  /** 0 if scenarios gain nothing by sharing a state. */
  mayShareStates: i32;
}

export class CommonScenarios {
  private books: CommonBook[] = [];
  private valuations: BookLosses[] = [];
  private sparse: SparseUnits;
  private small: DirectUnits;
  private large: DirectUnits;
  private twists: UnitTwists | null;
  private chains: CommonChains = new CommonChains();
  private random: Random = new Random();
  private normals: F64s;
  /** By target: its loss above the book's certain one, and above what the state's shared events have lost. */
  private uncertainLosses: F64s;
  private gaps: F64s;
  /** Of the task at hand. */
  private shifts: ShiftMixture | null = null;
  private even: EvenNormals | null = null;
  private strata: Strata = new Strata(1);
  private stateWeight: f64 = 1;

  constructor(private setup: CommonSetup) {
    const books: CommonBook[] = [];
    const aimed: CommonBook[] = [];
    for (let b = 0; b < setup.books.length; b++) books.push(new CommonBook(setup.books[b], setup.reference));
    for (let t = 0; t < setup.aimed.length; t++) aimed.push(books[setup.aimed[t]]);
    const kinds = new UnitKinds(books, setup.counts, setup.twistFrom, setup.resampled);
    const large = new DirectUnits(books, setup.counts, kinds.isLarge, true, 2 * aimed.length);
    this.sparse = new SparseUnits(books, kinds.isSparse, setup.reference);
    this.small = new DirectUnits(books, setup.counts, kinds.isSmall, false, 0);
    this.large = large;
    this.twists = large.units.length > 0 ? new UnitTwists(large.units, aimed) : null;
    this.normals = f64s(setup.reference.length);
    this.uncertainLosses = f64s(aimed.length);
    this.gaps = f64s(aimed.length);
    this.books = books;
    for (let b = 0; b < books.length; b++) {
      const valuation = new BookLosses(books[b], kinds.ownStreams(books[b]));
      this.valuations.push(valuation);
      if (valuation.links && aimed.length > 0)
        this.chains.add(valuation.links!, kinds.isInGroup, setup.stress);
    }
  }

  costs(): CommonCosts {
    let stateCost = STATE_COST + TWISTED_OUTCOME_COST * this.large.units.length * this.gaps.length;
    let lgdCost = 0.0;
    let isSeparable: bool = true;
    for (let b = 0; b < this.books.length; b++) {
      const book = this.books[b];
      const sparse = this.sparse.books[b];
      book.enter(this.setup.reference);
      stateCost += book.model.enterCost + sparse.cost + sparse.events * this.valuations[b].eventCost;
      if (book.model.randomLgd) lgdCost = max(lgdCost, SEEK_COST + book.model.severity.drawCost);
      isSeparable = isSeparable && this.valuations[b].isSeparable;
    }
    return {
      stateCost: stateCost + this.small.updateCost() + this.small.drawCost(lgdCost) + this.large.updateCost(),
      drawCost: (SCENARIO_COST + lgdCost) * this.books.length + this.large.drawCost(lgdCost),
      mayShareStates: i32(isSeparable && this.twists != null),
    };
  }

  losses(shard: CommonShard): CommonLosses {
    const size = shard.states * shard.draws;
    const weights = f64s(size);
    const losses = f64s(size * this.books.length);
    this.begin(shard, false);
    for (let s = 0; s < size; s++) {
      weights[s] = this.next(shard, s % shard.draws);
      for (let b = 0; b < this.books.length; b++) losses[b * size + s] = this.valuations[b].loss;
    }
    return { weights, losses };
  }

  /** Over the scenarios that `losses` gives for the same shard. */
  sums(shard: CommonSumsShard): CommonSums {
    const cuts = shard.cuts;
    const starts = [0];
    for (let b = 0; b < this.books.length; b++)
      starts.push(starts[b] + this.valuations[b].groups!.amounts.length + 1);
    const inTail = f64s(starts[this.books.length]);
    const inBand = f64s(inTail.length);
    const seen = f64s(inTail.length);
    const lastSeen = f64s(inTail.length);
    const sums = new GroupSums(inTail, inBand, seen, lastSeen);
    // The state's shared events count once, with the weights of all its scenarios.
    const tailWeights = f64s(this.books.length);
    const bandWeights = f64s(this.books.length);
    this.begin(shard, true);
    for (let s = 0; s < shard.states * shard.draws; s++) {
      const draw = s % shard.draws;
      const weight = this.next(shard, draw);
      if (draw == 0) sums.state++;
      for (let b = 0, at = 0; b < this.books.length; b++, at += CUT_FIELDS) {
        const book = this.valuations[b];
        const tail = weight * (book.loss > cuts[at] ? 1 : book.loss == cuts[at] ? cuts[at + 1] : 0);
        const band = weight * f64(book.loss >= cuts[at + 2] && book.loss <= cuts[at + 3]);
        if (tail != 0 || band != 0) {
          book.split();
          sums.add(starts[b], book.groups!, tail, band);
        }
        tailWeights[b] += tail;
        bandWeights[b] += band;
        if (draw < shard.draws - 1) continue;
        if (book.isSeparable) sums.add(starts[b], book.sharedGroups!, tailWeights[b], bandWeights[b]);
        inTail[starts[b + 1] - 1] += tailWeights[b];
        inBand[starts[b + 1] - 1] += bandWeights[b];
        tailWeights[b] = bandWeights[b] = 0;
      }
    }
    return { inTail, inBand, seen };
  }

  private begin(shard: CommonShard, isByGroup: bool): void {
    const shifts = shard.shifts;
    const dimension = this.normals.length;
    this.random.seek(shard.seed, shard.stream, shard.shard);
    this.shifts = shifts ? new ShiftMixture(shifts, dimension) : null;
    this.even = shifts && dimension > 1 ? new EvenNormals(dimension, shard.states, this.random) : null;
    this.strata = new Strata(shard.states);
    this.sparse.restart();
    for (let b = 0; b < this.books.length; b++) this.valuations[b].begin(isByGroup);
  }

  /** Gives every book its loss in scenario `draw` of a state, and returns the scenario's weight. */
  private next(shard: CommonShard, draw: i32): f64 {
    if (draw == 0) this.enterState(shard.shifts);
    const twists = this.twists;
    const chains = this.chains;
    if (twists) twists.pick(<f64>draw / shard.draws, chains.unit >= 0);
    this.large.draw(this.random, twists, chains.unit, chains.uniform);
    const key = this.newKey();
    for (let b = 0; b < this.books.length; b++) this.valuations[b].next(key, chains);
    return this.stateWeight * chains.weigh(twists ? twists.weight() : 1, this.random);
  }

  private enterState(targets: Shifts | null): void {
    const random = this.random;
    const normals = this.normals;
    const shifts = this.shifts;
    const even = this.even;
    fillNormals(random, normals, normals.length);
    if (even) even.fill(normals, random);
    this.stateWeight = shifts ? shifts.shift(normals, this.strata.draw(random)) : 1;
    for (let b = 0; b < this.books.length; b++) this.books[b].enter(normals);
    const chains = this.chains;
    chains.pick(random);
    this.sparse.draw(random, chains.unit, chains.uniform);
    this.small.update();
    this.small.draw(random, null, chains.unit, chains.uniform);
    this.large.update();
    const key = this.newKey();
    for (let b = 0; b < this.books.length; b++) this.valuations[b].enterState(key);
    const twists = this.twists;
    if (!twists) return;
    for (let t = 0; t < this.gaps.length; t++) {
      const b = this.setup.aimed[t];
      this.uncertainLosses[t] = targets!.targetLosses[t] - this.books[b].certainLoss;
      this.gaps[t] = targets!.targetLosses[t] - this.valuations[b].sharedLoss;
    }
    twists.aim(shifts!.targetShares, this.uncertainLosses, this.gaps, random);
  }

  private newKey(): f64 {
    return <f64>(this.random.bits() >> 12);
  }
}

class GroupSums {
  state: f64 = 0;

  constructor(
    private inTail: F64s,
    private inBand: F64s,
    private seen: F64s,
    private lastSeen: F64s,
  ) {}

  add(start: i32, losses: GroupLosses, tailWeight: f64, bandWeight: f64): void {
    for (let k = 0; k < losses.size; k++) {
      const at = start + losses.losers[k];
      const amount = losses.amounts[losses.losers[k]];
      this.inTail[at] += tailWeight * amount;
      this.inBand[at] += bandWeight * amount;
      if (tailWeight == 0 || this.lastSeen[at] == this.state) continue;
      this.seen[at]++;
      this.lastSeen[at] = this.state;
    }
  }
}
