import { F64s, f64s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { scaled } from "../../bridge/vectors";
import { Outcomes } from "../../conditional/outcomes";
import { normalCdf, normalQuantile } from "../../math/normal";
import { Profile } from "./profile";

const TOLERANCE = 1e-11;
/** The loss is checked for monotony at this many steps on either side of 0, which reach a probability of 1e-19. */
const SCAN_STEPS = 72;
const SCAN_STEP = 0.125;
/** The normal tail is 0 in f64 from here on. */
const FARTHEST = 39.0;
/** As `justAbove` in src/measures/rounding.ts. */
const SAME_LOSS = 1e-12;
/** The step of a name with a rho of 1 is far narrower than this, and no smooth loss moves by `JUMP` of itself over it. */
const STEP_WIDTH = 1e-7;
const JUMP = 1e-5;

/**
 * The infinitely granular book in one dimension. If its loss rises with the stress, a quantile of the loss is the loss
 * at that quantile of the stress (Wehrspohn, Theorems 2 and 10).
 */
export class OneFactorBook extends Profile {
  private normals: F64s = f64s(1);

  /** The state's one normal is `sign` times the stress. */
  constructor(
    private outcomes: Outcomes,
    private sign: f64,
  ) {
    super(outcomes.means);
  }

  lossAt(stress: f64): f64 {
    this.normals[0] = this.sign * stress;
    this.outcomes.enter(this.normals);
    this.outcomes.takeMoments();
    return this.outcomes.mean;
  }

  isRising(): bool {
    let highest = -Infinity;
    for (let step = -SCAN_STEPS; step <= SCAN_STEPS; step++) {
      const loss = this.lossAt(step * SCAN_STEP);
      if (loss + SAME_LOSS * abs(loss) < highest) return false;
      highest = max(highest, loss);
    }
    return true;
  }

  risk(level: f64, byClass: bool): Message {
    const stress = normalQuantile(level);
    const tailMeans = f64s(this.parts.length);
    const tail = this.tailIntegral(stress, TOLERANCE, byClass ? tailMeans : null);
    // A level that falls on a step has the loss below it.
    const below = this.lossAt(stress - STEP_WIDTH);
    if (this.lossAt(stress) - below > JUMP * abs(below)) this.lossAt(stress - STEP_WIDTH);
    return new Message()
      .withNumber("valueAtRisk", this.outcomes.mean)
      .withNumber("expectedShortfall", tail / (1 - level))
      .withNumber("error", this.tailError)
      .withNumber("ownVariance", this.outcomes.variance)
      .withDoubles("atEdge", scaled(this.parts, 1))
      .withDoubles("inTail", tailMeans);
  }

  /** `P(loss > threshold)`, by bisection on the stress. */
  above(threshold: f64): f64 {
    let low = -FARTHEST;
    let high = FARTHEST;
    while (high - low > 1e-13) {
      const middle = (low + high) / 2;
      if (this.lossAt(middle) > threshold + SAME_LOSS * abs(threshold)) high = middle;
      else low = middle;
    }
    return normalCdf(-high);
  }

  /** The loss and its tail probability at even steps of the stress, down to the probability `rarest`. */
  curve(rarest: f64): Message {
    const first = -3.0;
    const step = 0.0625;
    const losses = f64s(<i32>((-normalQuantile(rarest) - first) / step) + 2);
    const probabilities = f64s(losses.length);
    for (let i = 0; i < losses.length; i++) {
      const stress = first + i * step;
      losses[i] = this.lossAt(stress);
      // On a flat stretch, the loss is exceeded only where the stretch ends.
      if (i > 0 && losses[i] == losses[i - 1]) probabilities[i] = probabilities[i - 1];
      else if (this.lossAt(stress + STEP_WIDTH) > losses[i]) probabilities[i] = normalCdf(-stress);
      else probabilities[i] = this.above(losses[i]);
    }
    return new Message().withDoubles("losses", losses).withDoubles("probabilities", probabilities);
  }
}
