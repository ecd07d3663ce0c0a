import type { CheckedJob } from "../job/check.js";
import { atPath, Faults, jobError } from "../job/faults.js";
import type { CheckedOptimize } from "../job/optimize-options.js";
import { contentsOf } from "../job/portfolio.js";
import { fold, show } from "../job/wording.js";
import type { Book, Grouping } from "../model/book.js";
import { dot } from "../model/dot.js";
import { groupRows } from "../model/grouping.js";
import { sum } from "../model/sum.js";
import { groupTotals } from "../model/totals.js";
import type { Holdings } from "./results.js";
import { indices, normalized } from "./vectors.js";

/** A book's size in each row. A row that is left out has no exposure and a count of 0. */
export interface Sizes {
  ead: Float64Array;
  count: Float64Array;
}

/** The parts of a book that are resized, each as a whole. A book is then a share of exposure for each. */
export class Segments {
  readonly grouping: Grouping;
  readonly size: number;
  /** The book as it stands. */
  readonly sizes: Sizes;
  readonly shares: Float64Array;
  /** Each row's share of its segment's exposure. In a segment that has none, obligors get equal amounts. */
  readonly mix: Float64Array;
  /** Each row's, if every row has one. */
  readonly returns?: Float64Array;
  readonly #exposures: Float64Array;

  constructor(
    readonly job: CheckedJob,
    readonly book: Book,
    readonly options: CheckedOptimize,
  ) {
    const { ids, group } = (this.grouping = atPath("optimize.by", () =>
      groupRows(job.portfolio, options.by),
    ));
    const { by } = this.grouping;
    // Each trial book is grouped afresh, and would fall into other segments.
    const amounts = job.model.exposure ? ["undrawn", "eadsd"] : [];
    if (by === "ead" || amounts.includes(fold(by)) || (by === "count" && options.scale === "count")) {
      const message = `The segments are by ${by}, which the search changes. Copy it to a column of another name, and optimise by that.`;
      throw jobError("invalid-job", "optimize.by", message);
    }
    const { exposure: ead, name } = book.rows;
    const count = Float64Array.from(name, (place) => book.names.count[place]);
    const exposures = groupTotals(book, this.grouping).exposure;
    if (sum(exposures) === 0) {
      throw jobError(
        "invalid-job",
        "portfolio",
        "The book has no exposure to share out. Give a row some ead.",
      );
    }
    this.size = ids.length;
    this.sizes = { ead, count };
    this.#exposures = exposures;
    this.shares = normalized(exposures);
    const counts = this.total(count);
    this.mix = count.map((obligors, row) =>
      exposures[group[row]] > 0
        ? (obligors * ead[row]) / exposures[group[row]]
        : obligors / counts[group[row]],
    );
    const returns = contentsOf(job.portfolio).numbers.return;
    if (returns && !returns.some(Number.isNaN)) this.returns = returns;
    if (options.scale === "count") this.#checkCountable();
  }

  /** Adds up a figure of rows by segment. */
  total(ofRows: Float64Array): Float64Array {
    const totals = new Float64Array(this.size);
    this.grouping.group.forEach((segment, row) => (totals[segment] += ofRows[row]));
    return totals;
  }

  /** The return of each row, or an error that says which rows have none. */
  requireReturns(): Float64Array {
    if (this.returns) return this.returns;
    const contents = contentsOf(this.job.portfolio);
    const wanted = "the expected return on a unit of exposure, such as 0.02 for 2%";
    const faults = new Faults(contents);
    contents.numbers.return?.forEach((value, row) => {
      if (Number.isNaN(value)) faults.add(row, () => `return is empty. Write ${wanted}.`);
    });
    faults.throwIfAny();
    throw jobError(
      "missing-column",
      "portfolio",
      `The portfolio has no column return. Add one with ${wanted}.`,
    );
  }

  /** A book with exactly these shares. Under `scale: "count"`, exposures make up for the rounding of counts. */
  withShares(shares: Float64Array): Sizes {
    const { ead, count } = this.sizes;
    if (this.options.scale === "exposure") {
      const whole = sum(this.#exposures);
      const { group } = this.grouping;
      return { count, ead: this.mix.map((part, row) => (whole * shares[group[row]] * part) / count[row]) };
    }
    const exact = this.#exactCounts(shares);
    const rounded = exact.map((obligors) => Math.max(1, Math.round(obligors)));
    return { count: rounded, ead: ead.map((amount, row) => (amount * exact[row]) / rounded[row]) };
  }

  /** The nearest book of whole obligors, each with its own exposure. The largest remainders are rounded up. */
  withWholeObligors(shares: Float64Array): Sizes {
    const { name } = this.book.rows;
    const exact = new Float64Array(this.book.names.count.length);
    this.#exactCounts(shares).forEach((obligors, row) => (exact[name[row]] = obligors));
    const whole = exact.map(Math.floor);
    indices(exact.length)
      .sort((a, b) => exact[b] - whole[b] - (exact[a] - whole[a]))
      .slice(0, sum(this.book.names.count) - sum(whole))
      .forEach((place) => whole[place]++);
    const count = Float64Array.from(name, (place) => whole[place]);
    return { count, ead: this.sizes.ead.map((amount, row) => (count[row] > 0 ? amount : 0)) };
  }

  holdings(sizes: Sizes): Holdings {
    const ofRows = rowExposures(sizes);
    const exposures = this.total(ofRows);
    const shares = normalized(exposures);
    const counts = this.options.scale === "count" ? this.#obligors(sizes.count) : undefined;
    return {
      ...(this.returns && { expectedReturn: dot(normalized(ofRows), this.returns) }),
      weights: this.grouping.ids.map((id, i) => ({
        id,
        share: shares[i],
        exposure: exposures[i],
        ...(counts && { count: counts[i] }),
      })),
    };
  }

  /** Of each segment, with an obligor of several rows counted once. */
  #obligors(count: Float64Array): Float64Array {
    const isSeen = new Uint8Array(this.book.names.count.length);
    const { name } = this.book.rows;
    return this.total(
      count.map((obligors, row) => (isSeen[name[row]] ? 0 : ((isSeen[name[row]] = 1), obligors))),
    );
  }

  #exactCounts(shares: Float64Array): Float64Array {
    const growth = shares.map((share, i) => share / this.#exposures[i]);
    const scale = sum(this.book.names.count) / dot(growth, this.#obligors(this.sizes.count));
    return this.sizes.count.map((obligors, row) => obligors * scale * growth[this.grouping.group[row]]);
  }

  #checkCountable(): void {
    const { ids, group } = this.grouping;
    const faults = new Faults(contentsOf(this.job.portfolio));
    const segmentOfName = new Int32Array(this.book.names.count.length).fill(-1);
    this.book.rows.name.forEach((name, row) => {
      if (segmentOfName[name] < 0) segmentOfName[name] = group[row];
      if (this.#exposures[group[row]] === 0) {
        faults.add(row, () => `ead is 0, so no count gives it a share. Write one obligor's exposure.`);
      } else if (segmentOfName[name] !== group[row]) {
        const other = show(ids[segmentOfName[name]]);
        faults.add(
          row,
          () =>
            `the obligor also has a row in the segment ${other}, and its rows must have one count. Optimise by "obligor", or scale "exposure".`,
        );
      }
    });
    faults.throwIfAny();
  }
}

export const rowExposures = ({ ead, count }: Sizes): Float64Array =>
  ead.map((amount, row) => amount * count[row]);
