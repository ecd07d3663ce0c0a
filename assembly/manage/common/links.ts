// Contagion on common scenarios: which links catch, and importance sampling of the chains that seldom do.
import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { linksFrom } from "../../model/network";
import { Random, scramble } from "../../random/stream";
import { LARGEST_TRACED_POOL, LinkDraws } from "../../simulation/draw/links";
import { Chains } from "../../simulation/importance/chains";
import { CommonBook } from "./book";

const FORCED_SHARE = 0.25;

/** Names the uniform that decides whether one obligor catches a member of another name. Both go by their identities. */
// @inline
function linkName(source: i32, target: i32, member: i32): u64 {
  return scramble(((<u64>source) << 32) | (<u64>target)) + <u64>member;
}

/** One book's links. Each has a uniform for each member of its target, which is a hash of its name and the scenario's key. */
export class BookLinks {
  draws: LinkDraws;
  /** The nodes that a default may reach, and by node whether it is among them. */
  private reached: I32s;
  private isReached: StaticArray<bool>;

  constructor(public book: CommonBook) {
    this.draws = new LinkDraws(book.model.network!);
    this.reached = i32s(book.model.events.nodes + 1);
    this.isReached = new StaticArray<bool>(book.model.events.nodes);
  }

  /** Settles every link that a cascade from the book's events may try, but those to large pools, which it draws itself. */
  draw(key: f64, forced: CommonChains): void {
    const batches = this.book.drawn;
    const table = this.book.model.events;
    const identities = this.book.setup.identities;
    const draws = this.draws;
    const network = draws.network;
    const salt = scramble(<u64>key);
    let size = 0;
    for (let b = 0; b < batches.length; b++) {
      const batch = batches[b];
      for (let k = 0; k < batch.size; k++)
        if (table.isDefault(batch.ids[k])) size = this.reach(table.nodeAt[batch.ids[k]], size);
    }
    draws.reset();
    for (let k = 0; k < size; k++) {
      const node = this.reached[k];
      for (let at = network.start[node]; at < network.start[node + 1]; at++) {
        const link = draws.all.at(at);
        const members = network.count[link.target];
        if (members > LARGEST_TRACED_POOL) continue;
        link.stamp = draws.stamp;
        link.hits = 0;
        for (let member = 0; member < <i32>members; member++) {
          const name = linkName(identities[node], identities[link.target], member);
          const uniform = <f64>(scramble(name ^ salt) >> 12) * f64.EPSILON;
          if (uniform * forced.ceilingOf(name) < link.probability) link.hits++;
        }
        if (link.hits > 0) size = this.reach(link.target, size);
      }
    }
    while (size > 0) this.isReached[this.reached[--size]] = false;
  }

  @inline
  private reach(node: i32, size: i32): i32 {
    const isNew = !this.isReached[node];
    this.isReached[node] = true;
    this.reached[size] = node;
    return size + i32(isNew);
  }
}

/** The chains of one book, and the nodes that they start from. */
class BookChains {
  chains: Chains;
  /** By node: its unit, or -1 if no chain is forced from it. */
  unitOf: I32s;
  /** By node: the running sum of the PDs times the mean prizes. */
  sums: F64s;

  constructor(
    public links: BookLinks,
    isInGroup: StaticArray<bool>,
    stress: f64,
  ) {
    const book = links.book;
    const network = links.draws.network;
    const chains = new Chains(links.draws, book.model.events.size, stress);
    const unitOf = i32s(network.pd.length).fill(-1);
    const sums = f64s(network.pd.length);
    for (let k = 0; k < book.setup.nodes.length; k++) {
      const node = book.setup.nodes[k];
      const isSource = linksFrom(network, node) > 0 && book.isDrawn(node) && !isInGroup[book.setup.units[k]];
      if (isSource && chains.meanPrize(node) > 0) unitOf[node] = book.setup.units[k];
    }
    for (let node = 0, sum = 0.0; node < sums.length; node++)
      sums[node] = sum += unitOf[node] < 0 ? 0 : network.pd[node] * chains.meanPrize(node);
    this.chains = chains;
    this.unitOf = unitOf;
    this.sums = sums;
  }

