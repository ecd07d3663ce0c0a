import { F64s, f64s, I32s } from "../../bridge/arrays";
import { Model } from "../../model/model";
import { ModelSetup } from "../../model/setup";
import { Partition } from "../../simulation/draw/partition";
import { Events } from "../../simulation/events";
import { Grouping } from "../../simulation/value/group-losses";
import { Chances } from "./chances";

/**
 * One of the books. A unit is some obligors, the same in every book, that each have one uniform number for their own noise:
 * a single obligor, a whole group, a country, or the members that a pool has between two of its sizes.
 */
export interface CommonBookSetup {
  model: ModelSetup;
  /** For each normal of its state, the place among the common ones. There may be more than it needs. */
  normals: I32s;
  /** Whether the same normals give the same state as in the book before it. */
  hasSameStates: bool;
  /** Node `nodes[k]` has the obligors of `units[k]`. */
  nodes: I32s;
  units: I32s;
  /** By node: a number that the same obligor or country has in every book. */
  identities: I32s;
  grouping: Grouping | null;
}

/** A book's model, and what has happened to its obligors in the current scenario. */
export class CommonBook {
  model: Model;
  chances: Chances;
  /** The defaults that are certain, and the events of each sampler. Only `large` differs among a state's scenarios. */
  certain: Events = new Events(0, true);
  sparse: Events = new Events(0, false);
  small: Events = new Events(0, true);
  large: Events = new Events(0, true);
  /** All four, once the samplers have been set up. */
  drawn: Events[] = [];
  /** By node: whether the book's own sparse sampler could draw it. */
  isSparse: StaticArray<bool>;
  certainLoss: f64 = 0;
  private normals: F64s;

  /** It is left in the state of the common normals `reference`. */
  constructor(
    public setup: CommonBookSetup,
    reference: F64s,
  ) {
    const model = new Model(setup.model);
    this.model = model;
    this.chances = new Chances(model);
    this.normals = f64s(model.dimension);
    this.isSparse = new StaticArray<bool>(model.events.nodes);
    this.enter(reference);
    const partition = new Partition(model, Infinity, false);
    this.certain = partition.certain;
    this.certainLoss = this.worthOf(partition.certain);
    for (let k = 0; k < partition.sparse.length; k++)
      this.isSparse[partition.sparse[k]] = model.count[partition.sparse[k]] == 1 && !model.link.repeats;
  }

  /** Good until the next call. */
  ownNormals(common: F64s): F64s {
    for (let j = 0; j < this.normals.length; j++) this.normals[j] = common[this.setup.normals[j]];
    return this.normals;
  }

  enter(common: F64s): void {
    this.model.enter(this.ownNormals(common));
    this.chances.enter();
  }

  /** Whether the node's outcome is uncertain, and matters. */
  isDrawn(node: i32): bool {
    return node >= this.model.size || (this.model.canLose(node) && !this.model.isFixed(node));
  }

  /** How many obligors one uniform decides for: a pool in a group defaults as one. */
  multiplicity(node: i32): f64 {
    return this.model.isInGroup(node) ? this.model.count[node] : 1;
  }

  /** About what these events cost, before cascades have run and protection has paid. */
  worthOf(events: Events): f64 {
    let worth = 0.0;
    for (let k = 0; k < events.size; k++) worth += events.countAt(k) * this.model.events.worth(events.ids[k]);
    return worth;
  }

  /** The most that is lost if the name and its guarantor, or one that it guarantees, default together. */
  doubleLoss(name: i32): f64 {
    return this.model.protection ? this.model.protection!.doubleLoss[name] : 0;
  }

  /** Whether a node has, in every state, the chances of node `earlier` in the book before this one. */
  inherits(node: i32, before: CommonBook, earlier: i32): bool {
    return this.setup.hasSameStates && this.chances.areSame(node, before.chances, earlier);
  }
}
