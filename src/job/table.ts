import type { ErrorPlace } from "./errors.js";
import { show } from "./wording.js";

/** A column, however it is stored. Labels stay in their source until they are asked for. */
export interface Cells {
  /** Without outer spaces; "" for an empty cell. */
  text(row: number): string;
  /** A finite number; `undefined` for an empty cell, and NaN for anything else. */
  number(row: number): number | undefined;
  /** For a file's column: its header, and the unit of its bare numbers, such as "percent". */
  heading?: { header?: string; unit?: string };
  /** The cells as their file has them, for messages, where these hold only the numbers. */
  original?: Cells;
  /** Why a cell that looks like a number will not do, and the remedy: a sentence that follows its text. */
  objection?(row: number): string | undefined;
  /** For a column that is only numbers: all of them, with NaN for an empty cell. */
  values?: Float64Array;
  /** For a reader that has all the numbers at hand: they can then be checked without a loop, and kept without a copy. */
  summary?(): Summary | undefined;
}

/** A column's numbers. An empty cell is Infinity, which passes no check. */
export interface Summary {
  values: Float64Array;
  least: number;
  most: number;
  sum: number;
}

/** Rows and columns that have not been given a meaning yet: what a reader of any format makes. */
export interface Table {
  size: number;
  columns: Map<string, Cells>;
  /** The keys that lead to its rows, once it is part of a job. A book of other rows than the job's gives `undefined`. */
  path?: readonly string[];
  /** The line of its file on which each row starts. */
  lines?: Uint32Array;
  /** What messages call a line, if not that. */
  lineWord?: string;
  /** Where in its file each column came from. */
  origins?: Map<string, { header: string; column: number }>;
}

export function placeOf(
  { path, lines, origins }: Table,
  row: number,
  message: string,
  columnName?: string,
): ErrorPlace {
  const origin = columnName === undefined ? undefined : origins?.get(columnName);
  return {
    ...(path && { path: [...path, row, ...(columnName === undefined ? [] : [columnName])] }),
    ...(lines && { line: lines[row] }),
    ...(origin && { column: origin.column }),
    row: row + 1,
    ...(columnName !== undefined && { columnName }),
    message,
  };
}

/** Where a message finds a row: `line 3 (id "acme")` in a file, `row 2 (id "acme")` in a list. */
export function locate({ columns, lines, lineWord = "line" }: Table, row: number): string {
  const id = columns.get("id")?.text(row);
  return (lines ? `${lineWord} ${lines[row]}` : `row ${row + 1}`) + (id ? ` (id ${show(id)})` : "");
}
