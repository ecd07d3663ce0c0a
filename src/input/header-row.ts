// Finds the header among a file's first rows, for any format.
import { CreditTailError } from "../job/errors.js";
import { placedError } from "../job/faults.js";
import { skippedAs, type Skipped } from "./grid.js";
import type { ReadOptions } from "./options.js";

/** A row that is not empty. */
export interface HeadRow {
  line: number;
  cells: string[];
}

/** How many of the columns that the caller looks for these cells name. */
export type Recognise = (cells: string[]) => number;

/** A row that names so many columns is the header, whatever follows. */
export const SURE = 3;
const HEAD_ROWS = 50;

export const headRows = ({ headerLine = 0 }: ReadOptions) => HEAD_ROWS + headerLine;

const filled = ({ cells }: HeadRow) => cells.filter(Boolean).length;

/** The header's place among `rows`, or -1, and how many columns it is known to name. */
export function findHeader(rows: HeadRow[], { headerLine }: ReadOptions, recognise?: Recognise) {
  if (headerLine !== undefined) {
    const place = rows.findIndex(({ line }) => line === headerLine);
    return { place, known: place < 0 ? -1 : (recognise?.(rows[place].cells) ?? 0) };
  }
  const scores = rows.map(({ cells }) => Math.min(SURE, recognise?.(cells) ?? 0));
  const known = Math.max(0, ...scores);
  if (known > 1) return { place: scores.indexOf(known), known };
  // Titles fill fewer cells than the rows of a table do.
  const usual = rows.map(filled).sort((a, b) => a - b)[rows.length >> 1];
  const place = rows.findIndex((row) => filled(row) > usual / 2);
  return { place, known: scores[place] ?? 0 };
}

/** The rows above the header, unless one of them may be data. */
export function titlesAbove(rows: HeadRow[], place: number, { headerLine }: ReadOptions): Skipped[] {
  if (place < 0 && headerLine !== undefined)
    throw new CreditTailError(
      "invalid-option",
      `Line ${headerLine} is empty, so it is not the header. Correct --header-line.`,
    );
  const titles = rows.slice(0, Math.max(0, place));
  const isData = (row: HeadRow) =>
    filled(row) > filled(rows[place]) / 2 &&
    row.cells.filter((cell) => /^[\d.,' %-]*\d[ %]*$/.test(cell)).length > 1;
  const data = headerLine === undefined ? titles.find(isData) : undefined;
  if (data) {
    const { line } = rows[place];
    const message = `Line ${line} looks like the header, but line ${data.line} above it looks like data. Put the header first, or skip all above it with --header-line ${line}.`;
    throw placedError("ambiguous-format", [{ line: data.line, message }]);
  }
  return titles.map(({ line, cells }) => skippedAs("title", line, cells));
}
