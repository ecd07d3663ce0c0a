/** What a column holds, which decides how it is shown. A `share` of 0.12 is shown as 12%. */
export type ColumnKind = "text" | "amount" | "share" | "count" | "number";

export interface SheetColumn {
  heading: string;
  kind: ColumnKind;
}

/** `undefined` is an empty cell. A figure may bring a kind of its own, for a column of unlike figures. */
export type SheetCell = string | number | undefined | { value: number; kind: ColumnKind };

/** A table of results, described once for the terminal and for a workbook. */
export interface Sheet {
  /** Short enough for a workbook's tab. */
  name: string;
  columns: SheetColumn[];
  rows: Iterable<SheetCell[]>;
  /** Sentences to show under the table. */
  notes?: string[];
}
