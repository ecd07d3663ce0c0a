// The one way from a file to a table, for books, matrices and histories.
import { isLabel, numberRules, obeys, type NumberRule } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import type { Cells, Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { fold, show } from "../job/wording.js";
import { readCsv } from "./csv.js";
import { DataRows } from "./data-rows.js";
import { decode } from "./decode.js";
import { typedValue } from "./figure.js";
import { skippedWarnings, withoutRows, type Grid } from "./grid.js";
import type { Subject } from "./header-row.js";
import { beginsAsList, readJsonRows } from "./json-rows.js";
import { bareMatrix } from "./matrix-layout.js";
import { dateMaturities, withMaturityColumn } from "./maturity.js";
import { bookRecogniser, nameHeaders, ownName, type NamedColumn } from "./naming.js";
import type { ReadOptions } from "./options.js";
import { beginsAsParquet, parquetGrid } from "./parquet-grid.js";
import { findFooter } from "./remarks.js";
import { beginsAsWorkbook, readWorkbook } from "./sheets.js";
import { wholeOf, type Source } from "./source.js";
import { applyStatedUnits, withUnitsRow } from "./units.js";

export interface OpenTable {
  table: Table;
  named: NamedColumn[];
  grid: Grid;
  /** Says how the file was read. Columns become numbers when they are first asked for, so call it after that. */
  warnings(): Warning[];
}

export async function openTable(
  source: Source,
  given: ReadOptions,
  kind: Subject["kind"],
): Promise<OpenTable> {
  const warnings: Warning[] = [];
  return tableOfGrid(await readGrid(source, given, subjectOf(kind, given), warnings), given, kind, warnings);
}

export const subjectOf = (kind: Subject["kind"], options: ReadOptions): Subject => ({
  kind,
  recognise: kind === "book" ? bookRecogniser(options) : () => 0,
});

function withoutFrame(grid: Grid): Grid {
  const whole = withUnitsRow(grid);
  const footer = findFooter(whole);
  return { ...withoutRows(whole, footer), skipped: [...whole.skipped, ...footer.values()] };
}

export function tableOfGrid(
  whole: Grid,
  given: ReadOptions,
  kind: Subject["kind"],
  warnings: Warning[],
): OpenTable {
  const isBook = kind === "book";
  const body = whole.isAllData ? whole : withoutFrame(whole);
  const grid = kind === "matrix" ? bareMatrix(body, warnings) : body;

  const isEmpty = (index: number) => grid.lines.every((_, row) => grid.columns[index].text(row) === "");
  const headers = grid.headers.map(
    (header, index) => header || (isEmpty(index) ? undefined : `column ${index + 1}`),
  );
  const options = withMaturityColumn(given, grid.headers.filter(Boolean));
  const named = nameHeaders(headers, options, isBook);
  if (kind !== "matrix") applyStatedUnits(grid, named, grid.skipped);
  const rows = new DataRows(grid, named, options, isBook);
  warnings.push(...rows.sift());

  const table = rows.table();
  const constants = Object.entries(options.set ?? {}).map(
    ([key, value]) => [isBook ? ownName(key) : key, value] as const,
  );
  const rules = new Map(isBook ? numberRules(constants.map(([name]) => name)) : []);
  for (const [name, value] of constants)
    table.columns.set(name, constantCells(name, value, options, rules.get(name)));
  const dates = dateMaturities(table, options);
  return {
    table,
    named,
    grid: rows.grid,
    warnings: () => [
      ...warnings,
      ...skippedWarnings(rows.skipped),
      ...columnWarnings(named, constants, isBook),
      ...formatWarnings(rows.numbers.notes),
      ...dates,
    ],
  };
}

export async function readGrid(
  source: Source,
  options: ReadOptions,
  subject: Subject,
  warnings: Warning[],
): Promise<Grid> {
  try {
    if (beginsAsWorkbook(source.head))
      return await readWorkbook(await wholeOf(source, "workbookBytes"), options, subject, warnings);
    if (options.sheet !== undefined)
      throw new CreditTailError(
        "invalid-option",
        "The file is not a workbook, so it has no sheets. Remove --sheet.",
      );
    if (beginsAsParquet(source.head))
      return await parquetGrid(await wholeOf(source, "parquetBytes"), options);
    if (beginsAsList(source.head))
      return readJsonRows(await wholeOf(source, "jsonBytes"), options, subject, warnings);
    return await readCsv(decode(source, options.encoding, warnings), options, warnings, subject);
  } finally {
    await source.close();
  }
}

function constantCells(
  name: string,
  given: string | number,
  { decimal }: ReadOptions,
  rule?: NumberRule,
): Cells {
  const text = String(given).trim();
  const value = typeof given === "number" ? given : typedValue(text, decimal);
  if (rule && !(text === "" ? "empty" in rule : obeys(value, rule)))
    throw new CreditTailError(
      "invalid-option",
      `--set gives ${name} the value ${show(given)}. Write ${rule.wanted}.`,
    );
  return { text: () => text, number: () => (text === "" ? undefined : value) };
}

function columnWarnings(
  named: NamedColumn[],
  constants: (readonly [string, unknown])[],
  isBook: boolean,
): Warning[] {
  const read = named.flatMap(({ name, header, unit }) => {
    const scale = unit && unit !== "fraction" ? ` in ${unit}` : "";
    if (
      name === "recovery" &&
      isBook &&
      !named.some((other) => other.name === "lgd") &&
      !constants.some(([other]) => other === "lgd")
    )
      return [`${show(header)} as recovery${scale}, and lgd as 1 less that`];
    if (name === `${header} (unused)`) return [`${show(header)} as only a label`];
    const isRenamed = isBook ? name !== header : fold(name) !== fold(header);
    // A column that was given a meaning also stays under its header.
    const isTwin = !isRenamed && named.some((other) => other.header === header && other.name !== name);
    return (isRenamed || scale) && !isTwin ? [`${show(header)} as ${name}${scale}`] : [];
  });
  const set = constants.map(
    ([name, value]) => `${isBook && isLabel(name) ? "the column " : ""}${name} to ${show(value)}`,
  );
  return [
    ...(read.length > 0 ? [{ code: "column-renamed", message: `Read ${read.join(", ")}.` }] : []),
    ...(set.length > 0 ? [{ code: "column-set", message: `Set ${set.join(", ")} in every row.` }] : []),
  ];
}

function formatWarnings(notes: Map<string, string>): Warning[] {
  return [...new Set(notes.values())].map((note) => {
    const names = [...notes.keys()].filter((name) => notes.get(name) === note);
    return { code: "number-format-assumed", message: `Read ${names.join(", ")} ${note}.` };
  });
}
