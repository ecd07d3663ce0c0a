import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { finder, show, showAll } from "../job/wording.js";
import { tidy, type Grid, type RawColumn } from "./grid.js";
import { findHeader, headRows, titlesAbove, type Recognise } from "./header-row.js";
import { checkLimit } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { unreadable } from "./source.js";
import type { WorkbookCell, WorkbookSheet } from "./workbook.js";

const AS_CSV = "Save the sheet as CSV.";

const textOf = (cell: WorkbookCell | undefined) =>
  typeof cell === "string" ? tidy(cell) : (cell?.text ?? "");

export async function readXlsx(
  bytes: Uint8Array,
  options: ReadOptions,
  warnings: Warning[],
  recognise?: Recognise,
): Promise<Grid> {
  const { readWorkbook } = await import("./workbook.js");
  const sheets = await readWorkbook(bytes, {
    bytes: (size) => checkLimit("workbookBytes", size, AS_CSV),
    cells: (size) => checkLimit("workbookCells", size, AS_CSV),
  }).catch((error: unknown) => {
    if (error instanceof CreditTailError) throw error;
    throw unreadable(
      `The file is a zip archive, but no xlsx workbook that can be read (${show((error as Error).message)}). Unpack it, or save it as xlsx or CSV.`,
    );
  });
  const { rows, filled, head, place } = chooseSheet(
    sheets.map((sheet) => outline(sheet, options, recognise)),
    options,
    warnings,
  );
  const skipped = titlesAbove(head, place, options);
  const headers = head[place]?.cells.map((header) => header.replace(/\s*\n\s*/g, " ")) ?? [];
  checkLimit("columns", headers.length);
  const lines = Uint32Array.from(filled.slice(place + 1));
  checkLimit("rows", lines.length);
  const columns = headers.map((_, index): RawColumn => ({
    text: (row) => textOf(rows[lines[row] - 1][index]),
    stored(row) {
      const cell = rows[lines[row] - 1][index];
      return cell && typeof cell === "object" ? cell : undefined;
    },
  }));
  const rowsWith = (pattern: RegExp) =>
    [...lines.keys()].filter((row) =>
      rows[lines[row] - 1].some((cell) => typeof cell === "string" && cell.search(pattern) >= 0),
    );
  return { headers, columns, lines, skipped, favoursPoint: false, rowsWith };
}

function outline({ name, rows }: WorkbookSheet, options: ReadOptions, recognise?: Recognise) {
  const filled = rows.flatMap((row, place) => (row.some(textOf) ? [place + 1] : []));
  const head = filled
    .slice(0, headRows(options))
    .map((line) => ({ line, cells: rows[line - 1].map(textOf) }));
  return { name, rows, filled, head, ...findHeader(head, options, recognise) };
}

type Outline = ReturnType<typeof outline>;

function chooseSheet(sheets: Outline[], { sheet }: ReadOptions, warnings: Warning[]): Outline {
  const names = sheets.map(({ name }) => name);
  if (sheet !== undefined) {
    const chosen =
      sheets[(typeof sheet === "string" ? finder(names)(sheet) : undefined) ?? Number(sheet) - 1];
    if (chosen) return chosen;
    throw new CreditTailError(
      "invalid-option",
      `The workbook has no sheet ${show(sheet)}. Choose from ${showAll(names)}.`,
    );
  }
  const used = sheets.filter(({ filled }) => filled.length > 0);
  if (used.length === 0) throw unreadable("Every sheet of the workbook is empty.");
  if (used.length === 1) return used[0];
  const books = used.filter(({ known }) => known > 1);
  const others = showAll(used.map(({ name }) => name));
  if (books.length !== 1)
    throw new CreditTailError(
      "ambiguous-format",
      `The workbook has the sheets ${others}. Choose one with --sheet.`,
    );
  const message = `Read the sheet ${show(books[0].name)}, the only one of ${others} with a book's header. Choose another with --sheet.`;
  warnings.push({ code: "sheet-chosen", message });
  return books[0];
}
