import { F64s, f64s } from "../bridge/arrays";
import { setRow } from "../bridge/vectors";
import { Dependence, Regimes } from "./dependence/dependence";
import { dependenceOf } from "./dependence/table";
import { Periods } from "./periods";
import { ModelSetup } from "./setup";

export interface DrawnStates {
  /** Each state's normals, end to end. */
  normals: F64s;
  dimension: i32;
}

/** For each state and each of its periods in turn: every factor, and the mixing variable. */
export interface StateColumns {
  factors: F64s;
  mixing: F64s;
}

/** Says what the normals of stored scenarios stand for. */
export class StateValues {
  private dependence: Dependence;
  private periods: Periods;

  constructor(setup: ModelSetup) {
    const dependence = dependenceOf(setup, Regimes.Drawn);
    const migration = setup.migration;
    this.dependence = dependence;
    this.periods = new Periods(
      dependence,
      migration ? migration.periods : 1,
      migration ? migration.autocorrelation : 0,
      setup.stress,
    );
  }

  values(drawn: DrawnStates): StateColumns {
    const periods = this.periods;
    const width = this.dependence.factorCount;
    const states = drawn.normals.length / drawn.dimension;
    const normals = f64s(drawn.dimension);
    const mixing = f64s(states * periods.count);
    const factors = f64s(mixing.length * width);
    for (let s = 0; s < states; s++) {
      for (let j = 0; j < normals.length; j++) normals[j] = drawn.normals[s * normals.length + j];
      periods.realize(normals);
      for (let t = 0; t < periods.count; t++) {
        const state = periods.states[t];
        mixing[s * periods.count + t] = 1 / (state.scale * state.scale);
        setRow(factors, s * periods.count + t, state.factors);
      }
    }
    return { factors, mixing };
  }
}
