// Several groupings come from one run on their common refinement, whose groups are called cells. Each replicate of that run
// is added up into every grouping before any error is worked out, since the errors of cells are not independent.
import type { Book, Grouping } from "../model/book.js";
import { commonRefinement } from "../model/grouping.js";
import { sum } from "../model/sum.js";
import { groupTotals, type Totals } from "../model/totals.js";

/** The groups that a method tells apart. */
export interface Groups extends Grouping {
  totals: Totals<Float64Array>;
  /** The groupings of a job that lists them. These groups are then their cells. */
  breakdowns?: Breakdown[];
  /** The linear map of `reported`, unless it is the identity. */
  report?(figures: Float64Array): Float64Array;
}

export interface Breakdown extends Groups {
  /** For each cell, its place in `ids`. */
  ofCell: Int32Array;
}

/** They are worked out when first read. For a deterministic method that is after its run, whose memory is then free. */
export function withTotals(book: Book, grouping: Grouping): Groups {
  let totals: Groups["totals"] | undefined;
  return {
    ...grouping,
    get totals() {
      return (totals ??= groupTotals(book, grouping));
    },
  };
}

export function cellsOf(book: Book, groupings: Grouping[]): Groups {
  const { cells, ofCell } = commonRefinement(groupings);
  const breakdowns = groupings.map((grouping, i) =>
    Object.assign(withTotals(book, grouping), { ofCell: ofCell[i] }),
  );
  const report = (figures: Float64Array): Float64Array => {
    const sums = new Float64Array(sum(breakdowns.map(({ ids }) => ids.length)));
    let start = 0;
    for (const { ids, ofCell } of breakdowns) {
      for (let cell = 0; cell < ofCell.length; cell++) sums[start + ofCell[cell]] += figures[cell];
      start += ids.length;
    }
    return sums;
  };
  return Object.assign(withTotals(book, cells), { breakdowns, report });
}

/** The groupings that the result shows, in the job's order. */
export const groupingsOf = (groups: Groups): Groups[] => groups.breakdowns ?? [groups];

/** From a figure for each of `groups`, one for each row of the result: the rows of all its groupings, end to end. */
export const reported = (groups: Groups, figures: Float64Array): Float64Array =>
  groups.report?.(figures) ?? figures;

export const reportedSize = (groups: Groups): number => sum(groupingsOf(groups).map(({ ids }) => ids.length));
