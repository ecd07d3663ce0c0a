import { Faults } from "./faults.js";
import { createPortfolio, type Portfolio } from "./portfolio.js";
import type { Cells, Table } from "./table.js";
import { show } from "./wording.js";

/** Copies plain objects into columns, so that later changes to them do not reach a running job. */
export function portfolioFromRows(rows: readonly unknown[]): Portfolio {
  const table: Table = { size: rows.length, columns: new Map() };
  const faults = new Faults(table);
  const stored = new Map<string, unknown[]>();
  const refuse = (row: number, value: unknown, wanted: string, key?: string) =>
    faults.add(
      row,
      () => `${key === undefined ? "the row" : show(key)} is ${show(value)}. Write ${wanted}.`,
      key,
    );

  for (let row = 0; row < rows.length; row++) {
    const entry = rows[row];
    if (typeof entry !== "object" || entry === null || Array.isArray(entry)) {
      refuse(row, entry, "an object with ead, pd and lgd");
      continue;
    }
    for (const key of Object.keys(entry)) {
      let values = stored.get(key);
      if (!values) {
        stored.set(key, (values = new Array<unknown>(rows.length)));
        table.columns.set(key, valueCells(values));
      }
      const value = (entry as Record<string, unknown>)[key];
      if (isCell(value)) values[row] = value;
      else refuse(row, value, "a finite number or text", key);
    }
  }
  faults.throwIfAny();
  return createPortfolio(table);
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
