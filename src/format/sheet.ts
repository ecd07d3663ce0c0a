// A result's tables, described once for the terminal and for a workbook.
import type { Interval } from "../measures/analysis.js";

/** What a column holds, which decides how it is shown. A `share` of 0.12 is shown as 12%, and a `rate` to a basis point. */
export type ColumnKind = "text" | "amount" | "share" | "rate" | "count" | "number";

export type SheetColumn = [heading: string, kind: ColumnKind];

export interface FigureCell {
  value: number;
  /** It is shown in columns of its own, beside the figure's. */
  interval?: Interval;
  /** For a column of unlike figures. */
  kind?: ColumnKind;
}

/** `undefined` is an empty cell. A column with nothing in it is left out. */
export type SheetCell = string | number | undefined | FigureCell;

export interface Sheet {
  /** For a workbook's tab, which shows 31 characters. */
  name: string;
  /** Default: the name. */
  title?: string;
  columns: SheetColumn[];
  /** The terminal shows only the first, so a long table puts first those that matter most. */
  rows: Iterable<SheetCell[]>;
  /** A last row, which is always shown. */
  total?: SheetCell[];
  /** An amount that the terminal's unit and decimals should suit. Default: the median one. */
  typicalAmount?: number;
  /** Sentences to show under the table. */
  notes?: string[];
  /** Left out on the terminal. */
  isDetail?: boolean;
}

type WithFigure<Key extends string> = { [Own in Key]?: number } & { [Own in `${Key}Interval`]?: Interval };

/** A figure `x` of a result, with its `xInterval`. */
export function figureCell<Key extends string>(
  record: WithFigure<NoInfer<Key>> | undefined,
  key: Key,
  kind?: ColumnKind,
): FigureCell | undefined {
  const figures = (record ?? {}) as Record<string, unknown>;
  const [value, interval] = [figures[key] as number | undefined, figures[`${key}Interval`] as Interval];
  return value === undefined ? undefined : { value, interval, kind };
}

export const asFigure = (cell: SheetCell): FigureCell | undefined =>
  typeof cell === "number" ? { value: cell } : typeof cell === "object" ? cell : undefined;

/** The median size of the amounts in these rows that are not 0. */
export function medianAmount(columns: SheetColumn[], rows: SheetCell[][]): number {
  const sizes = rows.flatMap((row) =>
    row.flatMap((cell, column) => {
      const figure = asFigure(cell);
      return figure?.value && (figure.kind ?? columns[column][1]) === "amount"
        ? [Math.abs(figure.value)]
        : [];
    }),
  );
  return sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 0;
}
