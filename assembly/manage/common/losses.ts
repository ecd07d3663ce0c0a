// The pipeline's last stages for one of the books: propagate, value and protect, with noise that the books share.
import { CASCADE_EVENT_COST, COMMON_EVENT_COST, LINK_COST } from "../../costs";
import { Random } from "../../random/stream";
import { Events } from "../../simulation/events";
import { Cascade } from "../../simulation/propagate/cascade";
import { Protection } from "../../simulation/protect/protection";
import { GroupLosses } from "../../simulation/value/group-losses";
import { Valuation } from "../../simulation/value/valuation";
import { CommonBook } from "./book";
import { BookLinks, CommonChains } from "./links";

const BATCH = 256;
/** The stream of all the noise that is no single obligor's. Theirs are numbered by identity, from 0. */
const OTHER_NOISE = -1.0;

/**
 * A key, the same for every book, seeds a scenario's LGDs and links. A large obligor's LGDs have a stream of their own,
 * and a link a uniform of its own, so they do not depend on what else has happened in the book.
 */
export class BookLosses {
  /** The current scenario's, net of protection. */
  loss: f64 = 0;
  /** What the events that a state's scenarios share have lost: just about, unless `isSeparable`. */
  sharedLoss: f64 = 0;
  /** Whether a scenario's loss is the sum of its events' own. */
  isSeparable: bool;
  /** By group: the loss of the shared events if `isSeparable`, and the rest of the scenario's. */
  sharedGroups: GroupLosses | null;
  groups: GroupLosses | null;
  links: BookLinks | null;

  private shared: Events[];
  private own: Events[];
  private valuation: Valuation;
  private cascade: Cascade | null;
  private protection: Protection | null;
  private random: Random = new Random();
  private isByGroup: bool = false;
  private single: Events = new Events(1, false);
  private others: Events = new Events(BATCH, true);

  /** `hasOwnStream` is by name. */
  constructor(
    private book: CommonBook,
    private hasOwnStream: StaticArray<bool>,
  ) {
    const model = book.model;
    const links = model.network ? new BookLinks(book) : null;
    const valuation = new Valuation(model, book.setup.model);
    const grouping = book.setup.grouping;
    const isSeparable = !links && !model.protection;
    const shared = [book.certain, book.sparse, book.small];
    book.drawn = shared.concat([book.large]);
    this.isSeparable = isSeparable;
    this.shared = shared;
    this.own = isSeparable ? [book.large] : book.drawn;
    this.valuation = valuation;
    this.links = links;
    this.cascade = links ? new Cascade(model, links.draws) : null;
    this.protection = model.protection ? new Protection(model.protection!, valuation) : null;
    this.sharedGroups = grouping ? new GroupLosses(valuation, grouping) : null;
    this.groups = grouping ? new GroupLosses(valuation, grouping) : null;
  }

  /** Nanoseconds for each event. */
  get eventCost(): f64 {
    const spreading = this.cascade ? CASCADE_EVENT_COST + LINK_COST : 0;
    return COMMON_EVENT_COST * (this.isSeparable ? 1 : 2) + spreading + this.book.model.severity.drawCost;
  }

  begin(isByGroup: bool): void {
    this.isByGroup = isByGroup;
    this.valuation.begin(isByGroup || this.protection != null);
  }

  enterState(key: f64): void {
    if (!this.isSeparable) {
      this.sharedLoss = 0;
      for (let b = 0; b < this.shared.length; b++) this.sharedLoss += this.book.worthOf(this.shared[b]);
      return;
    }
    this.seed(key);
    this.sharedLoss = this.value(this.shared, key);
    if (!this.isByGroup) return;
    this.sharedGroups!.clear();
    this.sharedGroups!.add(this.shared, 1, null);
  }

  next(key: f64, chains: CommonChains): void {
    const cascade = this.cascade;
    const protection = this.protection;
    this.seed(key);
    if (cascade) {
      this.links!.draw(key, chains);
      cascade.spread(this.own, this.random);
    }
    const batches = cascade ? cascade.events : this.own;
    this.loss = this.value(batches, key) + (this.isSeparable ? this.sharedLoss : 0);
    if (protection) this.loss -= protection.payments(batches, 0);
  }

  /** Sets `groups` for the current scenario. */
  split(): void {
    const cascade = this.cascade;
    this.groups!.clear();
    this.groups!.add(cascade ? cascade.events : this.own, 1, this.protection ? this.protection!.rates : null);
  }

  private seed(key: f64): void {
    if (this.cascade || this.valuation.lgds) this.random.seek(key, OTHER_NOISE, 0);
  }

  private value(batches: Events[], key: f64): f64 {
    const valuation = this.valuation;
    let loss = 0.0;
    valuation.forgetRows();
    for (let b = 0; b < batches.length; b++)
      loss += valuation.lgds ? this.valueOthers(batches[b]) : valuation.lossOf(batches[b], this.random);
    for (let b = 0; valuation.lgds && b < batches.length; b++) loss += this.valueSingly(batches[b], key);
    return loss;
  }

  private valueOthers(events: Events): f64 {
    const others = this.others;
    const nodeAt = this.book.model.events.nodeAt;
    let loss = 0.0;
    others.areCaught = events.areCaught;
    for (let k = 0; k < events.size;) {
      others.clear();
      for (; k < events.size && others.size < BATCH; k++)
        if (!this.hasOwnStream[nodeAt[events.ids[k]]]) others.add(events.ids[k], events.countAt(k));
      loss += this.valuation.lossOf(others, this.random);
    }
    return loss;
  }

  private valueSingly(events: Events, key: f64): f64 {
    const single = this.single;
    const nodeAt = this.book.model.events.nodeAt;
    let loss = 0.0;
    single.size = 1;
    single.areCaught = events.areCaught;
    for (let k = 0; k < events.size; k++) {
      const name = nodeAt[events.ids[k]];
      if (!this.hasOwnStream[name]) continue;
      single.ids[0] = events.ids[k];
      this.random.seek(key, this.book.setup.identities[name], 0);
      loss += this.valuation.lossOf(single, this.random);
    }
    return loss;
  }
}
