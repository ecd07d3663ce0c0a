import { F64s, f64s } from "../../bridge/arrays";
import { logistic } from "../../math/logistic";
import { normalQuantile } from "../../math/normal";
import { Mixing } from "./mixing";

/** How wide a blended step is, in deviations of the normal. */
const BLEND_WIDTH = 0.4;

/** A few variances, each with its probability. */
export class DiscreteMixing extends Mixing {
  /** The normal below which each scale, or a lower one, holds. */
  private edges: F64s;

  /** If `isBlended`, the steps are smoothed: a wrong law, but one whose slope shows a search where the tail lies. */
  constructor(
    private risingScales: F64s,
    private probabilities: F64s,
    private isBlended: bool,
  ) {
    super();
    const edges = f64s(probabilities.length - 1);
    for (let j = 0, below = 0.0; j < edges.length; j++)
      edges[j] = normalQuantile(min((below += probabilities[j]), 1));
    this.edges = edges;
  }

  get scales(): F64s {
    return this.risingScales;
  }

  get weights(): F64s {
    return this.probabilities;
  }

  scaleAt(normal: f64): f64 {
    const scales = this.risingScales;
    let scale = scales[0];
    for (let j = 0; j < this.edges.length; j++) {
      if (this.isBlended)
        scale += (scales[j + 1] - scales[j]) * logistic((normal - this.edges[j]) / BLEND_WIDTH - 1);
      else if (normal >= this.edges[j]) scale = scales[j + 1];
    }
    return scale;
  }
}
