// The one way from a file to a table, for books, matrices and histories.
import { isLabel, NUMBER_COLUMNS, numberRules, obeys, type NumberRule } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import type { Cells, Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { fold, show } from "../job/wording.js";
import { readCsv } from "./csv.js";
import { decode } from "./decode.js";
import { parseFigure, scaled } from "./figure.js";
import { cellsOf, skippedAs, skippedWarnings, withoutRows, type Grid } from "./grid.js";
import { parseUnit } from "./headers.js";
import type { Recognise } from "./header-row.js";
import { bookRecogniser, nameHeaders, ownName, type NamedColumn } from "./naming.js";
import { NumberReader, type NumberColumn } from "./numbers.js";
import type { ReadOptions } from "./options.js";
import { readXlsx } from "./sheets.js";
import { startsWith, wholeOf, type Source } from "./source.js";
import { findNotes, findTotals, lastTotal, type Ledger } from "./totals.js";

export interface OpenTable {
  table: Table;
  named: NamedColumn[];
  /** Says how the file was read. Columns become numbers when they are first asked for, so call it after that. */
  warnings(): Warning[];
}

const ZIP_START = [0x50, 0x4b, 0x03, 0x04];
const AMOUNTS = ["ead", "count"];

export async function openTable(source: Source, options: ReadOptions, isBook: boolean): Promise<OpenTable> {
  const warnings: Warning[] = [];
  const whole = withUnitsRow(
    await readGrid(source, options, warnings, isBook ? bookRecogniser(options) : undefined),
  );
  const notes = findNotes(whole);
  let grid = withoutRows(whole, new Set(notes.keys()));
  const skipped = [...whole.skipped, ...notes.values()];

  const isEmpty = (index: number) => grid.lines.every((_, row) => grid.columns[index].text(row) === "");
  const headers = grid.headers.map(
    (header, index) => header || (isEmpty(index) ? undefined : `column ${index + 1}`),
  );
  const named = nameHeaders(headers, options, isBook);
  const useOf = ({ name, unit }: NamedColumn) => ({ name, unit, isAmount: isBook && AMOUNTS.includes(name) });
  const holdsNumbers = ({ name, index }: NamedColumn) =>
    isBook ? Object.hasOwn(NUMBER_COLUMNS, name) || name === "recovery" : index > 0 || named.length === 1;
  const numericColumns = named.filter(holdsNumbers).map(({ index }) => index);
  let numbers = new NumberReader(grid, options.decimal, numericColumns);

  if (options.totals !== "keep") {
    const ledger = isBook && ledgerOf(grid, named, (column) => numbers.read(column.index, useOf(column)));
    const totals = ledger ? findTotals(grid, ledger, options.totals === "skip", warnings) : lastTotal(grid);
    for (const row of totals) skipped.push(skippedAs("total", grid.lines[row], cellsOf(grid, row)));
    if (totals.length > 0) {
      grid = withoutRows(grid, new Set(totals));
      numbers = new NumberReader(grid, options.decimal, numericColumns);
    }
  }

  const columns = new Map(named.map((column) => [column.name, numbers.cells(column.index, useOf(column))]));
  const constants = Object.entries(options.set ?? {}).map(
    ([key, value]) => [isBook ? ownName(key) : key, value] as const,
  );
  const rules = new Map(isBook ? numberRules(constants.map(([name]) => name)) : []);
  for (const [name, value] of constants)
    columns.set(name, constantCells(name, value, options, rules.get(name)));
  const origins = new Map(named.map(({ name, header, index }) => [name, { header, column: index + 1 }]));

  return {
    table: { size: grid.lines.length, columns, lines: grid.lines, origins },
    named,
    warnings: () => [
      ...warnings,
      ...skippedWarnings(skipped),
      ...columnWarnings(named, constants, isBook),
      ...formatWarnings(numbers.notes),
    ],
  };
}

async function readGrid(
  source: Source,
  options: ReadOptions,
  warnings: Warning[],
  recognise?: Recognise,
): Promise<Grid> {
  try {
    if (startsWith(source.head, ZIP_START))
      return await readXlsx(await wholeOf(source, "workbookBytes"), options, warnings, recognise);
    if (options.sheet !== undefined)
      throw new CreditTailError(
        "invalid-option",
        "The file is not an xlsx workbook, so it has no sheets. Remove --sheet.",
      );
    return await readCsv(decode(source, options.encoding, warnings), options, warnings, recognise);
  } finally {
    await source.close();
  }
}

/** A first row of nothing but units belongs to the header. */
function withUnitsRow(grid: Grid): Grid {
  if (grid.lines.length < 2 || grid.columns.length < 2) return grid;
  const cells = cellsOf(grid, 0);
  const isUnit = (cell: string) => cell === "" || cell === "-" || parseUnit(cell);
  // Empty rows are gone by now. A number, even 000, makes it data.
  if (cells.some((cell) => /^\d/.test(cell)) || !cells.every(isUnit)) return grid;
  const headers = grid.headers.map((header, index) =>
    parseUnit(cells[index]) ? `${header} (${cells[index].replace(/[()[\]]/g, "")})` : header,
  );
  const skipped = [...grid.skipped, skippedAs("row of units", grid.lines[0], cells)];
  return { ...withoutRows(grid, new Set([0])), headers, skipped };
}

function ledgerOf(
  grid: Grid,
  named: NamedColumn[],
  read: (column: NamedColumn) => NumberColumn,
): Ledger | undefined {
  const [ead, count] = AMOUNTS.map((wanted) => named.find(({ name }) => name === wanted));
  if (!ead) return undefined;
  const has = (names: string[], row: number) =>
    named.some(({ name, index }) => names.includes(name) && grid.columns[index].text(row) !== "");
  const isIncomplete = (row: number) =>
    [["id"], ["pd", "rating"], ["lgd", "recovery"]].some(
      (names) => !has(names, row) && has(names, row === 0 ? 1 : 0),
    );
  return { ead: () => read(ead), count: () => count && read(count).values, isIncomplete };
}

function constantCells(
  name: string,
  given: string | number,
  { decimal }: ReadOptions,
  rule?: NumberRule,
): Cells {
  const text = String(given).trim();
  const figure = typeof given === "string" ? parseFigure(text) : undefined;
  // Typed by hand, so a point is decimal unless the options say otherwise; 1,250 stays in doubt.
  const isDoubtful = !decimal && figure?.point && figure.comma && text.includes(",");
  const digits = isDoubtful ? undefined : (figure?.[decimal ?? "point"] ?? figure?.point ?? figure?.comma);
  const value =
    typeof given === "number" ? given : digits === undefined ? NaN : scaled(digits, figure?.power ?? 0);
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
    return isRenamed || scale ? [`${show(header)} as ${name}${scale}`] : [];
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
