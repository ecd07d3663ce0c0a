import {
  FRACTION,
  knownColumn,
  nameColumns,
  numberRules,
  obeys,
  type NUMBER_COLUMNS,
  type NumberRule,
} from "./columns.js";
import { CreditTailError } from "./errors.js";
import { Faults } from "./faults.js";
import { CLONE_KIND, plainTable, tableOf, type PlainTable } from "./portfolio-clone.js";
import type { Cells, Table } from "./table.js";
import type { Warning } from "./warning.js";
import { fold, show, significant, suggest } from "./wording.js";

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

type Held = Portfolio & { [CONTENTS]?: Contents; plainTable?: PlainTable };

const ofClones = new WeakMap<Portfolio, Contents>();

export function isPortfolio(value: unknown): value is Portfolio {
  if (typeof value !== "object" || value === null) return false;
  const { kind, columns } = (CONTENTS in value ? undefined : (value as Held).plainTable) ?? {};
  return CONTENTS in value || (kind === CLONE_KIND && typeof columns?.get === "function");
}

export function contentsOf(portfolio: Held): Contents {
  if (!portfolio[CONTENTS] && !ofClones.has(portfolio))
    ofClones.set(portfolio, contentsOf(checkedPortfolio(tableOf(portfolio.plainTable!))));
  return portfolio[CONTENTS] ?? ofClones.get(portfolio)!;
}

/** Gives a table's columns their meanings, and checks every cell that can be judged without a model. A reader
 * whose warnings depend on the numbers gives a function. A pd above 1 is for the model to judge, but with `listsHighPds`
 * it is named among any other faults. */
export function checkedPortfolio(
  source: Table,
  readingWarnings: Warning[] | (() => Warning[]) = [],
  listsHighPds = false,
): Portfolio {
  if (source.size === 0) {
    throw new CreditTailError("empty-portfolio", "The portfolio has no rows. Give it at least one.");
  }
  const naming: Warning[] = [];
  const table = { ...source, columns: nameColumns(source.columns, naming) };
  const faults = new Faults(table);
  const numbers: Record<string, Float64Array> = {};
  const pds = table.columns.get("pd");
  for (const [name, rule] of numberRules([...table.columns.keys()])) {
    const cells = table.columns.get(name);
    if (!cells) continue;
    numbers[name] = readNumbers(name, cells, table.size, rule, faults);
    table.columns.set(name, numberCells(numbers[name]));
  }
  if (pds?.heading && numbers.pd.some((pd) => pd > 1)) {
    table.columns.get("pd")!.original = pds;
    for (let row = 0; listsHighPds && faults.count > 0 && row < table.size; row++)
      if (numbers.pd[row] > 1) faults.add(row, () => describeCell("pd", pds, row, FRACTION.wanted), "pd");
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
  return Object.freeze(
    Object.defineProperties(
      { ...portfolio },
      {
        [CONTENTS]: { value: { path: ["portfolio"], ...table, numbers } },
        // Only `structuredClone` asks for it.
        plainTable: { enumerable: true, get: () => plainTable(table, Object.keys(numbers)) },
        toJSON: { value: () => portfolio },
      },
    ),
  );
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

/** By a column's unit: what to call its numbers, and how many of them make 1. */
const IN_UNITS: Partial<Record<string, [string, number]>> = {
  percent: ["a percentage", 100],
  "per-mille": ["a number per mille", 1000],
  bp: ["a number of basis points", 10_000],
};

/** Advice such as "a fraction from 0 to 1, such as 0.02 for 2%", for a column whose numbers are in `unit`. */
function inUnit(wanted: string, unit = ""): string {
  const [noun, whole] = IN_UNITS[unit] ?? [];
  if (!whole) return wanted;
  return wanted
    .replace("a fraction from 0 to 1", `${noun} from 0 to ${whole}`)
    .replace(/[\d.]+(?= for [\d.]+%)/, (example) => String(significant(whole * Number(example), 12)));
}

/** Says what is wrong with a cell that should have held `wanted`, in the terms of its file. */
export function describeCell(column: string, given: Cells, row: number, wanted: string): string {
  const cells = given.original ?? given;
  const { header = column, unit } = cells.heading ?? {};
  const under = header === column ? "" : ` under ${show(header)}`;
  const advice = `Write ${inUnit(wanted, unit)}.`;
  const text = cells.text(row);
  if (text === "") return `${column} is empty${under}. ${advice}`;
  const value = cells.number(row)!;
  const objection = cells.objection?.(row);
  if (objection) return `${column} is ${Number.isNaN(value) ? show(text) : text}${under}, ${objection}`;
  if (Number.isNaN(value)) return `${column} is the text ${show(text)}${under}, not a number. ${advice}`;
  const mayBePercent =
    value > 1 && value <= 100 && wanted.includes("fraction") && Number(text.replace(",", ".")) === value;
  const flag = `--unit ${/^\w+$/.test(column) ? column : "COLUMN"}=percent`;
  const hint = mayBePercent
    ? ` If a file's column is in percent, say so with ${flag}, or with (%) in its header.`
    : "";
  return `${column} is ${text}${under}. ${advice}${hint}`;
}

export function readNumbers(name: string, cells: Cells, size: number, rule: NumberRule, faults: Faults) {
  const { empty, wanted } = rule;
  const hint = (row: number) => (rule.ifNegative && cells.number(row)! < 0 ? ` ${rule.ifNegative}` : "");
  const refuse = (row: number) =>
    faults.add(row, () => describeCell(name, cells, row, wanted) + hint(row), name);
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
    values,
    text: (row) => (Number.isNaN(values[row]) ? "" : String(values[row])),
    number: (row) => (Number.isNaN(values[row]) ? undefined : values[row]),
  };
}
