import { F64s, f64s } from "../../bridge/arrays";
import { EdgeSearch, FoundEdge, tailEdge } from "./edge";
import { IntegralSums, Integrand, IntegrationTask } from "./integrand";

export interface CovarianceTask extends IntegrationTask {
  expectedLoss: f64;
  /** False for an infinitely granular book. */
  hasIdiosyncraticRisk: bool;
}

export interface DeviationTask extends CovarianceTask {
  byClass: bool;
}

/**
 * The variance of the loss, by the law of total variance: the variance of the conditional mean, plus the mean
 * conditional variance. With `byClass`, the sums go on with the covariance with the loss of one obligor of each class,
 * which is its Euler contribution; or, for a book in tables, with the projection that gives those.
 */
export class Deviation extends Integrand {
  private task: DeviationTask | null = null;
  /** Near each class's expected loss. Taking a constant off changes no covariance, only its integration error. */
  private centres: F64s = f64s(0);

  variance(task: DeviationTask): IntegralSums {
    const outcomes = this.outcomes;
    this.task = task;
    this.centres = f64s(outcomes.size);
    for (let c = 0; c < outcomes.size; c++) {
      this.centres[c] =
        outcomes.model.pd[outcomes.examples[c]] * outcomes.model.severity.typical[outcomes.examples[c]];
    }
    return this.integrate(task.nodes, 1 + (task.byClass ? this.momentSums : 0));
  }

  /** This kernel needs no table but that of the moments, so it also finds the edge. */
  edge(search: EdgeSearch): FoundEdge {
    return tailEdge(this.outcomes, search);
  }

  protected add(weight: f64, sums: F64s): void {
    const outcomes = this.outcomes;
    const task = this.task!;
    const idiosyncratic = f64(task.hasIdiosyncraticRisk);
    outcomes.takeMoments();
    const swing = outcomes.mean - task.expectedLoss;
    sums[0] += weight * (swing * swing + idiosyncratic * outcomes.variance);
    if (!task.byClass) return;
    const tables = this.tables;
    if (tables) return tables.projectMoments(weight * swing, weight * idiosyncratic, sums, 1);
    for (let c = 0; c < outcomes.size; c++) {
      sums[1 + c] +=
        weight * ((outcomes.means[c] - this.centres[c]) * swing + idiosyncratic * outcomes.variances[c]);
    }
  }
}
