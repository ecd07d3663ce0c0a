import type { Interval, TailPoint } from "../../measures/analysis.js";
import { around, confidenceFactor } from "../../measures/confidence.js";
import type { RiskEstimate, RawContributions } from "../../measures/estimate.js";
import { sum } from "../../model/sum.js";
import type { Rule } from "./rules.js";

/** A figure with its integration error. */
export interface Figure {
  value: number;
  /** At 95% for quasi-random nodes. For quadrature it is the error of half the nodes, and so far too large. */
  error: number;
  /** Only for quasi-random nodes. */
  interval?: Interval;
}

export const tailPointOf = (loss: number, { value, interval }: Figure): TailPoint => ({
  loss,
  probability: value,
  ...(interval && { probabilityInterval: interval }),
});

export const riskOf = (level: number, valueAtRisk: Figure, shortfall: Figure): RiskEstimate => ({
  level,
  valueAtRisk: valueAtRisk.value,
  ...(valueAtRisk.interval && { valueAtRiskInterval: valueAtRisk.interval }),
  expectedShortfall: shortfall.value,
  ...(shortfall.interval && { expectedShortfallInterval: shortfall.interval }),
});

/** The kernels leave out the book's certain loss. */
export const withCertainLoss = ({ value, error, interval }: Figure, certainLoss: number): Figure => ({
  value: certainLoss + value,
  error,
  interval: interval && [certainLoss + interval[0], certainLoss + interval[1]],
});

/** With an approximation's error added to the integral's. */
export function widened(
  { value, error, interval }: Figure,
  by: number,
  least = -Infinity,
  most = Infinity,
): Figure {
  const ends = ([low, high]: Interval): Interval => [
    Math.min(Math.max(low - by, least), value),
    Math.max(Math.min(high + by, most), value),
  ];
  return { value, error: error + by, interval: interval && ends(interval) };
}

/** Of the 95% intervals of `values`, from what each of `parts` gives for them. Only one part's figures are held at a time. */
export function halfWidthsOf<Part>(
  values: Float64Array,
  parts: Part[],
  of: (part: Part) => Float64Array,
): Float64Array {
  const count = parts.length;
  const gaps = new Float64Array(values.length);
  const squares = new Float64Array(values.length);
  for (const part of parts) {
    const own = of(part);
    for (let i = 0; i < values.length; i++) {
      const gap = own[i] - values[i];
      gaps[i] += gap;
      squares[i] += gap * gap;
    }
  }
  const factor = confidenceFactor(count) / Math.sqrt(count * (count - 1));
  for (let i = 0; i < values.length; i++)
    squares[i] = factor * Math.sqrt(Math.max(squares[i] - (gaps[i] * gaps[i]) / count, 0));
  return squares;
}

/** A list of numbers integrated over states, and the same by each part of the rule alone. */
export class Integral {
  readonly sums: Float64Array;

  constructor(
    readonly parts: Float64Array[],
    readonly isRandom: boolean,
    /** The rule that it came from, if it is the whole of a pass. */
    readonly rule?: Rule,
  ) {
    const sums = (this.sums = new Float64Array(parts[0].length));
    for (const part of parts) for (let i = 0; i < sums.length; i++) sums[i] += part[i] / parts.length;
  }

  /** Of a linear function of the sums. */
  map(of: (sums: Float64Array) => Float64Array): Integral {
    return new Integral(this.parts.map(of), this.isRandom);
  }

  /** With its parts merged into at most `groups`, which divides their number. */
  grouped(groups: number): Integral {
    const { parts, isRandom } = this;
    if (parts.length <= groups) return this;
    const groupOf = (group: number) => parts.filter((_, part) => part % groups === group);
    return new Integral(
      Array.from({ length: groups }, (_, group) => new Integral(groupOf(group), isRandom).sums),
      isRandom,
    );
  }

  /** Any smooth function of the sums. It is also called on each part, for the error. */
  figure(of: (sums: Float64Array) => number, least = -Infinity, most = Infinity): Figure {
    const value = of(this.sums);
    const error = this.#error(this.parts.map(of));
    return { value, error, ...(this.isRandom && { interval: around(value, error, least, most) }) };
  }

  /** The weights of quasi-random nodes add up to 1 only on average, so a probability is held to at most 1. */
  probability(of: (sums: Float64Array) => number): Figure {
    const figure = this.figure(of, 0, 1);
    if (figure.value <= 1) return figure;
    const { error, interval } = figure;
    return { value: 1, error, interval: interval && [Math.min(interval[0], 1), 1] };
  }

  /** A list of figures; `halfWidths` only for quasi-random nodes. */
  figures(of: (sums: Float64Array) => Float64Array): { values: Float64Array; halfWidths?: Float64Array } {
    const values = of(this.sums);
    if (!this.isRandom) return { values };
    return { values, halfWidths: halfWidthsOf(values, this.parts, of) };
  }

  /** The same for contributions. They are scaled to their total, so an error that all have in common does not count. */
  rawContributions(of: (sums: Float64Array) => Float64Array): RawContributions {
    const values = of(this.sums);
    if (!this.isRandom) return { values };
    const total = sum(values);
    const halfWidths = halfWidthsOf(values, this.parts, (sums) => {
      const own = of(sums);
      const surplus = total === 0 ? 0 : sum(own) / total - 1;
      const given = new Float64Array(values.length);
      for (let group = 0; group < given.length; group++) given[group] = own[group] - surplus * values[group];
      return given;
    });
    return { values, halfWidths };
  }

  #error(values: number[]): number {
    if (!this.isRandom) return Math.abs(values[0] - values[1]) / 2;
    const mean = sum(values) / values.length;
    const squares = sum(values.map((value) => (value - mean) * (value - mean)));
    return confidenceFactor(values.length) * Math.sqrt(squares / (values.length * (values.length - 1)));
  }
}
