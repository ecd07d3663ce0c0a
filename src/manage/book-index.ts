// A book's rows by their labels. A portfolio never changes, so each index is made once, and goes when the portfolio does.
import { contentsOf, type Portfolio } from "../job/portfolio.js";
import { spelling } from "../job/wording.js";
import { groupRows } from "../model/grouping.js";

export interface BookIndex {
  /** The label of each group; under "id", of each row. */
  ids: readonly string[];
  rowsOf: Map<string, number[]>;
  /** Under "id": those that several rows have. */
  repeated: Set<string>;
}

const indices = new WeakMap<Portfolio, Map<string, BookIndex>>();
const spellings = new WeakMap<Portfolio, Map<string, Map<string, number[]>>>();

export function indexOf(book: Portfolio, column: string): BookIndex {
  if (!indices.has(book)) indices.set(book, new Map());
  const known = indices.get(book)!;
  if (known.has(column)) return known.get(column)!;
  const { by, ids, group } = groupRows(book, column);
  const rowsOf = new Map(ids.map((id) => [id, [] as number[]]));
  group.forEach((place, row) => rowsOf.get(ids[place])!.push(row));
  const repeated = new Set(by === "id" ? ids.flatMap((id) => /^(.*?) \(row \d+\)/s.exec(id)?.[1] ?? []) : []);
  known.set(column, { ids, rowsOf, repeated });
  return known.get(column)!;
}

export const labelOf = (book: Portfolio, column: string, row: number): string =>
  contentsOf(book).columns.get(column)?.text(row) ?? "";

/** The rows that have this label in a column, but for case and spaces. */
export function rowsSpeltLike(book: Portfolio, column: string, label: string): number[] {
  if (label === "") return [];
  if (!spellings.has(book)) spellings.set(book, new Map());
  const known = spellings.get(book)!;
  if (!known.has(column)) {
    const rowsOf = new Map<string, number[]>();
    for (let row = 0; row < book.size; row++) {
      const key = spelling(labelOf(book, column, row));
      if (key !== "" && !rowsOf.get(key)?.push(row)) rowsOf.set(key, [row]);
    }
    known.set(column, rowsOf);
  }
  return known.get(column)!.get(spelling(label)) ?? [];
}

export const rowsOfObligor = (book: Portfolio, obligor: string): number[] =>
  rowsSpeltLike(book, "obligor", obligor).filter((row) => labelOf(book, "obligor", row) === obligor);

/** The row, and the others of its obligor. */
export function obligorRows(book: Portfolio, row: number): number[] {
  const obligor = labelOf(book, "obligor", row);
  return obligor === "" ? [row] : rowsOfObligor(book, obligor);
}
