import { BinField, type BinnedLosses } from "../wasm/boundary.js";
import { meanOf, type Mean } from "./confidence.js";

/** The sum of many tasks' tallies. Added in the same order, they give the same bits. */
export class Histogram {
  scenarios = 0;
  replicates = 0;
  /** For each key, 1 more than its place in `#bins`. */
  #places = new Int32Array(0);
  #bins = new Float64Array(4096 * BinField.all);
  #used = 0;
  #highestKey = -1;
  readonly #sums = { deviations: [0, 0], squares: [0, 0] };

  /** Calls `onStage` after each stage of the tally, and at its end. */
  add(tally: BinnedLosses, onStage?: () => void): void {
    if (this.#places.length === 0) this.#places = new Int32Array(tally.keyCount);
    this.#reserve(tally.keys.length);
    const { scenarios, replicates } = this;
    const stages = [...tally.stages, tally.keys.length, tally.replicates];
    for (let stage = 0, bin = 0; stage < stages.length; stage += 2) {
      for (; bin < stages[stage]; bin++) this.#addBin(tally.keys[bin], tally.bins, bin * BinField.all);
      this.replicates = replicates + stages[stage + 1];
      this.scenarios = scenarios + (tally.scenarios / tally.replicates) * stages[stage + 1];
      onStage?.();
    }
    for (const name of ["deviations", "squares"] as const) {
      this.#sums[name][0] += tally[name][0];
      this.#sums[name][1] += tally[name][1];
    }
  }

  /** Where each bin in use starts in `bins`, from the highest loss down. */
  fallingBins(): { bins: Float64Array; starts: Int32Array } {
    const starts = new Int32Array(this.#used);
    for (let key = this.#highestKey, found = 0; found < starts.length; key--) {
      if (this.#places[key] > 0) starts[found++] = (this.#places[key] - 1) * BinField.all;
    }
    return { bins: this.#bins, starts };
  }

  /** The mean of a figure that has this sum, and this sum of squares, over replicates. */
  mean(sum: number, squares: number): Mean {
    return meanOf(sum, squares, this.replicates);
  }

  /** The mean loss less the exact one: 0 but for sampling error. */
  get meanDeviation(): Mean {
    return this.mean(this.#sums.deviations[0], this.#sums.deviations[1]);
  }

  get variance(): Mean {
    return this.mean(this.#sums.squares[0], this.#sums.squares[1]);
  }

  #reserve(more: number): void {
    if ((this.#used + more) * BinField.all <= this.#bins.length) return;
    const larger = new Float64Array(2 * (this.#used + more) * BinField.all);
    larger.set(this.#bins.subarray(0, this.#used * BinField.all));
    this.#bins = larger;
  }

  #addBin(key: number, from: Float64Array, start: number): void {
    const bins = this.#bins;
    if (this.#places[key] === 0) {
      bins[this.#used * BinField.all + BinField.lowest] = Infinity;
      bins[this.#used * BinField.all + BinField.highest] = -Infinity;
      this.#places[key] = ++this.#used;
      if (key > this.#highestKey) this.#highestKey = key;
    }
    const at = (this.#places[key] - 1) * BinField.all;
    bins[at + BinField.count] += from[start + BinField.count];
    bins[at + BinField.lowest] = Math.min(bins[at + BinField.lowest], from[start + BinField.lowest]);
    bins[at + BinField.highest] = Math.max(bins[at + BinField.highest], from[start + BinField.highest]);
    for (let field: number = BinField.weight; field < BinField.all; field++)
      bins[at + field] += from[start + field];
  }
}
