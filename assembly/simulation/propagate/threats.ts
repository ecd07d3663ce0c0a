import { F64s, f64s } from "../../bridge/arrays";
import { raised } from "../../math/power";
import { EventTable } from "../../model/event-table";
import { Network } from "../../model/network";
import { Random } from "../../random/stream";
import { LARGEST_TRACED_POOL } from "../draw/links";
import { Cascade } from "./cascade";

/**
 * What Euler contributions need to know of a cascade. A default is contained if none of its links hits: it then changes
 * nothing else in the scenario, so its probability can be worked out from the state and from the other defaults.
 */
export class Threats {
  /** By name: the probability that its default is contained; 0 if that cannot be seen. */
  containment: F64s;
  /** By event of a default at the end of a period: the probability of escaping all the links that were tried then. */
  escape: F64s = f64s(this.table.loss.length).fill(1);
  private network: Network;

  constructor(
    private table: EventTable,
    private cascade: Cascade,
  ) {
    const network = cascade.links.network;
    const containment = f64s(network.names).fill(1);
    for (let name = 0; name < network.names; name++) {
      for (let link = network.start[name]; link < network.start[name + 1]; link++) {
        const count = network.count[network.target[link]];
        containment[name] *= count > LARGEST_TRACED_POOL ? 0 : raised(1 - network.probability[link], count);
      }
    }
    this.containment = containment;
    this.network = network;
  }

  /** Sets `escape` for the current scenario, or resets it. */
  note(isSet: bool): void {
    const network = this.network;
    const cascade = this.cascade;
    for (let k = 0; k < cascade.length; k++) {
      const node = cascade.fallen[k];
      if (cascade.spreadIn[k] < 0) continue;
      for (let link = network.start[node]; link < network.start[node + 1]; link++) {
        const event = this.table.defaultAtEndOf(cascade.spreadIn[k], network.target[link]);
        this.escape[event] = isSet ? this.escape[event] * (1 - network.probability[link]) : 1;
      }
    }
  }

  isContained(name: i32, random: Random): bool {
    if (this.containment[name] == 0) return false;
    for (let link = this.network.start[name]; link < this.network.start[name + 1]; link++)
      if (this.cascade.links.hitsOf(link, random) > 0) return false;
    return true;
  }
}
