import { sameName } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import { Faults } from "../job/faults.js";
import { describeCell } from "../job/portfolio.js";
import type { Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { fold, show, suggest } from "../job/wording.js";
import { openTable, type OpenTable } from "./open.js";
import { checkOptions, type ReadOptions } from "./options.js";
import { openSource, type FileContents } from "./source.js";

/** A table whose columns have no fixed meaning, such as a history. They are found whatever their case and spacing. */
export interface DataTable {
  /** The number of rows. */
  readonly size: number;
  readonly columns: readonly string[];
  /** How the file, and the columns asked for so far, were read. */
  readonly warnings: readonly Warning[];
  texts(column: string): string[];
  /** `null` for an empty cell. Any other that is no number is refused. */
  numbers(column: string): (number | null)[];
}

/** Reads any table as `readPortfolio` reads a book. */
export async function readTable(contents: FileContents, options?: ReadOptions): Promise<DataTable> {
  const checked = checkOptions(options);
  return dataTableOf(await openTable(await openSource(contents), checked, "table"));
}

export function dataTableOf({ table, warnings }: OpenTable): DataTable {
  const columns = [...table.columns.keys()];
  const find = (wanted: string) => {
    const found = columns.includes(wanted)
      ? [wanted]
      : columns.filter((name) => fold(name) === fold(String(wanted)));
    if (found.length === 1) return found[0];
    if (found.length > 1) throw sameName(found[0], found[1]);
    throw new CreditTailError(
      "missing-column",
      `The table has no column ${show(wanted)}. ${suggest(String(wanted), columns)}`,
    );
  };
  return {
    size: table.size,
    columns,
    get warnings() {
      return warnings();
    },
    texts(column) {
      const cells = table.columns.get(find(column))!;
      return Array.from({ length: table.size }, (_, row) => cells.text(row));
    },
    numbers: (column) => numberColumns(table, [find(column)])[0],
  };
}

/** Refuses the bad cells of all the columns at once. */
export function numberColumns(table: Table, names: string[]): (number | null)[][] {
  const faults = new Faults(table);
  const columns = names.map((name) => {
    const cells = table.columns.get(name)!;
    return Array.from({ length: table.size }, (_, row) => {
      const value = cells.number(row) ?? null;
      if (Number.isNaN(value)) faults.add(row, () => describeCell(name, cells, row, "a number"), name);
      return value;
    });
  });
  faults.throwIfAny();
  return columns;
}
