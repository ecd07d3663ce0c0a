// Finds the header among a file's first rows, for any format.
import { CreditTailError } from "../job/errors.js";
import { placedError } from "../job/faults.js";
import type { Warning } from "../job/warning.js";
import { isFigure } from "./figure.js";
import { skippedAs, type Skipped } from "./grid.js";
import { isHeaderless } from "./headerless.js";
import { parseUnit, splitHeader } from "./headers.js";
import type { ReadOptions, Unit } from "./options.js";

/** A row that is not empty. */
export interface HeadRow {
  line: number;
  cells: string[];
  /** One of its cells is merged with the one above. */
  isMerged?: boolean;
}

/** What the caller expects a file to hold. */
export interface Subject {
  kind: "book" | "matrix" | "table";
  /** How many of the columns that it looks for these cells name. */
  recognise(cells: string[]): number;
  /** Given by a preview, which shows rows of the wrong width too. It takes the names of a workbook's sheets. */
  preview?: { sheets: string[] };
}

/** All that stands above the data. */
export interface Head {
  headers: string[];
  units: (Unit | undefined)[];
  /** None if the columns go by number. */
  headerLine?: number;
  titles: Skipped[];
  /** In rows that are not empty. */
  size: number;
}

/** A row that names so many columns is the header, whatever follows. */
export const SURE = 3;
const HEAD_ROWS = 50;

export const headRows = ({ headerLine = 0 }: ReadOptions) => HEAD_ROWS + headerLine;

const filled = ({ cells }: HeadRow) => cells.filter(Boolean).length;

/** The place among `rows` of the header, or of the first data if there is none, or -1; and how many columns it is known to name. */
export function findHeader(rows: HeadRow[], { headerLine, header }: ReadOptions, { recognise }: Subject) {
  if (headerLine !== undefined) {
    const place = rows.findIndex(({ line }) => line === headerLine);
    return { place, known: place < 0 ? -1 : recognise(rows[place].cells) };
  }
  const scores = rows.map(({ cells }) => (header === false ? 0 : Math.min(SURE, recognise(cells))));
  const known = Math.max(0, ...scores);
  if (known > 1) return { place: scores.indexOf(known), known };
  // Titles and notes fill fewer cells than the rows of a table do.
  const isSentence = (row: HeadRow) => filled(row) === 1 && /\p{L} \S/u.test(row.cells.join(""));
  const counts = (rows.every(isSentence) ? rows : rows.filter((row) => !isSentence(row))).map(filled);
  const usual = counts.sort((a, b) => a - b)[counts.length >> 1];
  const place = rows.findIndex(
    (row) => filled(row) > usual / 2 || (header === false && filled(row) > 1 && row.cells.some(isFigure)),
  );
  return { place, known: scores[place] ?? 0 };
}

/** `place` is from `findHeader`. */
export function readHead(
  rows: HeadRow[],
  place: number,
  options: ReadOptions,
  subject: Subject,
  warnings: Warning[],
): Head {
  if (options.headerLine !== undefined && (place < 0 || options.header === false))
    throw new CreditTailError(
      "invalid-option",
      place < 0
        ? `Line ${options.headerLine} is empty, so it is not the header. Correct --header-line.`
        : "--header-line and --no-header contradict each other. Remove one.",
    );
  if (place < 0) return { headers: [], units: [], titles: [], size: 0 };
  const hasHeader =
    options.header ??
    (options.headerLine !== undefined || !isHeaderless(rows.slice(place), subject, warnings));
  if (!hasHeader) {
    const headers = rows[place].cells.map((_, index) => String(index + 1));
    return { headers, units: [], titles: rows.slice(0, place).map(asTitle), size: place };
  }

  let [top, bottom, { cells: headers }] = [place, place, rows[place]];
  while (top > 0 && isOneHeader(rows[top - 1], { ...rows[top], cells: headers }, subject))
    headers = stacked(rows[--top].cells, headers, subject);
  while (
    bottom + 1 < rows.length &&
    isOneHeader({ ...rows[bottom], cells: headers }, rows[bottom + 1], subject)
  )
    headers = stacked(headers, rows[++bottom].cells, subject);
  const above = rows.slice(0, top);
  if (options.headerLine === undefined) refuseData(above, rows[place]);
  const unitsRow = above.findLast(isUnitsRow);
  return {
    headers,
    units: unitsRow?.cells.map((cell) => parseUnit(cell)?.unit) ?? [],
    headerLine: rows[place].line,
    titles: above.map((row) =>
      row === unitsRow ? skippedAs("row of units", row.line, row.cells) : asTitle(row),
    ),
    size: bottom + 1,
  };
}

const asTitle = ({ line, cells }: HeadRow) => skippedAs("title", line, cells);

/** Its first cell may be a caption. A unit that stands alone there is a title, about no column in particular. */
function isUnitsRow({ cells: [first, ...others] }: HeadRow): boolean {
  const units = others.filter((cell) => parseUnit(cell)?.unit);
  // "PD in,%" and "Confidence,99.9,%" are keys with their values.
  const isPair = first !== "" && !parseUnit(first) && others[0] !== "" && others.filter(Boolean).length === 1;
  return units.length > 0 && !isPair && !others.some((cell) => isFigure(cell) && !parseUnit(cell));
}

/** Two rows are one header if cells are merged across them, or if together they name more columns than either does. */
function isOneHeader(upper: HeadRow, lower: HeadRow, subject: Subject): boolean {
  if (lower.isMerged) return true;
  const { recognise } = subject;
  if (lower.line > upper.line + 1 || filled(upper) < 2 || [...upper.cells, ...lower.cells].some(isFigure))
    return false;
  const together = recognise(stacked(upper.cells, lower.cells, subject));
  return together > Math.max(recognise(upper.cells), recognise(lower.cells)) && leavesGap(upper, lower);
}

/** As a merged cell does when its sheet is saved as text. */
const leavesGap = (upper: HeadRow, lower: HeadRow) =>
  upper.cells.some((cell, index) => (cell === "") !== (lower.cells[index] === ""));

/** An upper cell also spans the empty ones to its right. It joins a lower one only where that does not do as a name. */
function stacked(upper: string[], lower: string[], { recognise }: Subject): string[] {
  const counts = new Map<string, number>();
  for (const cell of lower) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  let group = "";
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, index) => {
    const [over = "", own = ""] = [upper[index], lower[index]];
    group = own === "" ? "" : over || group;
    if (own === "" || group === "" || own === group) return own || over;
    if (parseUnit(own)) return `${group} (${own.replace(/[()[\]]/g, "")})`;
    const both = `${group} ${own}`;
    if (counts.get(own)! > 1 || recognise([both]) > recognise([own])) return both;
    const unit = parseUnit(group)?.unit ?? splitHeader(group).unit;
    return unit && !splitHeader(own).unit ? `${own} (${unit.replace("-", " ")})` : own;
  });
}

function refuseData(titles: HeadRow[], header: HeadRow): void {
  const data = titles.find(
    (row) =>
      filled(row) > filled(header) / 2 &&
      row.cells.filter((cell) => /^[\d.,' %-]*\d[ %]*$/.test(cell)).length > 1,
  );
  if (!data) return;
  const { line } = header;
  const message = `Line ${line} looks like the header, but line ${data.line} above it looks like data. Put the header first, or skip all above it with --header-line ${line}.`;
  throw placedError("ambiguous-format", [{ line: data.line, message }]);
}
