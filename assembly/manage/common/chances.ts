import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { CONDITIONAL_PD_COST } from "../../costs";
import { Migration } from "../../model/migration/migration";
import { Model } from "../../model/model";

const FEW_VECTORS = 64;

/**
 * Each node's outcomes in the current state, laid end to end from 0, so that an obligor's uniform picks one of them or
 * none. Names with one schedule and one vector of loadings form a class, which is worked out once in a state.
 */
export class Chances {
  /** By node: its class. None in default mode. */
  private classOf: I32s;
  /** By class: its place in `cumulative`, and the state in which that was filled. */
  private starts: i32[];
  private filledIn: F64s;
  private cumulative: F64s;
  private state: f64 = 1;
  /** By vector of loadings, if there are few. */
  private indices: F64s;

  constructor(private model: Model) {
    const table = model.events;
    const migration = model.migration;
    const classOf = i32s(migration ? table.nodes : 0);
    const classes = new Map<i64, i32>();
    const starts: i32[] = [];
    let length = 0;
    for (let node = 0; node < classOf.length; node++) {
      const key =
        node < model.size ? ((<i64>migration!.schedule[node]) << 32) | model.loadingVector[node] : <i64>-node;
      if (!classes.has(key)) {
        classes.set(key, starts.push(length) - 1);
        length += table.width(node);
      }
      classOf[node] = classes.get(key);
    }
    this.classOf = classOf;
    this.starts = starts;
    this.indices = f64s(model.factorLoadings.size <= FEW_VECTORS ? model.factorLoadings.size : 0);
    this.filledIn = f64s(classes.size);
    this.cumulative = f64s(length);
  }

  /** Follows the model into its current state. */
  enter(): void {
    const model = this.model;
    this.state++;
    for (let v = 0; v < this.indices.length; v++)
      this.indices[v] = model.factorLoadings.index(v, model.state.factors);
  }

  /** The probability of one of the node's first `outcomes`. */
  upTo(node: i32, outcomes: i32): f64 {
    if (outcomes == 0) return 0;
    if (this.model.migration) return this.cumulative[this.startOf(node) + outcomes - 1];
    return this.model.events.chances(node)[0];
  }

  ofAny(node: i32): f64 {
    return this.upTo(node, this.model.events.width(node));
  }

  ofDefault(node: i32): f64 {
    const table = this.model.events;
    let defaults = 0;
    while (defaults < table.width(node) && table.isDefault(table.first[node] + defaults)) defaults++;
    return this.upTo(node, defaults);
  }

  /** `ofAny` for the first `count` of `names`. */
  fill(names: I32s, count: i32, chances: F64s): void {
    const model = this.model;
    if (model.migration) {
      for (let i = 0; i < count; i++) chances[i] = this.ofAny(names[i]);
      return;
    }
    const indices = this.indices;
    if (indices.length == 0) {
      for (let i = 0; i < count; i++) chances[i] = model.score(names[i]);
    } else {
      const intercept = model.intercept;
      const slope = model.slope;
      const vector = model.loadingVector;
      const scale = model.state.scale;
      for (let i = 0; i < count; i++)
        chances[i] = intercept[names[i]] * scale - slope[names[i]] * indices[vector[names[i]]];
    }
    model.link.toPds(chances, count);
  }

  /** The event at a uniform that is below `ofAny`. */
  @inline
  eventAt(node: i32, uniform: f64): i32 {
    return this.model.migration ? this.search(node, uniform) : node;
  }

  /** Nanoseconds for `ofAny`, if the node's class has yet to be worked out. */
  cost(node: i32): f64 {
    const migration = this.model.migration;
    const isOwnClass = migration != null && node < this.model.size;
    return CONDITIONAL_PD_COST + (isOwnClass ? migration!.cost(node) : 0);
  }

  /** In nanoseconds: what no state's classes can cost more than. */
  get mostCost(): f64 {
    return this.model.migration ? this.cost(0) * this.starts.length : Infinity;
  }

  /** Whether a name has the chances of another book's name whenever the two books are in the same state. */
  areSame(name: i32, others: Chances, other: i32): bool {
    const own = this.model;
    const theirs = others.model;
    if (name >= own.size || other >= theirs.size) return false;
    if (own.intercept[name] != theirs.intercept[other] || own.slope[name] != theirs.slope[other])
      return false;
    const a = own.factorLoadings;
    const b = theirs.factorLoadings;
    const first = a.start[own.loadingVector[name]];
    const otherFirst = b.start[theirs.loadingVector[other]];
    const terms = a.start[own.loadingVector[name] + 1] - first;
    if (terms != b.start[theirs.loadingVector[other] + 1] - otherFirst) return false;
    if (!areEqual(a.factor, first, b.factor, otherFirst, terms)) return false;
    if (!areEqual(a.weight, first, b.weight, otherFirst, terms)) return false;
    if (!own.migration || !theirs.migration) return !own.migration && !theirs.migration;
    return haveSameSchedule(own.migration!, name, theirs.migration!, other);
  }

  private search(node: i32, uniform: f64): i32 {
    const start = this.startOf(node);
    let outcome = 0;
    const last = this.model.events.width(node) - 1;
    while (outcome < last && uniform >= this.cumulative[start + outcome]) outcome++;
    return this.model.events.first[node] + outcome;
  }

  private startOf(node: i32): i32 {
    const start = this.starts[this.classOf[node]];
    if (this.filledIn[this.classOf[node]] == this.state) return start;
    this.filledIn[this.classOf[node]] = this.state;
    const table = this.model.events;
    const chances = table.chances(node);
    for (let k = 0, sum = 0.0; k < table.width(node); k++)
      this.cumulative[start + k] = min((sum += chances[k]), 1);
    return start;
  }
}

function areEqual<T>(a: StaticArray<T>, from: i32, b: StaticArray<T>, otherFrom: i32, count: i32): bool {
  for (let k = 0; k < count; k++) if (a[from + k] != b[otherFrom + k]) return false;
  return true;
}

function haveSameSchedule(own: Migration, name: i32, theirs: Migration, other: i32): bool {
  const a = own.schedules;
  const b = theirs.schedules;
  const first = a.start[own.schedule[name]];
  const otherFirst = b.start[theirs.schedule[other]];
  const thresholds = a.start[own.schedule[name] + 1] - first;
  const nodes = own.hazardWeights.length;
  return (
    own.width(name) == theirs.width(other) &&
    own.slopes[own.schedule[name]] == theirs.slopes[theirs.schedule[other]] &&
    thresholds == b.start[theirs.schedule[other] + 1] - otherFirst &&
    nodes == theirs.hazardWeights.length &&
    areEqual(own.hazardWeights, 0, theirs.hazardWeights, 0, nodes) &&
    areEqual(a.from, first, b.from, otherFirst, thresholds) &&
    areEqual(a.to, first, b.to, otherFirst, thresholds) &&
    areEqual(a.period, first, b.period, otherFirst, thresholds) &&
    areEqual(own.intercepts, first * nodes, theirs.intercepts, otherFirst * nodes, thresholds * nodes)
  );
}
