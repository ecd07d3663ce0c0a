import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { ModelSetup } from "../../model/setup";
import { IntegralSums, Integrand, IntegrationTask, NodeRange } from "../integration/integrand";
import { Sizes } from "../saddlepoint/sizes";
import { edgeOf, Extent, Histogram, largestLoss } from "./extent";
import { Pass } from "./pass";
import { FourierSeries, SeriesReadings, SeriesSetup } from "./series";
import { InversionContributionsTask, InversionContributions } from "./contributions";
import {
  ProjectionTask,
  TabulatedProjection,
  TabulatedTails,
  TabulatedTransform,
  TransformTask,
} from "./tabulated";
import { Transform } from "./transform";

export interface InversionTailsTask extends TransformTask {
  losses: F64s;
}

export interface ExtentTask {
  /** The integrated `histograms`. */
  sums: F64s;
  probability: f64;
  negligible: f64;
}

export interface LossExtent {
  top: f64;
  gain: f64;
  largest: f64;
}

export interface ReadingsTask extends SeriesSetup {
  losses: F64s;
}

export interface SeriesQuantileTask extends SeriesSetup {
  probability: f64;
}

export interface SeriesQuantile {
  crossing: f64;
  loss: f64;
}

/**
 * Numerical inversion of the loss's Laplace transform, by Abate and Whitt's (1995) Fourier series with Euler summation:
 * García-Céspedes (2.9), in its complex form. Given the state, the transform is a product over obligors. It is
 * integrated over states on one contour, and then inverted at any number of losses.
 *
 * src/methods/laplace-inversion/ chooses the contours.
 */
export class Inversion extends Integrand {
  /** Lasts for one task. */
  private pass: Pass | null = null;
  /** By falling size, so that neighbours need series of like length. */
  private classes: I32s = i32s(0);

  constructor(setup: ModelSetup) {
    super(setup);
    this.classes = new Sizes(this.outcomes, f64s(this.outcomes.model.dimension)).order;
  }

  histograms(task: IntegrationTask): IntegralSums {
    return this.integratePass(task.nodes, new Extent(this.outcomes));
  }

  extent(task: ExtentTask): LossExtent {
    return {
      top: edgeOf(task.sums, Histogram.Losses, task.probability),
      gain: edgeOf(task.sums, Histogram.Gains, task.negligible),
      largest: largestLoss(this.outcomes),
    };
  }

  transform(task: TransformTask): IntegralSums {
    const tables = this.tables;
    if (tables) return this.integratePass(task.nodes, new TabulatedTransform(this.outcomes, tables, task));
    return this.integratePass(task.nodes, new Transform(this.outcomes, this.classes, task.contour));
  }

  contributions(task: InversionContributionsTask): IntegralSums {
    return this.integratePass(
      task.nodes,
      new InversionContributions(this.outcomes, this.classes, task.events),
    );
  }

  /** For a book in tables: what a pilot needs. */
  tails(task: InversionTailsTask): IntegralSums {
    return this.integratePass(task.nodes, new TabulatedTails(this.outcomes, this.tables!, task, task.losses));
  }

  /** In place of `contributions`, for a book in tables. */
  projection(task: ProjectionTask): IntegralSums {
    return this.integratePass(task.nodes, new TabulatedProjection(this.outcomes, this.tables!, task));
  }

  readings(task: ReadingsTask): SeriesReadings {
    return new FourierSeries(task).read(task.losses);
  }

  quantile(task: SeriesQuantileTask): SeriesQuantile {
    const series = new FourierSeries(task);
    const crossing = series.crossing(task.probability);
    return { crossing, loss: series.centre(crossing) };
  }

  protected add(weight: f64, sums: F64s): void {
    this.pass!.add(weight, sums);
  }

  private integratePass(nodes: NodeRange, pass: Pass): IntegralSums {
    this.pass = pass;
    return this.integrate(nodes, pass.length);
  }
}
