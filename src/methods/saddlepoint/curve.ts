import type { IntegralSums, TailsTask } from "../../wasm/boundary.js";
import type { Operation } from "../../wasm/kernel.js";
import { widened, type Figure } from "../integration/integral.js";
import type { Integrator } from "../integration/integrator.js";
import type { Tables } from "../tables/tables.js";

/** A kernel that extends assembly/analytic/saddlepoint/tail-kernel.ts. */
export interface TailKernel {
  tails: Operation<TailsTask, IntegralSums>;
  /** Nanoseconds for a state, and for each loss in it. */
  stateCost: number;
  lossCost: number;
  /** The least probability that has to come out right. */
  rarest: number;
  /** If it reads the book from tables: those, and the same operation with less of their error. */
  tables?: Tables;
  finerTails?: Operation<TailsTask, IntegralSums>;
}

/** What is known at one loss: `P(L > loss)` and `E[max(L - loss, 0)]`. */
export interface Point {
  loss: number;
  tail: Figure;
  excess: Figure;
}

/** The share of the rarest probability that any one thing left out may amount to, over all states. */
const NEGLIGIBLE = 1e-5;

/** Nearly a logarithm, in that a tail is nearly straight in it; and the same in every engine. */
const flattened = (probability: number): number => Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(probability))));

export const negligibleOf = ({ rarest }: TailKernel, { nodes }: Integrator): number =>
  (NEGLIGIBLE * rarest) / nodes;

/** The tail of the loss on one rule, at the losses that have been asked for so far. */
export class Curve {
  /** By rising loss. */
  readonly points: Point[] = [];
  readonly #byLoss = new Map<number, Point>();
  #wholeWeight = 1;

  constructor(
    private readonly integrator: Integrator,
    private readonly source: TailKernel,
    /** The tables' error, as a share of a tail and of an excess. */
    readonly slack = { tail: 0, excess: 0 },
  ) {}

  /** Adds any number of losses in one pass over the states. */
  async add(wanted: number[]): Promise<void> {
    const losses = Float64Array.from(new Set(wanted.filter((loss) => !this.#byLoss.has(loss))));
    if (losses.length === 0) return;
    const { tails, stateCost, lossCost } = this.source;
    const task = { losses, negligible: negligibleOf(this.source, this.integrator) };
    const integral = await this.integrator.integrate(tails, task, stateCost + lossCost * losses.length);
    this.#wholeWeight = integral.sums[0];
    losses.forEach((loss, index) => {
      const figureAt = (place: number, share: number): Figure => {
        const figure = integral.figure((sums) => sums[place + 2 * index]);
        return widened(figure, share * Math.abs(figure.value));
      };
      const point = { loss, tail: figureAt(1, this.slack.tail), excess: figureAt(2, this.slack.excess) };
      this.#byLoss.set(loss, point);
      this.points.push(point);
    });
    this.points.sort((a, b) => a.loss - b.loss);
  }

  at(loss: number): Point {
    return this.#byLoss.get(loss)!;
  }

  /** The last point whose tail is above `probability` and the first whose tail is not, as far as they are known. */
  bracket(probability: number): [low: Point | undefined, high: Point | undefined] {
    // Quasi-random weights need not add up to 1, and no tail is above their sum.
    const reachable = Math.min(probability, this.#wholeWeight * (1 - 1e-9));
    const index = this.points.findIndex(({ tail }) => tail.value <= reachable * (1 + 1e-10));
    return index < 0 ? [this.points.at(-1), undefined] : [this.points[index - 1], this.points[index]];
  }

  /** The loss whose tail is `probability`, by interpolation. */
  lossAt(probability: number): number {
    const [low, high] = this.bracket(probability);
    if (!low || !high) return (low ?? high)!.loss;
    const [from, to] = [flattened(low.tail.value), flattened(high.tail.value)];
    const fraction = from > to ? (from - flattened(Math.max(probability, 0))) / (from - to) : 1;
    return low.loss + Math.min(Math.max(fraction, 0), 1) * (high.loss - low.loss);
  }
}
