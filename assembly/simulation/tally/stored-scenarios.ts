import { F64s, f64s, I32s, i32s, prefix } from "../../bridge/arrays";
import { setRow } from "../../bridge/vectors";
import { EventTable } from "../../model/event-table";
import { Events } from "../events";
import { Pipeline, Shard } from "../pipeline";
import { GroupLosses } from "../value/group-losses";
import { LgdDraws } from "../value/lgd-draws";

export interface ScenarioShard extends Shard {
  /** Scenarios that lose less, or more, are left out. */
  lowestLoss: f64;
  highestLoss: f64;
  /** Multiplies every weight. */
  scenarioShare: f64;
  isByGroup: bool;
  keepsStates: bool;
}

/** In scenario `s`, group `groups[k]` loses `amounts[k]`, for `starts[s] <= k < starts[s + 1]`. A group is there once at most. */
export interface StoredScenarios {
  losses: F64s;
  weights: F64s;
  /** Each one's place among all that were drawn. */
  places: I32s;
  starts: I32s;
  groups: I32s;
  amounts: F64s;
  /** The normals of every state that was drawn, end to end. */
  states: F64s;
}

function doubled<T>(array: StaticArray<T>): StaticArray<T> {
  const longer = new StaticArray<T>(2 * array.length);
  memory.copy(changetype<usize>(longer), changetype<usize>(array), (<usize>array.length) << alignof<T>());
  return longer;
}

/**
 * Scenarios that share a state share batches of events, whose LGDs are drawn only for the first. This remembers each
 * facility's last draw, and lists it again for the others.
 */
class SharedLgds {
  private lost: F64s = f64s(this.lgds.lost.length);
  /** By facility: 1 more than the last scenario that listed it. */
  private listedIn: I32s = i32s(this.lgds.lost.length);

  constructor(
    private lgds: LgdDraws,
    private table: EventTable,
  ) {}

  complete(batches: Events[], scenario: i32): void {
    const lgds = this.lgds;
    for (let k = 0; k < lgds.size; k++) {
      this.lost[lgds.losers[k]] = lgds.lost[lgds.losers[k]];
      this.listedIn[lgds.losers[k]] = scenario + 1;
    }
    for (let b = 0; b < batches.length; b++) {
      for (let k = 0; k < batches[b].size; k++) {
        const event = batches[b].ids[k];
        if (!this.table.isDefault(event)) continue;
        const name = this.table.nodeAt[event];
        for (let f = lgds.facilities.starts[name]; f < lgds.facilities.starts[name + 1]; f++) {
          if (this.listedIn[f] > scenario) continue;
          this.listedIn[f] = scenario + 1;
          lgds.lost[f] = this.lost[f];
          lgds.losers[lgds.size++] = f;
        }
      }
    }
  }
}

export function storeScenarios(
  pipeline: Pipeline,
  byGroup: GroupLosses | null,
  shard: ScenarioShard,
): StoredScenarios {
  const scenarios = shard.scenarios;
  const losses = f64s(scenarios);
  const weights = f64s(scenarios);
  const places = i32s(scenarios);
  const starts = i32s(scenarios + 1);
  const states = f64s(
    shard.keepsStates ? ((scenarios + shard.draws - 1) / shard.draws) * pipeline.model.dimension : 0,
  );
  let groups = i32s(byGroup ? scenarios + byGroup.amounts.length : 0);
  let amounts = f64s(groups.length);
  const lgds = pipeline.valuation.lgds;
  const shared = byGroup && lgds && shard.draws > 1 ? new SharedLgds(lgds, pipeline.model.events) : null;
  let kept = 0;
  let entries = 0;
  pipeline.begin(shard, byGroup != null);
  for (let i = 0; i < scenarios; i++) {
    pipeline.next();
    if (shared) shared.complete(pipeline.events, i);
    if (shard.keepsStates && i % shard.draws == 0) setRow(states, i / shard.draws, pipeline.states.normals);
    if (pipeline.loss < shard.lowestLoss || pipeline.loss > shard.highestLoss) continue;
    if (byGroup) {
      byGroup.clear();
      byGroup.add(pipeline.events, 1, pipeline.rates);
      if (entries + byGroup.size > groups.length) {
        groups = doubled(groups);
        amounts = doubled(amounts);
      }
      for (let k = 0; k < byGroup.size; k++, entries++) {
        groups[entries] = byGroup.losers[k];
        amounts[entries] = byGroup.amounts[byGroup.losers[k]];
      }
    }
    places[kept] = i;
    losses[kept] = pipeline.loss;
    weights[kept] = shard.scenarioShare * pipeline.weight;
    starts[++kept] = entries;
  }
  return {
    losses: prefix(losses, kept),
    weights: prefix(weights, kept),
    places: prefix(places, kept),
    starts: prefix(starts, kept + 1),
    groups: prefix(groups, entries),
    amounts: prefix(amounts, entries),
    states,
  };
}
