// Figures by group of rows, and simulated means, from common scenarios. Each is kept fold by fold, for its differences.
import { concatenated } from "../../measures/concatenated.js";
import { around, meanOf } from "../../measures/confidence.js";
import type { Problem } from "../../methods/method.js";
import { FOLDS } from "../../methods/simulation/parts.js";
import { sum } from "../../model/sum.js";
import type { Figure } from "../figure.js";
import type { CommonSimulator, FoldShard } from "./simulator.js";

/** A figure as the mean of independent estimates, one from each fold. */
export type Folds = Float64Array;

export const NO_FOLDS: Folds = new Float64Array(FOLDS);
export const difference = (later: Folds, earlier = NO_FOLDS): Folds =>
  later.map((value, fold) => value - earlier[fold]);

/** `unseen` is added to the half-width. */
export function figureFrom(folds: Folds, unseen = 0): Required<Figure> {
  const value = sum(folds) / FOLDS;
  const { halfWidth } = meanOf(0, sum(folds.map((fold) => (fold - value) * (fold - value))), FOLDS);
  return { value, interval: around(value, halfWidth + unseen) };
}

/** Sums of weighted losses over some scenarios of each book, by the groups of its `contributions`. */
export class GroupSums {
  scenarios = 0;
  /** By book: its first entry. After its groups comes the sum of the weights alone. */
  readonly #starts = [0];
  /** By fold and entry. */
  readonly #inTail: Float64Array[];
  readonly #inBand: Float64Array[];
  readonly #seen: Float64Array;
  readonly #cuts: Float64Array;

  /** `cuts` say which scenarios of each book are in its tail. Without them, all are. */
  constructor(problems: Problem[], cuts = problems.map(() => EVERY_SCENARIO)) {
    for (const { contributions } of problems)
      this.#starts.push(this.#starts.at(-1)! + (contributions?.groups.ids.length ?? 1) + 1);
    const zeros = () => new Float64Array(this.#starts.at(-1)!);
    this.#inTail = Array.from({ length: FOLDS }, zeros);
    this.#inBand = Array.from({ length: FOLDS }, zeros);
    this.#seen = zeros();
    this.#cuts = concatenated(Float64Array, cuts);
  }

  async add(simulator: CommonSimulator, shards: FoldShard[], onDrawn: () => void): Promise<void> {
    const tasks = shards.map((shard) => ({ ...shard, cuts: this.#cuts }));
    await simulator.run(simulator.kernel.sums, tasks, ({ inTail, inBand, seen }, { fold, states, draws }) => {
      for (let entry = 0; entry < seen.length; entry++) {
        this.#inTail[fold][entry] += inTail[entry];
        this.#inBand[fold][entry] += inBand[entry];
        this.#seen[entry] += seen[entry];
      }
      this.scenarios += states * draws;
      onDrawn();
    });
  }

  /** In how many states the group had a loss in the tail. */
  seen(book: number, group: number): number {
    return this.#seen[this.#starts[book] + group];
  }

  /** The group's expected loss, if all scenarios count. */
  mean(book: number, group: number): Folds {
    return this.#byFold(this.#inTail, this.#starts[book] + group);
  }

  /**
   * The group's Euler contribution to the ES, whose tail has the probability `mass`. A fold that has too little in the
   * tail is made up with scenarios at the VaR, where the group loses its mean over the band; so the folds' spread takes in
   * the error of the VaR.
   */
  shortfall(book: number, group: number, mass: number): Folds {
    const [entry, weights] = [this.#starts[book] + group, this.#starts[book + 1] - 1];
    const atValueAtRisk = sum(this.#byFold(this.#inBand, entry)) / sum(this.#byFold(this.#inBand, weights));
    const masses = this.#byFold(this.#inTail, weights);
    return this.#byFold(this.#inTail, entry).map(
      (loss, fold) => (loss + atValueAtRisk * (mass - masses[fold])) / mass,
    );
  }

  #byFold(sums: Float64Array[], entry: number): Folds {
    return Float64Array.from(sums, (ofFold) => (FOLDS * ofFold[entry]) / this.scenarios);
  }
}

const EVERY_SCENARIO: Float64Array = Float64Array.of(-Infinity, 0, Infinity, -Infinity);
