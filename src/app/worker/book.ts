// The book that the worker holds, with its cells by column.
import type { DataTable, FilePreview, Portfolio, Row } from "../../index.js";
import type { BookFacts, Grouping } from "../protocol.js";
import { isSegmentName, ratingKey } from "../words/meanings.js";

/** A column with more values is no list of segments. */
const MOST_SEGMENTS = 1000;
const TEXT_COLUMNS = ["id", "obligor", "factor", "rating"];

/** The group of each row, with groups numbered as contributions list them: in order of first appearance. */
export interface Groups {
  ofRow: Int32Array;
  rows: number[][];
}

let lastToken = 0;

export class Book {
  readonly facts: BookFacts;
  readonly #table: DataTable;
  readonly #texts = new Map<string, string[]>();
  readonly #numbers = new Map<string, (number | null)[] | undefined>();
  readonly #groups = new Map<string, Groups>();

  constructor(
    readonly portfolio: Portfolio,
    readonly preview: FilePreview,
  ) {
    this.#table = preview.table!;
    this.facts = {
      token: ++lastToken,
      size: portfolio.size,
      columns: portfolio.columns,
      groupings: this.#groupings(),
      borrowers: this.has("obligor") ? "obligor" : "id",
      factors: [...new Set(this.texts("factor"))].filter(Boolean),
      ratings: this.#ratingsWithoutPd(),
      warnings: portfolio.warnings
        .filter(({ code }) => code !== "column-renamed")
        .map(({ message }) => message),
    };
  }

  has(column: string): boolean {
    return this.#table.columns.includes(column);
  }

  /** None if the book has no such column. */
  texts(column: string): string[] {
    if (!this.#texts.has(column)) this.#texts.set(column, this.has(column) ? this.#table.texts(column) : []);
    return this.#texts.get(column)!;
  }

  /** Nothing if the cell is empty, or if the column is missing or holds text. */
  number(column: string, row: number): number | undefined {
    if (!this.#numbers.has(column)) this.#numbers.set(column, numbersOf(this.#table, column));
    return this.#numbers.get(column)?.[row] ?? undefined;
  }

  /** A row as a job's list would have it, free of the file's units and decimal mark. */
  row(row: number): Row {
    const cells = this.#table.columns.flatMap((column) => {
      const text = this.texts(column)[row];
      // A code such as 007 must keep its zeros.
      const isText = TEXT_COLUMNS.includes(column) || (isSegmentName(column) && /^0\d/.test(text));
      return text === "" ? [] : [[column, isText ? text : (this.number(column, row) ?? text)]];
    });
    return Object.fromEntries(cells);
  }

  /** Under "id" each row stands alone, and under "obligor" each that names none. */
  groups(column: string): Groups {
    if (this.#groups.has(column)) return this.#groups.get(column)!;
    const labels = column === "id" ? [] : this.texts(column);
    const places = new Map<string | number, number>();
    const rows: number[][] = [];
    const ofRow = new Int32Array(this.portfolio.size).map((_, row) => {
      const label = column === "obligor" ? labels[row] || row : (labels[row] ?? row);
      if (!places.has(label)) places.set(label, rows.push([]) - 1);
      rows[places.get(label)!].push(row);
      return places.get(label)!;
    });
    this.#groups.set(column, { ofRow, rows });
    return { ofRow, rows };
  }

  #groupings(): Grouping[] {
    const titleOf = (column: string) =>
      this.preview.columns.find(({ name }) => name === column)?.header || column;
    const found = this.#table.columns.filter(isSegmentName).flatMap((column) => {
      const title = titleOf(column);
      // A column that was given a meaning is also there under its header.
      if (title !== column && this.has(title)) return [];
      const named = this.preview.columns.find(({ header }) => header === column)?.name ?? column;
      const size = isSegmentName(named) ? new Set(this.#table.texts(column)).size : Infinity;
      return size <= MOST_SEGMENTS ? [{ column, title, namesRows: size === this.portfolio.size }] : [];
    });
    // The first is the usual one.
    return found.sort((a, b) => Number(a.namesRows) - Number(b.namesRows));
  }

  #ratingsWithoutPd(): BookFacts["ratings"] {
    const found = new Map<string, BookFacts["ratings"][number]>();
    this.texts("rating").forEach((rating, row) => {
      if (rating === "" || this.number("pd", row) !== undefined) return;
      const key = ratingKey(rating);
      if (!found.has(key)) found.set(key, { rating, rows: 0 });
      found.get(key)!.rows++;
    });
    return [...found.values()];
  }
}

/** Nothing if there is no such column, or some cell of it is no number. */
export function numbersOf(table: DataTable | undefined, column: string): (number | null)[] | undefined {
  try {
    return table?.columns.includes(column) ? table.numbers(column) : undefined;
  } catch {
    return undefined;
  }
}
