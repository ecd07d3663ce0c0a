import { knownColumn, nameColumns, numberRules, type NUMBER_COLUMNS, type NumberRule } from "./columns.js";
import { CreditTailError } from "./errors.js";
import { Faults } from "./faults.js";
import type { Cells, Table } from "./table.js";
import type { Warning } from "./warning.js";
import { show, suggest } from "./wording.js";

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

/** Gives a table's columns their meanings, and checks every cell that can be judged without a model. */
export function createPortfolio(source: Table, readingWarnings: Warning[] = []): Portfolio {
  if (source.size === 0) {
    throw new CreditTailError("empty-portfolio", "The portfolio has no rows. Give it at least one.");
  }
  const warnings = [...readingWarnings];
  const table = { ...source, columns: nameColumns(source.columns, warnings) };
  const faults = new Faults(table);
  const numbers: Record<string, Float64Array> = {};
  for (const [name, rule] of numberRules([...table.columns.keys()])) {
    const cells = table.columns.get(name);
    if (!cells) continue;
    numbers[name] = readNumbers(name, cells, table.size, rule, faults);
    table.columns.set(name, numberCells(numbers[name]));
  }
  faults.throwIfAny();
  const portfolio = { size: table.size, columns: [...table.columns.keys()], warnings };
  return Object.freeze(Object.defineProperty(portfolio, CONTENTS, { value: { ...table, numbers } }));
}

/** The portfolio's name for the column that contributions are grouped by. Every portfolio can go by "id". */
export function groupingColumn({ columns }: Portfolio, by: string): string {
  const name = knownColumn(by) ?? by;
  if (name === "id" || columns.includes(name)) return name;
  const message = `The portfolio has no column ${show(by)} to group rows by. ${suggest(by, columns)}`;
  throw new CreditTailError("missing-column", message);
}

/** Says what is wrong with a cell that should have held `wanted`. */
export function describeCell(column: string, cells: Cells, row: number, wanted: string): string {
  const text = cells.text(row);
  if (text === "") return `${column} is empty. Write ${wanted}.`;
  if (!Number.isNaN(cells.number(row))) return `${column} is ${text}. Write ${wanted}.`;
  const marked = /\d/.test(text) && /[,%'\s\p{Sc}]/u.test(text);
  const form = marked ? ", with a decimal point and no thousands separator, percent sign or currency" : "";
  return `${column} is the text ${show(text)}, not a number. Write ${wanted}${form}.`;
}

function readNumbers(name: string, cells: Cells, size: number, rule: NumberRule, faults: Faults) {
  const { least, most, whole, empty, wanted } = rule;
  const refuse = (row: number) => faults.add(row, () => describeCell(name, cells, row, wanted));
  const values = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const value = cells.number(row);
    if (value === undefined) {
      if (empty === undefined) refuse(row);
      else values[row] = empty;
    } else if (value >= least && value <= most && (!whole || Number.isInteger(value))) {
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
