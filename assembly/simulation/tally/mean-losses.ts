import { F64s, f64s } from "../../bridge/arrays";
import { Events } from "../events";
import { Pipeline, Shard } from "../pipeline";
import { GroupLosses } from "../value/group-losses";

/** Means of the net loss from today to the end of each period. A change of rating counts in the last. */
export interface MeanLosses {
  /** All the groups for one period, and then for the next. */
  byGroup: F64s;
}

/** For plain Monte Carlo. Each default must be an event of one period. */
export function meanLosses(pipeline: Pipeline, groups: GroupLosses, shard: Shard): MeanLosses {
  const table = pipeline.model.events;
  const protection = pipeline.protection;
  const last = table.periods - 1;
  const byGroup = f64s(groups.amounts.length * table.periods);
  // By batch of the pipeline: the events of the period at hand, and those of all periods so far.
  const fresh: Events[] = [];
  const past: Events[] = [];
  for (let b = 0; b < pipeline.events.length; b++) {
    fresh.push(new Events(pipeline.events[b].ids.length + 1, true));
    past.push(new Events(pipeline.events[b].ids.length + 1, true));
    fresh[b].areCaught = pipeline.events[b].areCaught;
  }
  pipeline.begin(shard, true);
  for (let i = 0; i < shard.scenarios; i++) {
    pipeline.nextEvents();
    // Even the batches that a state shares are taken period by period.
    if (protection) protection.share(past, 0);
    for (let t = 0; t <= last; t++) {
      for (let b = 0; b < past.length; b++) {
        const batch = pipeline.events[b];
        if (t == 0) past[b].clear();
        fresh[b].clear();
        for (let k = 0; k < batch.size; k++) {
          if (min(table.period[batch.ids[k]], last) != t) continue;
          fresh[b].add(batch.ids[k], batch.countAt(k));
          past[b].add(batch.ids[k], batch.countAt(k));
        }
        pipeline.valuation.lossOf(fresh[b], pipeline.random);
      }
      if (protection) protection.payments(past, 0);
      groups.clear();
      groups.add(past, 1, pipeline.rates);
      for (let k = 0, first = t * groups.amounts.length; k < groups.size; k++)
        byGroup[first + groups.losers[k]] += groups.amounts[groups.losers[k]] / shard.scenarios;
    }
  }
  return { byGroup };
}
