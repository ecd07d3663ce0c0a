import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { binomial } from "../../random/binomial";
import { Random } from "../../random/stream";
import { Network } from "./network";

/** A link to a larger pool is tried on its survivors only, so how many members it hit is not known. */
export const LARGEST_TRACED_POOL = 64;

/** Who defaults in one scenario. The cost follows the defaults and their links, not the size of the book. */
export class Cascade {
  /** The first `length` are the nodes with a default, in the order of their first. */
  fallen: I32s;
  length: i32 = 0;
  /** The first `spreaders` of those had their links tried, as has every country. */
  spreaders: i32 = 0;
  /** By node: all its defaults, those of its own making, and those before any link between names was tried. */
  defaults: F64s;
  own: F64s;
  unlinked: F64s;
  /** Differs from one scenario to the next, and is never 0. */
  stamp: f64 = 0;
  /** The owner sets this to its own stream. */
  random: Random = new Random();
  private hits: F64s;
  private stamps: F64s;

  constructor(private network: Network) {
    this.fallen = i32s(network.size);
    this.defaults = f64s(network.size);
    this.own = f64s(network.size);
    this.unlinked = f64s(network.size);
    this.hits = f64s(network.target.length);
    this.stamps = f64s(network.target.length);
  }

  reset(): void {
    for (let k = 0; k < this.length; k++) {
      const node = this.fallen[k];
      this.defaults[node] = this.own[node] = this.unlinked[node] = 0;
    }
    this.length = 0;
    this.stamp++;
  }

  /** Defaults of a name's own making, or a country's crisis. */
  start(node: i32, defaults: f64): void {
    this.own[node] += defaults;
    this.add(node, defaults);
  }

  /** How many of its target's obligors a link catches if it is tried. Drawn when first asked for. */
  hitsOf(link: i32): f64 {
    if (this.stamps[link] != this.stamp) this.settle(link, 0);
    return this.hits[link];
  }

  /** Draws a link's hits, of which `sure` are given. */
  settle(link: i32, sure: f64): void {
    const open = this.network.count[this.network.target[link]] - sure;
    const probability = this.network.probability[link];
    this.stamps[link] = this.stamp;
    this.hits[link] =
      sure + (open == 1 ? f64(this.random.uniform() < probability) : binomial(this.random, open, probability));
  }

  /** Crises catch their residents, and then each round tries the links of those that fell in the one before. */
  spread(): void {
    const network = this.network;
    const fallen = this.fallen;
    for (let k = 0, end = this.length; k < end; k++) if (fallen[k] >= network.names) this.tryLinks(fallen[k]);
    for (let k = 0; k < this.length; k++) this.unlinked[fallen[k]] = this.defaults[fallen[k]];
    let k = 0;
    for (let round = 0; round < network.rounds && k < this.length; round++) {
      for (const end = this.length; k < end; k++) if (fallen[k] < network.names) this.tryLinks(fallen[k]);
    }
    this.spreaders = k;
  }

  private tryLinks(node: i32): void {
    const network = this.network;
    for (let link = network.start[node], end = network.start[node + 1]; link < end; link++) {
      const target = network.target[link];
      const count = network.count[target];
      if (count > LARGEST_TRACED_POOL) {
        this.add(target, binomial(this.random, count - this.defaults[target], network.probability[link]));
        continue;
      }
      // Hits fall on distinct members, some of which have defaulted already.
      let survivors = count - this.defaults[target];
      for (let hit = 0.0, hits = this.hitsOf(link); hit < hits && survivors > 0; hit++) {
        if (survivors == count - hit || this.random.uniform() * (count - hit) < survivors) {
          this.add(target, 1);
          survivors--;
        }
      }
    }
  }

  private add(node: i32, defaults: f64): void {
    if (defaults > 0 && this.defaults[node] == 0) this.fallen[this.length++] = node;
    this.defaults[node] += defaults;
  }
}
