import type { Summary } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";

/** The cells under a header, before any is taken for a number: what the reader of a format makes. */
export interface Grid {
  /** "" where a column has none. */
  headers: string[];
  columns: RawColumn[];
  /** The line on which each row starts. */
  lines: Uint32Array;
  /** Lines that are neither header, data nor empty. */
  skipped: Skipped[];
  /** In a file with commas between cells, a point is decimal unless some number shows otherwise. */
  favoursPoint: boolean;
  /** In order, at least the rows in which a cell has a match for this global pattern. */
  rowsWith(pattern: RegExp): number[];
}

export interface RawColumn {
  /** Without outer spaces. */
  text(row: number): string;
  /** The values, if all cells are empty or bare numbers that can be read with this decimal mark. */
  bare?(mark: "." | ","): Summary | undefined;
  /** A workbook's number, which no locale has touched. */
  stored?(row: number): { value: number; isPercent: boolean } | undefined;
}

/** Stands for an empty cell among a column's values, which are otherwise finite or NaN. */
export const EMPTY = Infinity;

export interface Skipped {
  line: number;
  kind: "title" | "row of units" | "total" | "note";
  text: string;
}

export const skippedAs = (kind: Skipped["kind"], line: number, cells: string[]): Skipped => ({
  line,
  kind,
  text: cells.filter(Boolean).join(" "),
});

export const cellsOf = ({ columns }: Grid, row: number) => columns.map((column) => column.text(row));

/** One spelling for text that looks the same. */
export const tidy = (text: string) =>
  text
    .normalize()
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/[\xa0\u202f]/g, " ")
    .trim();

export function withoutRows(grid: Grid, dropped: ReadonlySet<number>): Grid {
  if (dropped.size === 0) return grid;
  const kept = grid.lines.map((_, row) => row).filter((row) => !dropped.has(row));
  const columns = grid.columns.map((column): RawColumn => ({
    text: (row) => column.text(kept[row]),
    stored: column.stored && ((row) => column.stored!(kept[row])),
  }));
  const rowsWith = (pattern: RegExp) => {
    const found = new Set(grid.rowsWith(pattern));
    return found.size === 0 ? [] : [...kept.keys()].filter((row) => found.has(kept[row]));
  };
  return { ...grid, columns, lines: kept.map((row) => grid.lines[row]), rowsWith };
}

const MOST_SHOWN = 10;

export function skippedWarnings(skipped: Skipped[]): Warning[] {
  if (skipped.length === 0) return [];
  const shown = [...skipped].sort((a, b) => a.line - b.line).slice(0, MOST_SHOWN);
  const list = shown.map(({ line, kind, text }) => `line ${line} as a ${kind} (${show(text)})`).join(", ");
  const more = skipped.length - shown.length;
  return [{ code: "rows-left-out", message: `Skipped ${list}${more > 0 ? ` and ${more} more` : ""}.` }];
}
