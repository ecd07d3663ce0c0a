import { concatenated } from "../../measures/concatenated.js";
import type { ContourSetup, SeriesQuantile, SeriesReadings } from "../../wasm/boundary.js";
import type { Engine } from "../../wasm/engine.js";
import type { Kernel } from "../../wasm/kernel.js";
import type { Integral } from "../integration/integral.js";

/** The transform on one contour, integrated over states. Reading it with half its terms shows how far it has converged. */
export class Series {
  readonly #wholeReadings = new Map<number, SeriesReadings>();
  readonly #partReadings = new Map<number, SeriesReadings[]>();
  readonly #quantiles = new Map<number, SeriesQuantile>();
  #halved?: Series;

  constructor(
    private readonly engine: Engine,
    private readonly kernel: Kernel<"inversion">,
    readonly contour: ContourSetup,
    readonly integral: Integral,
    /** How far atoms that no term shows may move a VaR. */
    readonly hiddenStep: number,
  ) {}

  /** Losses that are closer together than this are not told apart. */
  get resolution(): number {
    return this.contour.period / this.contour.terms;
  }

  get halved(): Series {
    return (this.#halved ??= new Series(
      this.engine,
      this.kernel,
      { ...this.contour, terms: this.contour.terms / 2 },
      this.integral,
      this.hiddenStep,
    ));
  }

  read(losses: readonly number[]): SeriesReadings {
    return this.#read(losses, [this.integral.sums])[0];
  }

  /** By each part of the rule alone. */
  readParts(losses: readonly number[]): SeriesReadings[] {
    return this.#read(losses, this.integral.parts);
  }

  /** At one loss, from the integral's sums or one of its parts. Most are read more than once. */
  readAt(loss: number, sums = this.integral.sums): SeriesReadings {
    const part = this.integral.parts.indexOf(sums);
    return part < 0
      ? cached(this.#wholeReadings, loss, () => this.read([loss]))
      : cached(this.#partReadings, loss, () => this.readParts([loss]))[part];
  }

  /** The series passes `probability` at `crossing`, which may be a little off an atom at `loss`. Both end at the top. */
  quantile(probability: number): SeriesQuantile {
    return cached(this.#quantiles, probability, () => {
      const { contour, integral } = this;
      const task = { contour, sums: integral.sums, parts: 1, probability };
      const { crossing, loss } = this.engine.run(this.kernel.quantile, task);
      return { crossing: Math.min(crossing, contour.top), loss: Math.min(loss, contour.top) };
    });
  }

  /** The mean of the worst `probability` of outcomes, given the crossing, whose error has no first-order effect. */
  shortfall(crossing: number, probability: number, sums = this.integral.sums): number {
    return crossing + this.readAt(crossing, sums).excesses[0] / probability;
  }

  /**
   * `P(L > loss)`. On an atom a Fourier series gives the middle of the jump, so half the atom is taken off. It shows in
   * the density, as a peak of its probability over the resolution, which halves with the terms.
   */
  tail(loss: number, sums = this.integral.sums): number {
    const { tails, densities } = this.readAt(loss, sums);
    return tails[0] - this.resolution * (densities[0] - this.halved.readAt(loss, sums).densities[0]);
  }

  /** The 95% half-width of a figure that has sampling error, or else 0. */
  noise(of: (sums: Float64Array) => number): number {
    return this.integral.isRandom ? this.integral.figure(of).error : 0;
  }

  #read(losses: readonly number[], parts: Float64Array[]): SeriesReadings[] {
    const { tails, excesses, densities, roundings } = this.engine.run(this.kernel.readings, {
      contour: this.contour,
      sums: concatenated(Float64Array, parts),
      parts: parts.length,
      losses: Float64Array.from(losses),
    });
    return parts.map((_, part) => {
      const own = (all: Float64Array) => all.subarray(part * losses.length, (part + 1) * losses.length);
      return {
        tails: own(tails),
        excesses: own(excesses),
        densities: own(densities),
        roundings: own(roundings),
      };
    });
  }
}

/** `Map.getOrInsertComputed`, which the oldest browsers that are supported lack. */
function cached<Value>(known: Map<number, Value>, key: number, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
