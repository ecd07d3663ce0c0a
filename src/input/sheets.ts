// A workbook's sheet as a grid.
import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { finder, show, showAll } from "../job/wording.js";
import { startsWith, unreadable } from "./bytes.js";
import type { Grid } from "./grid.js";
import { gunzipMember } from "./gzip.js";
import { findHeader, headRows, readHead, type HeadRow, type Subject } from "./header-row.js";
import { checkLimit, USUAL_PACKING } from "./limits.js";
import type { ReadOptions } from "./options.js";
import type { Sheet } from "./workbook/sheet.js";
import type { Services, Tab } from "./workbook/tab.js";

const ZIP_START = [0x50, 0x4b, 0x03, 0x04];
const XLS_START = [0xd0, 0xcf, 0x11, 0xe0];
const AS_CSV = "Save the sheet as CSV.";

export const beginsAsWorkbook = (head: Uint8Array) =>
  startsWith(head, ZIP_START) || startsWith(head, XLS_START);

export async function readWorkbook(
  bytes: Uint8Array,
  options: ReadOptions,
  subject: Subject,
  warnings: Warning[],
): Promise<Grid> {
  const { openWorkbook } = await import("./workbook.js");
  const isZip = startsWith(bytes, ZIP_START);
  let sheet: Sheet;
  try {
    const tabs = await openWorkbook(bytes, isZip, servicesFor(bytes));
    sheet = await (await chooseTab(tabs, options, subject, warnings)).read();
  } catch (error) {
    if (error instanceof CreditTailError) throw error;
    const kind = isZip ? "a zip archive, but no xlsx or ods" : "an Office file, but no xls";
    throw unreadable(
      `The file is ${kind} workbook that can be read (${show((error as Error).message)}). ${isZip ? "Unpack it, or save" : "Save"} it as xlsx or CSV.`,
    );
  }
  if (sheet.lines.length === 0 && options.sheet === undefined) throw allEmpty();
  const rows = headOf(sheet, options);
  const { place } = findHeader(rows, options, subject);
  const { headers, headerLine, units, titles, size } = readHead(rows, place, options, subject, warnings);
  checkLimit("rows", sheet.lines.length - size);
  return {
    headers,
    hasHeader: headerLine !== undefined,
    units,
    columns: headers.map((_, index) => sheet.column(index, size)),
    lines: Uint32Array.from(sheet.lines).subarray(size),
    skipped: titles,
    favoursPoint: false,
    rowsWith: (pattern) => sheet.rowsWith(pattern).flatMap((row) => (row < size ? [] : row - size)),
  };
}

const allEmpty = () => unreadable("Every sheet of the workbook is empty.");

const servicesFor = (packed: Uint8Array): Services => ({
  gunzip: gunzipMember,
  checkBytes: (size) =>
    checkLimit(
      size > USUAL_PACKING * packed.length ? "denseWorkbookBytes" : "unpackedWorkbookBytes",
      size,
      AS_CSV,
    ),
  checkCells: (size) => checkLimit("workbookCells", size, AS_CSV),
  checkCharacters: (size) => checkLimit("rowCharacters", size, AS_CSV),
});

/** A merged cell counts only in its first row here. */
function headOf(sheet: Sheet, options: ReadOptions): HeadRow[] {
  const columns = Array.from({ length: sheet.width }, (_, index) => sheet.column(index));
  return sheet.lines.slice(0, headRows(options)).map((line, row) => ({
    line,
    cells: columns.map(({ text, isMerged }) => (isMerged?.(row) ? "" : text(row).replace(/\s*\n\s*/g, " "))),
    isMerged: columns.some(({ isMerged }) => isMerged?.(row)),
  }));
}

async function chooseTab(
  tabs: Tab[],
  options: ReadOptions,
  subject: Subject,
  warnings: Warning[],
): Promise<Tab> {
  const namesOf = (some: Tab[]) => some.map(({ name }) => name);
  if (subject.preview) subject.preview.sheets = namesOf(tabs);
  const { sheet } = options;
  if (sheet !== undefined) {
    const place = (typeof sheet === "string" ? finder(namesOf(tabs))(sheet) : undefined) ?? Number(sheet) - 1;
    if (tabs[place]) return tabs[place];
    throw new CreditTailError(
      "invalid-option",
      `The workbook has no sheet ${show(sheet)}. Choose from ${showAll(namesOf(tabs))}.`,
    );
  }
  if (tabs.length === 1) return tabs[0];

  const [used, books]: Tab[][] = [[], []];
  for (const tab of tabs) {
    const head = headOf(await tab.read(headRows(options)), options);
    if (head.length > 0) used.push(tab);
    if (findHeader(head, options, subject).known > 1) books.push(tab);
  }
  if (used.length === 0) throw allEmpty();
  if (used.length === 1) return used[0];
  const candidates = books.length > 0 ? books : used;
  const visible = candidates.filter(({ isHidden }) => !isHidden);
  const [chosen, other] = visible.length > 0 ? visible : candidates;
  const all = showAll(namesOf(used));
  if (other)
    throw new CreditTailError(
      "ambiguous-format",
      `The workbook has the sheets ${all}. Choose one with --sheet.`,
    );
  const reasons = [books.length > 0 && "with a book's header", candidates.length > 1 && "that is not hidden"];
  const message = `Read the ${chosen.isHidden ? "hidden " : ""}sheet ${show(chosen.name)}, the only one of ${all} ${reasons.filter(Boolean).join(" ")}. Choose another with --sheet.`;
  warnings.push({ code: "sheet-chosen", message });
  return chosen;
}
