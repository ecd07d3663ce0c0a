import { F64s, f64s } from "../bridge/arrays";
import { Dependence } from "./dependence/dependence";
import { FactorStress, State } from "./state";

/** The state of each period. Factors follow an AR(1) process, and a mixing variable is drawn afresh in each. */
export class Periods {
  states: State[] = [];
  /** One state that sums them up, which says how a name is faring over the whole horizon. */
  whole: State;
  private normals: F64s = f64s(this.dependence.dimension);

  constructor(
    private dependence: Dependence,
    public count: i32,
    private autocorrelation: f64,
    private stress: FactorStress | null,
  ) {
    const whole = new State(dependence.factorCount);
    this.whole = whole;
    while (this.states.length < count)
      this.states.push(count == 1 ? whole : new State(dependence.factorCount));
  }

  /** Each period in turn takes its share of the normals. */
  realize(normals: F64s): void {
    const whole = this.whole;
    if (this.count == 1) {
      this.dependence.realize(normals, whole);
      return this.addMeans(0);
    }
    const own = this.normals;
    const share = 1 / Math.sqrt(this.count);
    for (let t = 0; t < this.count; t++) {
      for (let j = 0; j < own.length; j++) own[j] = normals[t * own.length + j];
      this.dependence.realize(own, this.states[t]);
      if (t > 0) this.persist(this.states[t - 1].factors, this.states[t].factors);
    }
    whole.factors.fill(0);
    whole.scale = 0;
    for (let t = 0; t < this.count; t++) {
      const state = this.states[t];
      this.addMeans(t);
      whole.scale += state.scale / this.count;
      for (let f = 0; f < state.factors.length; f++) whole.factors[f] += share * state.factors[f];
    }
  }

  /** Turns a fresh draw of the factors into the value that follows `last`. */
  persist(last: F64s, factors: F64s): void {
    const fresh = Math.sqrt(1 - this.autocorrelation * this.autocorrelation);
    for (let f = 0; f < factors.length; f++) factors[f] = this.autocorrelation * last[f] + fresh * factors[f];
  }

  /** All factors have one autocorrelation, so what a fixed path leaves of the others is AR(1) too, about its means. */
  private addMeans(period: i32): void {
    const stress = this.stress;
    if (!stress) return;
    const factors = this.states[period].factors;
    for (let f = 0; f < factors.length; f++) factors[f] += stress.means[period * factors.length + f];
  }
}
