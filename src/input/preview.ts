// A file as the reader sees it, for a page that lets people say what its columns mean.
import { checkArguments } from "../job/arguments.js";
import { CreditTailError } from "../job/errors.js";
import { oneOf } from "../job/schema-parts.js";
import { cellsOf, lastWhere, type Grid } from "./grid.js";
import { bookMeaning, splitHeader } from "./headers.js";
import { nameHeaders, ownName } from "./naming.js";
import { readGrid, subjectOf, tableOfGrid } from "./open.js";
import { checkOptions, type ReadOptions, type Unit } from "./options.js";
import { openSource, type FileContents } from "./source.js";
import { dataTableOf, type DataTable } from "./table.js";

/** As much of a file as could be read. Its cells are not checked. */
export interface FilePreview {
  /** The names of a workbook's sheets. Any other file has none. */
  sheets: string[];
  /** In the order that an error's `places[].column` counts them in. None if no header was found. */
  columns: PreviewColumn[];
  /** The line of each row under the header, as in an error's `places[].line`. */
  lines: Uint32Array;
  /** The texts of the row in this line, if there is one. */
  cells(line: number): string[] | undefined;
  /** The rows that would be read, under the names of their columns. Absent while the layout is in doubt. */
  table?: DataTable;
}

interface PreviewColumn {
  /** Empty if it has none. */
  header: string;
  /** The name that it is read under, such as "ead" for the header "Outstanding". A label keeps its header. */
  name: string;
  /** That of its bare numbers, if the file or the options give one. */
  unit?: Unit;
}

type Naming = Pick<PreviewColumn, "name" | "unit"> & { index: number };

/**
 * Shows a file's columns and cells as `readPortfolio` would take them; or, for a "matrix" or another "table", as
 * `readModelTable` would. It refuses no file: those functions say what is wrong with one, and where.
 */
export async function previewFile(
  contents: FileContents,
  options?: ReadOptions,
  kind: "book" | "matrix" | "table" = "book",
): Promise<FilePreview> {
  const checked = checkOptions(options);
  checkArguments("previewFile", oneOf(["book", "matrix", "table"]), kind, "kind");
  const subject = { ...subjectOf(kind, checked), preview: { sheets: [] } };
  const whole = await unlessRefused(async () => readGrid(await openSource(contents), checked, subject, []));
  const { sheets } = subject.preview;
  if (!whole) return { sheets, columns: [], lines: new Uint32Array(), cells: () => undefined };

  const opened = await unlessRefused(() => tableOfGrid(whole, checked, kind, []));
  const grid = opened?.grid ?? whole;
  const headers = grid.headers.map((header) => header || undefined);
  const named: Naming[] =
    opened?.named ??
    (await unlessRefused(() => nameHeaders(headers, checked, kind === "book"))) ??
    (kind === "book" ? undisputed(grid, checked) : []);
  return {
    sheets,
    columns: grid.headers.map((header, index) => {
      const { name = header, unit } = named.find((column) => column.index === index) ?? {};
      return { header, name, ...(unit && { unit }) };
    }),
    lines: grid.lines,
    cells(line) {
      const row = lastWhere(grid.lines.length, (place) => grid.lines[place] <= line);
      return grid.lines[row] === line ? cellsOf(grid, row) : undefined;
    },
    ...(opened && { table: dataTableOf(opened) }),
  };
}

async function unlessRefused<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CreditTailError) return undefined;
    throw error;
  }
}

/** When some names are in doubt: those that the options give, and those that only one header can stand for. */
function undisputed({ headers }: Grid, { columns = {}, set = {}, units = {} }: ReadOptions): Naming[] {
  const settled = Object.keys({ ...columns, ...set }).map(ownName);
  const meanings = headers.map((header) => bookMeaning(splitHeader(header).title)?.name);
  return headers.flatMap((header, index) => {
    const given = Object.keys(columns).find((name) => columns[name] === header);
    const meaning = meanings[index];
    const isOwn =
      meaning && !settled.includes(meaning) && meanings.filter((one) => one === meaning).length === 1;
    const name = given ? ownName(given) : isOwn && meaning;
    return name ? [{ index, name, unit: units[name] ?? splitHeader(header).unit }] : [];
  });
}
