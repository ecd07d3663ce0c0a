import type { Interval } from "../../measures/analysis.js";
import { around, confidenceFactor } from "../../measures/confidence.js";

/** A figure with its integration error. */
export interface Figure {
  value: number;
  /** At 95% for quasi-random nodes. For quadrature it is the error of half the nodes, and so far too large. */
  error: number;
  /** Only for quasi-random nodes. */
  interval?: Interval;
}

/** A list of numbers integrated over states, and the same by each part of the rule alone. */
export class Integral {
  readonly sums: Float64Array;

  constructor(
    readonly parts: Float64Array[],
    readonly isRandom: boolean,
  ) {
    const sums = (this.sums = new Float64Array(parts[0].length));
    for (const part of parts) for (let i = 0; i < sums.length; i++) sums[i] += part[i] / parts.length;
  }

  /** Any smooth function of the sums. It is also called on each part, for the error. */
  figure(of: (sums: Float64Array) => number, least = -Infinity, most = Infinity): Figure {
    const value = of(this.sums);
    const error = this.#error(this.parts.map(of));
    return { value, error, ...(this.isRandom && { interval: around(value, error, least, most) }) };
  }

  /** The same for a list of figures; `halfWidths` only for quasi-random nodes. */
  figures(of: (sums: Float64Array) => Float64Array): { values: Float64Array; halfWidths?: Float64Array } {
    const values = of(this.sums);
    if (!this.isRandom) return { values };
    const byPart = this.parts.map(of);
    return { values, halfWidths: values.map((_, i) => this.#error(byPart.map((part) => part[i]))) };
  }

  #error(values: number[]): number {
    if (!this.isRandom) return Math.abs(values[0] - values[1]) / 2;
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const squares = values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0);
    return confidenceFactor(values.length) * Math.sqrt(squares / (values.length * (values.length - 1)));
  }
}
