import { F64s, f64s } from "../bridge/arrays";
import { Model } from "../model/model";
import { Outcomes } from "../model/outcomes";
import { ModelSetup } from "../model/setup";

export interface StateMomentsSetup {
  model: ModelSetup;
}

export interface StateShape {
  dimension: i32;
  /** Nanoseconds for one state, beyond what a few plain loans take. */
  cost: f64;
}

export interface StoredStates {
  /** For each of the model's dimensions in turn, its value in every state. */
  columns: F64s;
}

/** By state: those of the loss beyond the certain one. */
export interface ConditionalMoments {
  means: F64s;
  variances: F64s;
}

/** What a few loans can lose in each of the states that were stored for a larger book. */
export class StateMoments {
  private outcomes: Outcomes;

  constructor(setup: StateMomentsSetup) {
    this.outcomes = new Outcomes(new Model(setup.model));
  }

  shape(): StateShape {
    return { dimension: this.outcomes.model.dimension, cost: this.outcomes.enterCost() };
  }

  moments(task: StoredStates): ConditionalMoments {
    const outcomes = this.outcomes;
    const columns = task.columns;
    const normals = f64s(outcomes.model.dimension);
    const means = f64s(columns.length / normals.length);
    const variances = f64s(means.length);
    for (let s = 0; s < means.length; s++) {
      for (let j = 0; j < normals.length; j++) normals[j] = columns[j * means.length + s];
      outcomes.enter(normals);
      outcomes.takeMoments();
      means[s] = outcomes.mean;
      variances[s] = outcomes.model.link.repeats ? this.poissonVariance() : outcomes.variance;
    }
    return { means, variances };
  }

  /** Where an obligor defaults again and again, an outcome's probability is the mean of a Poisson count. */
  private poissonVariance(): f64 {
    const outcomes = this.outcomes;
    const loss = outcomes.loss;
    let variance = 0.0;
    for (let c = 0; c < outcomes.size; c++) {
      for (let at = c; at < loss.length; at += outcomes.stride)
        variance += outcomes.count[c] * outcomes.probability[at] * loss[at] * loss[at];
    }
    return variance;
  }
}
