import type { ExtraRoutines, StateColumns, StoredScenarios } from "../../wasm/boundary.js";
import { extrasModule } from "../../wasm/embedded-extras.js";
import { Engine } from "../../wasm/engine.js";
import { kernelOf } from "../../wasm/kernel.js";
import type { Problem } from "../method.js";

/**
 * Gives the state of each scenario that a batch kept, if it was drawn with `keepsStates`. A state is `dimension` normals, and
 * `draws` scenarios in a row share one. The factors are on the scale that a stress takes.
 */
export function stateReader({ model }: Problem, dimension: number) {
  const engine = new Engine<ExtraRoutines>(extrasModule());
  const kernel = kernelOf("stateValues", model);
  return ({ states, places }: StoredScenarios, draws = 1): StateColumns => {
    const normals = new Float64Array(places.length * dimension);
    places.forEach((place, kept) => {
      const start = Math.floor(place / draws) * dimension;
      normals.set(states.subarray(start, start + dimension), kept * dimension);
    });
    const { factors, mixing } = engine.run(kernel.values, { normals, dimension });
    // A factor of CreditRisk+ is 1 less its sector.
    return { factors: model.dependence.gammaSectors ? factors.map((factor) => 1 - factor) : factors, mixing };
  };
}
