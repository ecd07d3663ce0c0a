import {
  knownColumn,
  nameColumns,
  numberRules,
  obeys,
  type NUMBER_COLUMNS,
  type NumberRule,
} from "./columns.js";
import { CreditTailError } from "./errors.js";
import { Faults } from "./faults.js";
import type { Cells, Table } from "./table.js";
import type { Warning } from "./warning.js";
import { fold, show, suggest } from "./wording.js";

/** A loan book whose cells have been checked, held by column. It can serve any number of jobs. */
export interface Portfolio {
  /** The number of rows. */
  readonly size: number;
  readonly columns: readonly string[];
  /** What reading it found; an analysis repeats these. */
  readonly warnings: readonly Warning[];
}

/** What a portfolio holds for the rest of the package. */
export interface Contents extends Table {
  numbers: Numbers;
}

/** An empty cell has its column's default, which for `rho` and `pd` is NaN. */
type Numbers = Record<"ead" | "lgd", Float64Array> &
  Partial<Record<keyof typeof NUMBER_COLUMNS, Float64Array>>;

// A registered symbol, so that the ESM and CJS builds accept each other's portfolios.
const CONTENTS = Symbol.for("credit-tail.portfolio");

export function isPortfolio(value: unknown): value is Portfolio {
  return typeof value === "object" && value !== null && CONTENTS in value;
}

export function contentsOf(portfolio: Portfolio): Contents {
  return (portfolio as Portfolio & { [CONTENTS]: Contents })[CONTENTS];
}

/** Gives a table's columns their meanings, and checks every cell that can be judged without a model. A reader
 * whose warnings depend on the numbers gives a function. */
export function createPortfolio(
  source: Table,
  readingWarnings: Warning[] | (() => Warning[]) = [],
): Portfolio {
  if (source.size === 0) {
    throw new CreditTailError("empty-portfolio", "The portfolio has no rows. Give it at least one.");
  }
  const naming: Warning[] = [];
  const table = { ...source, columns: nameColumns(source.columns, naming) };
  const faults = new Faults(table);
  const numbers: Record<string, Float64Array> = {};
  for (const [name, rule] of numberRules([...table.columns.keys()])) {
    const cells = table.columns.get(name);
    if (!cells) continue;
    numbers[name] = readNumbers(name, cells, table.size, rule, faults);
    table.columns.set(name, numberCells(numbers[name]));
  }
  faults.throwIfAny();
  if (numbers.recovery) {
    // In doubles 1 - 0.55 is not 0.45, and the two books must give the same bytes.
    numbers.lgd = numbers.recovery.map((recovery) => Math.round((1 - recovery) * 1e15) / 1e15);
    table.columns.set("lgd", numberCells(numbers.lgd));
    delete numbers.recovery;
  }
  const warnings = [...(Array.isArray(readingWarnings) ? readingWarnings : readingWarnings()), ...naming];
  const portfolio = { size: table.size, columns: [...table.columns.keys()], warnings };
  return Object.freeze(Object.defineProperty(portfolio, CONTENTS, { value: { ...table, numbers } }));
}

/** The portfolio's name for the column that contributions are grouped by. Every portfolio can go by "id". */
export function groupingColumn(portfolio: Portfolio, by: string): string {
  const { columns } = portfolio;
  const name = knownColumn(by) ?? by;
  if (name === "id" || columns.includes(name)) return name;
  const { origins } = contentsOf(portfolio);
  const alike = columns.filter((column) => fold(origins?.get(column)?.header ?? column) === fold(by));
  if (alike.length === 1) return alike[0];
  const message = `The portfolio has no column ${show(by)} to group rows by. ${suggest(by, columns)}`;
  throw new CreditTailError("missing-column", message);
}

/** Says what is wrong with a cell that should have held `wanted`. */
export function describeCell(column: string, cells: Cells, row: number, wanted: string): string {
  const text = cells.text(row);
  if (text === "") return `${column} is empty. Write ${wanted}.`;
  const value = cells.number(row)!;
  if (!Number.isNaN(value)) {
    const mayBePercent =
      value > 1 && value <= 100 && wanted.includes("fraction") && Number(text.replace(",", ".")) === value;
    const flag = `--unit ${/^\w+$/.test(column) ? column : "COLUMN"}=percent`;
    const hint = mayBePercent
      ? ` If a file's column is in percent, say so with ${flag}, or with (%) in its header.`
      : "";
    return `${column} is ${text}. Write ${wanted}.${hint}`;
  }
  const objection = cells.objection?.(row);
  if (objection) return `${column} is ${show(text)}, ${objection}`;
  return `${column} is the text ${show(text)}, not a number. Write ${wanted}.`;
}

export function readNumbers(name: string, cells: Cells, size: number, rule: NumberRule, faults: Faults) {
  const { empty, wanted } = rule;
  const refuse = (row: number) => faults.add(row, () => describeCell(name, cells, row, wanted), name);
  const summary = cells.summary?.();
  const isInRange = summary && summary.least >= rule.least && summary.most <= rule.most;
  if (isInRange && (!rule.whole || summary.values.every(Number.isInteger))) return summary.values;
  const values = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const value = cells.number(row);
    if (value === undefined) {
      if (empty === undefined) refuse(row);
      else values[row] = empty;
    } else if (obeys(value, rule)) {
      values[row] = value + 0; // Turns -0 into 0.
    } else {
      refuse(row);
    }
  }
  return values;
}

/** A number's text is its shortest form, so that 0.25 and 0.250 are one label. */
export function numberCells(values: Float64Array): Cells {
  return {
    text: (row) => (Number.isNaN(values[row]) ? "" : String(values[row])),
    number: (row) => (Number.isNaN(values[row]) ? undefined : values[row]),
  };
}
