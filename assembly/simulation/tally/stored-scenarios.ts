import { F64s, f64s, I32s, i32s, prefix } from "../../bridge/arrays";
import { setRow } from "../../bridge/vectors";
import { Pipeline, Shard } from "../pipeline";
import { GroupLosses } from "../value/group-losses";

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
  let kept = 0;
  let entries = 0;
  pipeline.begin(shard, byGroup != null);
  for (let i = 0; i < scenarios; i++) {
    pipeline.next();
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
