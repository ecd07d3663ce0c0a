import { confidenceFactor } from "./confidence.js";
import type { RawContributions } from "./estimate.js";
import { reported, reportedSize, type Groups } from "./groups.js";

/** Adds up independent replicates of one measure's sums by group. */
export class ReplicatedContributions {
  readonly #groups: Groups;
  readonly #sums: Float64Array;
  readonly #squares: Float64Array;
  /** Of each group's sum with its replicate's total. */
  readonly #products: Float64Array;
  #total = 0;
  #totalSquares = 0;
  #replicates = 0;

  constructor(groups: Groups) {
    this.#groups = groups;
    const size = reportedSize(groups);
    [this.#sums, this.#squares, this.#products] = [0, 0, 0].map(() => new Float64Array(size));
  }

  add(byGroup: Float64Array): void {
    const replicate = reported(this.#groups, byGroup);
    const [sums, squares, products] = [this.#sums, this.#squares, this.#products];
    let total = 0;
    for (let group = 0; group < sums.length; group++) total += replicate[group];
    for (let group = 0; group < sums.length; group++) {
      sums[group] += replicate[group];
      squares[group] += replicate[group] * replicate[group];
      products[group] += replicate[group] * total;
    }
    this.#total += total;
    this.#totalSquares += total * total;
    this.#replicates++;
  }

  /** A group's part of the total is a ratio of two sums, so its error comes from the delta method. */
  rawContributions(): RawContributions {
    const replicates = this.#replicates;
    const factor = confidenceFactor(replicates) * Math.sqrt(replicates / Math.max(replicates - 1, 1));
    const halfWidths = this.#sums.map((sum, group) => {
      const share = this.#total === 0 ? 0 : sum / this.#total;
      const spread = this.#squares[group] - share * (2 * this.#products[group] - share * this.#totalSquares);
      return factor * Math.sqrt(Math.max(spread, 0));
    });
    return { values: this.#sums, halfWidths };
  }
}
