import { significant } from "../../job/wording.js";
import type { Curve, Point } from "./curve.js";

/** A bracket this narrow, as a share of its loss, holds one atom. */
export const ATOM_WIDTH = 1e-10;
/** One this narrow, with this share of the tail, is interpolated. */
const SMOOTH_WIDTH = 1e-3;
const SMOOTH_MASS = 0.01;
/** Where to look about a guess, as shares of its bracket. */
const OFFSETS = [3e-4, 1e-3, 3e-3, 0.01, 0.025, 0.06];

/** The search for the least loss whose tail is at most `probability`. `unit` is the size of a loss that counts as small. */
export class Quantile {
  constructor(
    private readonly curve: Curve,
    readonly probability: number,
    private readonly unit: number,
  ) {}

  /** The losses to try next; none once it is found. */
  get trials(): number[] {
    const [low, high] = this.curve.bracket(this.probability);
    if (!low || !high) {
      const { loss } = (low ?? high)!;
      const step = (low ? 1 : -1) * Math.max(Math.abs(loss), this.unit);
      return [0.25, 1, 3, 10, 100, 1000].map((steps) => loss + steps * step);
    }
    const width = high.loss - low.loss;
    const size = this.#size(high);
    const mass = low.tail.value - high.tail.value;
    if (this.isAtom || (width <= SMOOTH_WIDTH * size && mass <= SMOOTH_MASS * this.probability)) return [];
    const guess = this.curve.lossAt(this.probability);
    // The mean loss within the bracket, which is its atom if it has only one.
    const centre = low.loss + (low.excess.value - high.excess.value - width * high.tail.value) / mass;
    const hair = 0.4 * ATOM_WIDTH * size;
    return [
      ...OFFSETS.flatMap((offset) => [guess - offset * width, guess + offset * width]),
      ...[0.2, 0.4, 0.6, 0.8].map((share) => low.loss + share * width),
      centre - hair,
      centre + hair,
    ].filter((loss) => loss > low.loss && loss < high.loss);
  }

  /** The points on either side of it. This and what follows are for a search that has ended. */
  get bracket(): [low: Point, high: Point] {
    return this.curve.bracket(this.probability) as [Point, Point];
  }

  get isAtom(): boolean {
    const [low, high] = this.bracket;
    return high.loss - low.loss <= ATOM_WIDTH * this.#size(high);
  }

  /** For an atom, the roundest number in its bracket. */
  get loss(): number {
    if (!this.isAtom) return this.curve.lossAt(this.probability);
    const [{ loss: low }, { loss: high }] = this.bracket;
    if (low <= 0 && high >= 0) return 0;
    for (let digits = 1; digits < 16; digits++) {
      const rounded = significant((low + high) / 2, digits);
      if (rounded >= low && rounded <= high) return rounded;
    }
    return high;
  }

  #size({ loss }: Point): number {
    return loss === 0 ? this.unit : Math.abs(loss);
  }
}
