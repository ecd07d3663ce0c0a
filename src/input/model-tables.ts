// The tables that a model takes. Only their layout is checked here: the job checks their values.
import { FRACTION } from "../job/columns.js";
import { CreditTailError, type ErrorCode } from "../job/errors.js";
import { Faults } from "../job/faults.js";
import { readNumbers } from "../job/portfolio.js";
import type { Protection } from "../job/protection-options.js";
import type { Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { finder, show, showAll, spelling } from "../job/wording.js";
import { scaled } from "./figure.js";
import { bookMeaning } from "./headers.js";
import { openTable } from "./open.js";
import { recordsOf } from "./record-table.js";
import { checkOptions, type ReadOptions } from "./options.js";
import { openSource, type FileContents } from "./source.js";
import { numberColumns } from "./table.js";
import { transitionsOf, type LabelledMatrix } from "./transitions.js";

/** By kind: what goes into `model.factors`, into `model.migration`, and at the model's key of that name. */
export interface ModelTables {
  correlation: { names: string[]; correlation: number[][] };
  transitions: { ratings: string[]; matrix: number[][] };
  pdByRating: Record<string, number>;
  exchangeRates: Record<string, number>;
  aliases: Record<string, string>;
  protection: Protection[];
}

const KINDS = ["correlation", "transitions", "pdByRating", "exchangeRates", "aliases", "protection"];

const PROTECTION = {
  subject: "protection",
  labels: ["id", "on", "by", "provider"],
  numbers: ["share", "amount", "attachment", "detachment"],
  required: ["id", "on"],
};

const RATE = { least: 0, most: 1e9, wanted: "what one unit is worth in the result's currency" };

/** Reads one of a model's tables, as `readPortfolio` reads a book. */
export async function readModelTable<Kind extends keyof ModelTables>(
  kind: Kind,
  contents: FileContents,
  options?: ReadOptions,
): Promise<{ table: ModelTables[Kind]; warnings: Warning[] }> {
  if (!KINDS.includes(kind))
    throw new CreditTailError(
      "invalid-option",
      `There is no kind of table ${show(kind)}. Choose from ${showAll(KINDS)}.`,
    );
  const { table, warnings } = await openModelTable(kind, contents, options);
  return { table, warnings };
}

/** `exits` are a transition matrix's columns of withdrawn ratings. */
export async function openModelTable<Kind extends keyof ModelTables>(
  kind: Kind,
  contents: FileContents,
  options?: ReadOptions,
): Promise<{ table: ModelTables[Kind]; warnings: Warning[]; exits: string[] }> {
  const checked = checkOptions(options);
  const opened = await openTable(
    await openSource(contents),
    checked,
    kind === "correlation" || kind === "transitions" ? "matrix" : "table",
  );
  if (opened.table.size === 0)
    throw new CreditTailError("unreadable-file", "The table has no rows under its header.");
  const own: Warning[] = [];
  const exits: string[] = [];
  const readers: { [Key in keyof ModelTables]: () => ModelTables[Key] } = {
    correlation: () => correlationOf(opened.table, own),
    pdByRating: () => pdsOf(opened.table),
    exchangeRates: () => ratesOf(opened.table),
    aliases: () => aliasesOf(opened.table),
    protection: () => recordsOf(opened.table, PROTECTION, own),
    transitions() {
      const { ratings, matrix, exits: found } = transitionsOf(matrixOf(opened.table, "invalid-matrix"), own);
      exits.push(...found);
      return { ratings, matrix };
    },
  };
  const table = readers[kind]();
  return { table, warnings: [...opened.warnings(), ...own], exits };
}

/** Rows without labels are in the order of the columns. */
function matrixOf(table: Table, code: ErrorCode): LabelledMatrix {
  const headers = [...table.columns.keys()];
  const first = table.columns.get(headers[0])!;
  const labels = Array.from({ length: table.size }, (_, row) => first.text(row));
  const find = finder(headers.slice(1));
  const isLabelled =
    labels.every((label) => find(label) !== undefined) || labels.some((label) => /\p{L}/u.test(label));
  const names = isLabelled ? headers.slice(1) : headers;
  const faults = new Faults(table);
  const rowOf = new Map<number, number>();
  labels.forEach((label, row) => {
    const place = isLabelled ? find(label) : row;
    if (place === undefined || place >= names.length)
      faults.add(
        row,
        () => `the row ${show(label)} has no column. The columns are ${showAll(names)}.`,
        headers[0],
      );
    else if (rowOf.has(place))
      faults.add(
        row,
        () => `${show(label)} has a second row. Give the file one matrix, with one row for each.`,
        headers[0],
      );
    else rowOf.set(place, row);
  });
  faults.throwIfAny(code);
  const columns = numberColumns(table, names);
  const rows = names.map((_, place) =>
    rowOf.has(place) ? columns.map((column) => column[rowOf.get(place)!]) : undefined,
  );
  return { names, rows };
}

function correlationOf(table: Table, warnings: Warning[]): ModelTables["correlation"] {
  const { names, rows } = matrixOf(table, "invalid-correlation");
  const invalid = (problem: string) =>
    new CreditTailError("invalid-correlation", `The correlation matrix ${problem}`);
  const missing = names.filter((_, place) => !rows[place]);
  if (missing.length > 0) throw invalid(`has no row for ${showAll(missing)}. Give it one for each column.`);
  const isPercent = rows.every((row, place) => row![place] === 100);
  if (isPercent)
    warnings.push({ code: "matrix-in-percent", message: "The correlation matrix is read as percentages." });
  const correlation = rows.map((row, a) =>
    row!.map((own, b) => {
      // One triangle is enough.
      const entry = own ?? rows[b]![a];
      if (entry === null)
        throw invalid(`has no entry for ${show(names[a])} with ${show(names[b])}. Fill it in.`);
      return isPercent ? scaled(String(entry), 2) : entry;
    }),
  );
  return { names, correlation };
}

function pdsOf(table: Table): ModelTables["pdByRating"] {
  const headers = [...table.columns.keys()];
  const meaning = (wanted: string) => headers.filter((header) => bookMeaning(header)?.name === wanted);
  const [rating, pd] = ["rating", "pd"].map((wanted) => {
    const found = headers.includes(wanted) ? [wanted] : meaning(wanted);
    if (found.length === 1) return found[0];
    throw new CreditTailError(
      "missing-column",
      `The table of PDs needs one column ${wanted}. Its columns are ${showAll(headers)}. Rename one, or name it with --column ${wanted}=HEADER.`,
    );
  });
  const faults = new Faults(table);
  const pds = readNumbers(pd, table.columns.get(pd)!, table.size, FRACTION, faults);
  return byLabel(table, rating, "rating", pds, faults);
}

function ratesOf(table: Table): ModelTables["exchangeRates"] {
  const [currency, rate] = twoColumns(table, "exchange rates", "a currency and its rate");
  const faults = new Faults(table);
  const rates = readNumbers(rate, table.columns.get(rate)!, table.size, RATE, faults);
  return byLabel(table, currency, "currency", rates, faults);
}

function aliasesOf(table: Table): ModelTables["aliases"] {
  const [label, meaning] = twoColumns(table, "aliases", "a label of the book and what it stands for");
  const meanings = Array.from({ length: table.size }, (_, row) => table.columns.get(meaning)!.text(row));
  return byLabel(table, label, "the label", meanings, new Faults(table));
}

function twoColumns({ columns }: Table, what: string, wanted: string): string[] {
  const headers = [...columns.keys()];
  if (headers.length === 2) return headers;
  const message = `The table of ${what} needs two columns: ${wanted}. Its columns are ${showAll(headers)}.`;
  throw new CreditTailError(headers.length < 2 ? "missing-column" : "ambiguous-column", message);
}

/** Each row's value under its text in `column`, which messages call `noun`. */
function byLabel<Value>(
  table: Table,
  column: string,
  noun: string,
  values: ArrayLike<Value>,
  faults: Faults,
) {
  const seen = new Set<string>();
  const entries = Array.from(values, (value, row) => {
    const name = table.columns.get(column)!.text(row);
    if (name === "") faults.add(row, () => `${noun} is empty. Fill it in.`, column);
    else if (seen.has(spelling(name)))
      faults.add(row, () => `${show(name)} has a second row. Remove one.`, column);
    seen.add(spelling(name));
    return [name, value] as const;
  });
  faults.throwIfAny();
  return Object.fromEntries(entries);
}
