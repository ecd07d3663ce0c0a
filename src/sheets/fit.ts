// The results of `calibrate` have many shapes, so their sheets follow the shape.
import type { Sheet, SheetCell } from "../format/sheet.js";
import { isRecord } from "../job/schema-parts.js";
import { headingOf } from "./assumptions.js";

/** A sheet for each list of records or matrix in the fit, and a first one for all else. */
export function fitSheets(fit: object): Sheet[] {
  const tables: Sheet[] = [];
  const onTable = (name: string, items: unknown[]) => {
    const rows = items.map((item) => new Map(leaves(item, "")));
    const keys = [...new Set(rows.flatMap((row) => [...row.keys()]))];
    const isText = (key: string) => rows.some((row) => typeof row.get(key) === "string");
    tables.push({
      name,
      columns: keys.map((key) => [key, isText(key) ? "text" : "number"]),
      rows: rows.map((row) => keys.map((key) => row.get(key))),
    });
  };
  const figures = [...leaves({ ...fit, formatVersion: undefined, warnings: undefined }, "", onTable)];
  const columns: Sheet["columns"] = [
    ["Figure", "text"],
    ["Value", "number"],
  ];
  return [...(figures.length > 0 ? [{ name: "Fit", columns, rows: figures }] : []), ...tables];
}

function* leaves(
  value: unknown,
  path: string,
  onTable?: (path: string, items: unknown[]) => void,
): Generator<[path: string, cell: SheetCell]> {
  const within = (part: string) => (path ? `${path}, ${part}` : part);
  if (Array.isArray(value) && onTable && typeof value[0] === "object") onTable(path, value);
  else if (Array.isArray(value))
    for (const [place, item] of value.entries()) yield* leaves(item, within(String(place + 1)), onTable);
  else if (isRecord(value))
    for (const [key, item] of Object.entries(value))
      yield* leaves(item, within(/^[a-z]+([A-Z][a-z]+)*$/.test(key) ? headingOf(key) : key), onTable);
  else if (value !== undefined && value !== null)
    yield [path, typeof value === "number" ? value : String(value)];
}
