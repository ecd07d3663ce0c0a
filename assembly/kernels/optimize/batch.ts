import { F64s, f64s, I32s } from "../../bridge/arrays";
import { Kernel, Message } from "../../bridge/message";

/** Keeps a batch of scenarios as a sparse matrix, a row for each scenario and a column for each segment. */
export class ScenarioBatch extends Kernel {
  private starts: I32s;
  private segments: I32s;
  /** On a unit of the segment's exposure. */
  private amounts: F64s;
  private width: i32;

  constructor(setup: Message) {
    super();
    const segments = setup.integers("groups");
    const amounts = setup.doubles("amounts");
    const exposures = setup.doubles("exposures");
    for (let k = 0; k < amounts.length; k++) amounts[k] /= exposures[segments[k]];
    this.starts = setup.integers("starts");
    this.segments = segments;
    this.amounts = amounts;
    this.width = exposures.length;
  }

  run(task: Message): Message {
    const want = task.text("want");
    const given = task.doubles("given");
    if (want == "losses") return new Message().withDoubles("values", this.losses(given));
    if (want == "sums") return new Message().withDoubles("values", this.sums(given));
    if (want == "products") return new Message().withDoubles("values", this.products(given));
    throw new Error("a batch cannot give " + want);
  }

  /** What a book with these shares loses in each scenario. */
  private losses(shares: F64s): F64s {
    const starts = this.starts;
    const segments = this.segments;
    const amounts = this.amounts;
    const losses = f64s(starts.length - 1);
    for (let s = 0; s < losses.length; s++) {
      // Two sums, so that each addition need not wait for the last.
      let even = 0.0;
      let odd = 0.0;
      let k = starts[s];
      const end = starts[s + 1];
      for (; k + 1 < end; k += 2) {
        even += amounts[k] * shares[segments[k]];
        odd += amounts[k + 1] * shares[segments[k + 1]];
      }
      if (k < end) even += amounts[k] * shares[segments[k]];
      losses[s] = even + odd;
    }
    return losses;
  }

  /** Each segment's loss, summed over the scenarios with these weights. */
  private sums(weights: F64s): F64s {
    const starts = this.starts;
    const segments = this.segments;
    const amounts = this.amounts;
    const sums = f64s(this.width);
    for (let s = 0; s < weights.length; s++) {
      const weight = weights[s];
      if (weight == 0) continue;
      for (let k = starts[s], end = starts[s + 1]; k < end; k++) sums[segments[k]] += weight * amounts[k];
    }
    return sums;
  }

  /** The like sums of products of two segments' losses. A pair's sum is split between its two places in the matrix. */
  private products(weights: F64s): F64s {
    const starts = this.starts;
    const segments = this.segments;
    const amounts = this.amounts;
    const products = f64s(this.width * this.width);
    for (let s = 0; s < weights.length; s++) {
      for (let k = starts[s], end = starts[s + 1]; k < end; k++) {
        const row = segments[k] * this.width;
        const weighted = weights[s] * amounts[k];
        for (let j = k; j < end; j++) products[row + segments[j]] += weighted * amounts[j];
      }
    }
    return products;
  }
}
