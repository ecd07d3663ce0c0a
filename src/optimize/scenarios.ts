import type { Problem } from "../methods/method.js";
import { simulateParts } from "../methods/simulation/parts.js";
import { extrasModule } from "../wasm/embedded-extras.js";
import { Engine, type PreparedKernel } from "../wasm/engine.js";
import type { Message } from "../wasm/message.js";

/** Weighted scenarios of each segment's loss on a unit of its exposure. They live in an engine of their own. */
export class Scenarios {
  /** How many losses of segments are held. */
  entries = 0;
  readonly #engine = new Engine(extrasModule());
  readonly #batches: { kernel: PreparedKernel; from: number; to: number }[] = [];
  readonly #probabilities: Float64Array;
  /** Exact, on a unit of exposure. */
  readonly #expectedLosses: Float64Array;
  #kept = 0;

  private constructor(count: number, expectedLosses: Float64Array) {
    this.#probabilities = new Float64Array(count);
    this.#expectedLosses = expectedLosses;
  }

  /** Every group of the problem must have some exposure. */
  static async draw(problem: Problem, count: number, stream: number): Promise<Scenarios> {
    const { exposure: exposures, expectedLoss } = problem.contributions!.groups.totals;
    const drawn = new Scenarios(
      count,
      expectedLoss.map((loss, i) => loss / exposures[i]),
    );
    await simulateParts(problem, { scenarios: count, stream }, ({ weights, starts, groups, amounts }) =>
      drawn.#add(weights, { starts, groups, amounts, exposures }),
    );
    return drawn;
  }

  /**
   * Each segment's mean loss over the book's worst `1 - level` of outcomes. Times the shares it adds up to the book's
   * ES, and times any other book's it adds up to no more than that book's.
   */
  shortfallSlopes(shares: Float64Array, level: number): Float64Array {
    const losses = new Float64Array(this.#kept);
    for (const { kernel, from } of this.#batches) losses.set(ask(kernel, "losses", shares), from);
    const input = { losses, probabilities: this.#probabilities, mass: 1 - level };
    return this.#total("sums", this.#engine.call<{ weights: Float64Array }>("tailWeights", input).weights);
  }

  /** Taken about the exact means, as a sum of squares, so that it is positive semidefinite. */
  covariance(): Float64Array {
    const means = this.#expectedLosses;
    const size = means.length;
    const products = this.#total("products", this.#probabilities);
    const sums = this.#total("sums", this.#probabilities);
    const mass = this.#probabilities.reduce((total, probability) => total + probability, 0);
    return products.map((product, at) => {
      const [i, j] = [Math.floor(at / size), at % size];
      const whole = i === j ? product : product + products[j * size + i];
      return whole - sums[i] * means[j] - means[i] * sums[j] + mass * means[i] * means[j];
    });
  }

  #add(probabilities: Float64Array, setup: Message & { amounts: Float64Array }): void {
    const from = this.#kept;
    this.#probabilities.set(probabilities, from);
    this.#kept += probabilities.length;
    this.entries += setup.amounts.length;
    this.#batches.push({
      kernel: this.#engine.prepare({ kernel: "scenarioBatch", setup }),
      from,
      to: this.#kept,
    });
  }

  #total(want: string, weights: Float64Array): Float64Array {
    let total: Float64Array | undefined;
    for (const { kernel, from, to } of this.#batches) {
      const part = ask(kernel, want, weights.subarray(from, to));
      if (total) for (let i = 0; i < part.length; i++) total[i] += part[i];
      else total = part;
    }
    return total!;
  }
}

const ask = (kernel: PreparedKernel, want: string, given: Float64Array) =>
  kernel<{ values: Float64Array }>({ want, given }).values;
