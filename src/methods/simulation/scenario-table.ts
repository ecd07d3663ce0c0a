// The very scenarios of a result, drawn again from the same streams, with what a validator needs of each.
import { groupingsOf, reported } from "../../measures/groups.js";
import { sum } from "../../model/sum.js";
import type { Runner } from "../../run/runner.js";
import type { StateColumns, StoredScenarios } from "../../wasm/boundary.js";
import type { Problem } from "../method.js";
import type { MainRun } from "./simulate.js";
import { Simulator } from "./simulator.js";
import { stateReader } from "./state-values.js";

/** So many shards are drawn, and held, at a time. */
const SHARDS_AT_ONCE = 4;

/** A group's column is named as in `region=North`, and a factor's over several periods as in `Europe (period 2)`. */
export function scenarioColumns({ book, model, contributions }: Problem): string[] {
  const ofState = [...book.factors.names, ...(model.dependence.copula?.mixing ? ["mixing variable"] : [])];
  const periods = model.migration?.periods ?? 1;
  const states = Array.from({ length: periods }, (_, period) =>
    ofState.map((name) =>
      periods > 1
        ? `${name} (period ${period + 1})`
        : /^(weight|loss)$/.test(name)
          ? `${name} (factor)`
          : name,
    ),
  );
  const groupings = contributions ? groupingsOf(contributions.groups) : [];
  return [
    "weight",
    "loss",
    ...states.flat(),
    ...groupings.flatMap(({ by, ids }) => ids.map((id) => `${by}=${id}`)),
  ];
}

/** Batches of rows under `scenarioColumns`. A batch is made only as it is read, so memory does not grow with the run. */
export async function* scenarioRows(
  { problem, plan, rounds }: MainRun,
  runner: Runner,
): AsyncGenerator<Iterable<number[]>> {
  const simulator = await Simulator.open({ ...problem, runner }, plan, false);
  const statesOf = stateReader(problem, simulator.costs.dimension);
  const replicates = sum(rounds.map(({ request, scenarios }) => scenarios / request.replicate));
  const total = sum(rounds.map(({ scenarios }) => scenarios));
  let done = 0;
  for (const { request, scenarios, size } of rounds) {
    // A figure is the mean over replicates of each one's own mean.
    const scenarioShare = 1 / (replicates * request.replicate);
    const kept = {
      lowestLoss: -Infinity,
      highestLoss: Infinity,
      isByGroup: Boolean(problem.contributions),
      keepsStates: true,
    };
    for (let left = scenarios; left > 0; left -= SHARDS_AT_ONCE * size) {
      const batches: StoredScenarios[] = [];
      const count = Math.min(left, SHARDS_AT_ONCE * size);
      await simulator.draw(
        simulator.kernel.scenarios,
        { ...request, ...kept, scenarioShare },
        count,
        (batch) => batches.push(batch),
        { size },
      );
      for (const batch of batches) {
        yield rowsOf(problem, batch, statesOf(batch, request.draws));
        done += batch.losses.length;
        runner.report({ stage: "exporting", fraction: done / total, scenarios: done });
        await runner.pause();
      }
    }
  }
}

function* rowsOf(
  { book, model, contributions }: Problem,
  batch: StoredScenarios,
  { factors, mixing }: StateColumns,
) {
  const { weights, losses, starts } = batch;
  const periods = model.migration?.periods ?? 1;
  const width = book.factors.names.length;
  const groups = contributions?.groups;
  const byGroup = new Float64Array(groups?.ids.length ?? 0);
  for (let s = 0; s < losses.length; s++) {
    const row = [weights[s], losses[s]];
    for (let at = s * periods; at < (s + 1) * periods; at++) {
      for (let f = at * width; f < (at + 1) * width; f++) row.push(factors[f]);
      if (model.dependence.copula?.mixing) row.push(mixing[at]);
    }
    byGroup.fill(0);
    for (let k = starts[s]; k < starts[s + 1]; k++) byGroup[batch.groups[k]] = batch.amounts[k];
    if (groups) for (const amount of reported(groups, byGroup)) row.push(amount);
    yield row;
  }
}
