import { knownColumn } from "./columns.js";
import { atPath, Faults } from "./faults.js";
import { ignored } from "./ignored.js";
import { checkedPortfolio, type Portfolio } from "./portfolio.js";
import { inheritedKeys } from "./properties.js";
import type { Cells, Table } from "./table.js";
import type { Warning } from "./warning.js";
import { fold, show } from "./wording.js";

export function portfolioFromRows(rows: readonly unknown[]): Portfolio {
  const { table, warnings } = tableOfRows(rows, ["portfolio"]);
  return atPath("portfolio", () => checkedPortfolio(table, warnings));
}

/** Copies objects into columns, so that later changes to them do not reach a running job. */
export function tableOfRows(
  rows: readonly unknown[],
  path?: string[],
): { table: Table; warnings: Warning[] } {
  const table: Table = { path, size: rows.length, columns: new Map() };
  const faults = new Faults(table);
  const stored = new Map<string, unknown[]>();
  const refuse = (row: number, value: unknown, wanted: string, key?: string) =>
    faults.add(
      row,
      () => `${key === undefined ? "the row" : show(key)} is ${show(value)}. Write ${wanted}.`,
      key,
    );
  const column = (key: string): unknown[] => {
    let values = stored.get(key);
    if (!values) {
      stored.set(key, (values = new Array<unknown>(rows.length)));
      table.columns.set(key, valueCells(values));
    }
    return values;
  };

  for (let row = 0; row < rows.length; row++) {
    const entry = rows[row];
    if (typeof entry !== "object" || entry === null || Array.isArray(entry)) {
      refuse(row, entry, "an object with ead, pd and lgd");
      continue;
    }
    for (const key of Object.keys(entry)) {
      const value = (entry as Record<string, unknown>)[key];
      if (isCell(value)) column(key)[row] = value;
      else refuse(row, value, "a finite number or text", key);
    }
  }
  faults.throwIfAny();
  const warnings = readHiddenCells(rows as Record<string, unknown>[], [...stored.keys()], column);
  return { table, warnings };
}

/**
 * Reads getters, and inherited or non-enumerable properties. A class has many that were never meant as cells, so one that
 * is no cell is not refused, and one that respells a column of `ownColumns` gives way to it.
 */
function readHiddenCells(
  rows: Record<string, unknown>[],
  ownColumns: string[],
  column: (key: string) => unknown[],
): Warning[] {
  const spellings = new Map(ownColumns.map((key) => [fold(key), key]));
  const inherited = new Map<object | null, string[]>();
  const unread = new Map<string, Warning>();
  rows.forEach((entry, row) => {
    const prototype = Object.getPrototypeOf(entry) as object | null;
    if (!inherited.has(prototype)) inherited.set(prototype, inheritedKeys(prototype));
    for (const key of hiddenKeys(entry, inherited.get(prototype)!)) {
      if ((spellings.get(fold(key)) ?? key) !== key) continue;
      const value = readOrFailure(entry, key);
      if (isCell(value)) {
        if (value !== undefined && value !== null) column(key)[row] = value;
      } else if (knownColumn(key) && !unread.has(key)) {
        const message = `The property ${show(key)} is not read where it gives no finite number or text, as in row ${row + 1}.`;
        unread.set(key, ignored(message));
      }
    }
  });
  return [...unread.values()];
}

function hiddenKeys(entry: object, inherited: string[]): string[] {
  const own = Object.getOwnPropertyNames(entry);
  return own.length === Object.keys(entry).length ? inherited : [...inherited, ...own];
}

/** A getter may throw, as one does for a relation that was not loaded. */
function readOrFailure(entry: Record<string, unknown>, key: string): unknown {
  try {
    return entry[key];
  } catch (cause) {
    return { cause };
  }
}

function isCell(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return value === null || value === undefined || typeof value === "string" || typeof value === "boolean";
}

function valueCells(values: unknown[]): Cells {
  const text = (row: number) => String(values[row] ?? "").trim();
  const number = (row: number) => {
    const value = values[row];
    if (typeof value === "number") return value;
    return text(row) === "" ? undefined : NaN;
  };
  return { text, number };
}
