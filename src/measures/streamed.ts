import type { Analysis, Contribution, Contributions } from "./analysis.js";

/**
 * An analysis whose contributions may still be in columns, and become rows only as they are read, which can be done any
 * number of times. A million rows take 400 MB as objects, so the command writes them without ever holding them.
 */
export interface StreamedAnalysis extends Omit<Analysis, "contributions" | "breakdowns"> {
  contributions?: StreamedContributions;
  breakdowns?: StreamedContributions[];
}

export type StreamedContributions = Omit<Contributions, "rows"> & { rows: StreamedRows };

/** With the rows' `ids`, if they can be had without making the rows. */
type StreamedRows = Iterable<Contribution> & { ids?: string[] };

/** The contributions by each of the job's groupings, however many it has. */
export const breakdownsOf = <Rows>(analysis: { contributions?: Rows; breakdowns?: Rows[] }): Rows[] =>
  analysis.breakdowns ?? (analysis.contributions ? [analysis.contributions] : []);

const ROWS_BETWEEN_PAUSES = 2048;

/** The rows that `rowAt` makes, anew on each pass. */
export function rowsOf(ids: string[], rowAt: (place: number) => Contribution): StreamedRows {
  return {
    ids,
    [Symbol.iterator]() {
      let place = 0;
      // A generator would take twice as long.
      return {
        next: () =>
          place < ids.length ? { value: rowAt(place++), done: false } : { value: undefined, done: true },
      };
    },
  };
}

export function mapRows(
  rows: Iterable<Contribution>,
  change: (row: Contribution, place: number) => Contribution,
): Iterable<Contribution> {
  return {
    *[Symbol.iterator]() {
      let place = 0;
      for (const row of rows) yield change(row, place++);
    },
  };
}

/** `pause` lets the event loop turn, which a page needs while a large book's rows are made. */
export async function withAllRows(analysis: StreamedAnalysis, pause: () => Promise<void>): Promise<Analysis> {
  // In place, since the first breakdown and `contributions` are one object.
  for (const contributions of breakdownsOf(analysis)) {
    const rows: Contribution[] = [];
    for (const row of contributions.rows) if (rows.push(row) % ROWS_BETWEEN_PAUSES === 0) await pause();
    contributions.rows = rows;
  }
  return analysis as Analysis;
}