  get total(): f64 {
    return this.sums[this.sums.length - 1];
  }

  pickSource(random: Random): i32 {
    const place = random.uniform() * this.total;
    let low = 0;
    for (let high = this.sums.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.sums[middle] <= place) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The density of the law in which one of these chains is forced, over the true one. */
  ratio(random: Random): f64 {
    const book = this.links.book;
    const table = book.model.events;
    const batches = book.drawn;
    let prizes = 0.0;
    for (let b = 0; b < batches.length; b++) {
      for (let k = 0; k < batches[b].size; k++) {
        const node = table.nodeAt[batches[b].ids[k]];
        if (this.unitOf[node] < 0 || !table.isDefault(batches[b].ids[k])) continue;
        const prize = this.chains.prizeWon(node, random);
        if (prize > 0) prizes += (prize * this.links.draws.network.pd[node]) / book.chances.ofDefault(node);
      }
    }
    return prizes / this.total;
  }
}

/**
 * As simulation/importance/forced-chains.ts, for several books. In some scenarios a chain of one book is made to happen:
 * the uniforms of its source and its links are drawn from below their probabilities there, and all books read those.
 */
export class CommonChains {
  /** The unit whose default is forced in this scenario, or -1; and its uniform. */
  unit: i32 = -1;
  uniform: f64 = 0;
  private books: BookChains[] = [];
  /** Of the chain's first `length` links: the names of their uniforms, and the probabilities that those are below. */
  private names: StaticArray<u64> = new StaticArray<u64>(0);
  private ceilings: F64s = f64s(0);
  private length: i32 = 0;

  /** `stress` is about what a bad year loses, and `isInGroup` is by unit. */
  add(links: BookLinks, isInGroup: StaticArray<bool>, stress: f64): void {
    const chains = new BookChains(links, isInGroup, stress);
    if (chains.total > 0) this.books.push(chains);
    if (chains.sums.length <= this.names.length) return;
    this.names = new StaticArray<u64>(chains.sums.length);
    this.ceilings = f64s(chains.sums.length);
  }

  /** Decides whether to force a chain in the books' current state, and which. */
  pick(random: Random): void {
    this.unit = -1;
    this.length = 0;
    if (this.books.length == 0 || random.uniform() >= FORCED_SHARE) return;
    const picked = this.books[<i32>(random.uniform() * this.books.length)];
    const draws = picked.links.draws;
    const identities = picked.links.book.setup.identities;
    let node = picked.pickSource(random);
    this.unit = picked.unitOf[node];
    this.uniform = random.uniform() * picked.links.book.chances.ofDefault(node);
    draws.reset();
    picked.chains.force(node, random);
    for (let at = draws.network.start[node]; at < draws.network.start[node + 1]; at++) {
      const link = draws.all.at(at);
      if (link.stamp != draws.stamp) continue;
      const member = <i32>(random.uniform() * draws.network.count[link.target]);
      this.names[this.length] = linkName(identities[node], identities[link.target], member);
      this.ceilings[this.length++] = link.probability;
      node = link.target;
      at = draws.network.start[node] - 1;
    }
  }

  /** What the uniform of this name is drawn from below. */
  @inline
  ceilingOf(name: u64): f64 {
    let ceiling = 1.0;
    for (let k = 0; k < this.length; k++) if (this.names[k] == name) ceiling = this.ceilings[k];
    return ceiling;
  }

  /** The scenario's likelihood ratio, given that under the twist alone. Every book's links must have been drawn. */
  weigh(twistWeight: f64, random: Random): f64 {
    const count = this.books.length;
    if (count == 0) return twistWeight;
    // The source cannot default in this state, so the scenario is no draw from the forced law.
    if (this.unit >= 0 && this.uniform == 0) return 0;
    let ratio = (1 - FORCED_SHARE) / twistWeight;
    for (let b = 0; b < count; b++) ratio += (FORCED_SHARE / count) * this.books[b].ratio(random);
    return 1 / ratio;
  }
}
