import { I32s, i32s } from "../../bridge/arrays";
import { STEEPEST_SLOPE } from "../../model/link-table";
import { Model } from "../../model/model";
import { Events } from "../events";
import { LargeExposures } from "./large-exposures";

/** One binomial variate and its PD cost about as much as this many candidates of thinning. */
const POOL_COST = 24;
/** The largest pool that is drawn as single obligors: in default mode, and with several outcomes. */
const LARGEST_SPLIT_POOL = 1024;
const LARGEST_SPLIT_GRADE = 64;
/** How many obligors, in all, pools may be split into. */
const MOST_SPLIT = 1 << 20;
/** Only a very heavy tail gives a larger one, which single precision could not scale. */
const LARGEST_INTERCEPT = 1e15;

/** Which sampler takes each node that matters and is in no group. It is judged in the model's current state. */
export class Partition {
  /** The defaults that are the same in every scenario, and so need not be drawn. */
  certain: Events = new Events(0, true);
  /** An entry for each obligor, so a small pool is there `count` times. */
  sparse: I32s = i32s(0);
  resampled: I32s = i32s(0);
  /** Large pools, and names that are certain to default or too steep for single precision. */
  direct: I32s = i32s(0);
  /** The largest names, and every country. */
  twisted: I32s = i32s(0);

  constructor(model: Model, twistFrom: f64, mayResample: bool) {
    const table = model.events;
    const certain: i32[] = [];
    const sparse: i32[] = [];
    const direct: i32[] = [];
    const twisted: i32[] = [];
    let split = 0.0;
    for (let country = model.size; country < table.nodes; country++) twisted.push(country);
    for (let name = 0; name < model.size; name++) {
      const count = model.count[name];
      if (!model.canLose(name)) continue;
      if (model.isFixed(name)) {
        certain.push(name);
      } else if (model.isInGroup(name)) {
        continue;
      } else if (model.isCertain(name)) {
        direct.push(name);
      } else if (table.size[name] >= twistFrom) {
        twisted.push(name);
      } else if (isSparse(model, name) && (count == 1 || split + count <= MOST_SPLIT)) {
        for (let obligor = 0; obligor < <i32>count; obligor++) sparse.push(name);
        if (count > 1) split += count;
      } else {
        direct.push(name);
      }
    }
    this.certain = new Events(certain.length, true);
    for (let i = 0; i < certain.length; i++)
      this.certain.add(table.first[certain[i]], model.count[certain[i]]);
    this.sparse = StaticArray.fromArray(sparse);
    this.direct = StaticArray.fromArray(direct);
    this.twisted = StaticArray.fromArray(twisted);
    // A cascade is run anew in each scenario, and costs more than resampling saves; protection needs all LGDs anew.
    if (
      mayResample &&
      table.isDefaultMode &&
      !model.link.repeats &&
      !model.network &&
      !(model.protection && model.randomLgd)
    ) {
      const exposures = new LargeExposures(model, this.sparse);
      this.sparse = exposures.small;
      this.resampled = exposures.large;
    }
  }
}

/** Whether a sparse sampler can take the name's obligors one by one, and more quickly than as a pool. */
function isSparse(model: Model, name: i32): bool {
  const count = model.count[name];
  if (!model.events.isDefaultMode) return count <= LARGEST_SPLIT_GRADE;
  if (isSteep(model, name) || model.pd[name] > 1) return false;
  if (count == 1) return true;
  return count <= LARGEST_SPLIT_POOL && count * max(model.pd[name], model.events.pdOf(name)) < POOL_COST;
}

function isSteep(model: Model, name: i32): bool {
  const factorLoadings = model.factorLoadings;
  const d = model.loadingVector[name];
  let weights = 0.0;
  for (let k = factorLoadings.start[d]; k < factorLoadings.start[d + 1]; k++)
    weights += abs(factorLoadings.weight[k]);
  return abs(model.slope[name]) * weights > STEEPEST_SLOPE || abs(model.intercept[name]) > LARGEST_INTERCEPT;
}
