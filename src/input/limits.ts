import { CreditTailError } from "../job/errors.js";

/** docs/reference/files.md states these. Reading stops as soon as one is passed. */
export const LIMITS = {
  rows: 10_000_000,
  /** As many as a spreadsheet has. */
  columns: 16_384,
  cells: 200_000_000,
  rowCharacters: 4_000_000,
  /** Of text, after unpacking. */
  bytes: 1_000_000_000,
  workbookBytes: 400_000_000,
  unpackedWorkbookBytes: 1_000_000_000,
  /** For a workbook that unpacks to over `USUAL_PACKING` times its size. */
  denseWorkbookBytes: 400_000_000,
  workbookCells: 50_000_000,
  parquetBytes: 400_000_000,
  parquetCells: 50_000_000,
  /** It is held whole, and so stays below the longest string of every engine. */
  jsonBytes: 400_000_000,
  jsonDepth: 64,
};

/** Sheets of real data pack to a tenth or so. */
export const USUAL_PACKING = 100;

const UNITS: Record<keyof typeof LIMITS, string> = {
  rows: "rows",
  columns: "columns",
  cells: "cells",
  rowCharacters: "characters in one row",
  bytes: "bytes, unpacked",
  workbookBytes: "bytes of workbook",
  unpackedWorkbookBytes: "bytes of workbook, unpacked",
  denseWorkbookBytes: "bytes of workbook, unpacked",
  workbookCells: "cells in a sheet",
  parquetBytes: "bytes of Parquet",
  parquetCells: "cells",
  jsonBytes: "bytes of JSON",
  jsonDepth: "levels of brackets",
};

const SMALLER = "Remove columns, or pool like rows with count.";

export function checkLimit(limit: keyof typeof LIMITS, size: number, remedy = SMALLER): void {
  if (size <= LIMITS[limit]) return;
  const message = `The file has more than ${LIMITS[limit].toLocaleString("en-US")} ${UNITS[limit]}. ${remedy}`;
  throw new CreditTailError("file-too-large", message);
}
