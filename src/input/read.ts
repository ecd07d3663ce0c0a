import { requireColumns } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import { createPortfolio, type Portfolio } from "../job/portfolio.js";
import type { Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import type { NamedColumn } from "./naming.js";
import { openTable } from "./open.js";
import { checkOptions, type ReadOptions } from "./options.js";
import { openSource, type FileContents, type Source } from "./source.js";

/** Reads a loan book from the contents of a CSV, TSV or xlsx file, packed with gzip or not. */
export async function readPortfolio(contents: FileContents, options?: ReadOptions): Promise<Portfolio> {
  const checked = checkOptions(options);
  return portfolioFrom(await openSource(contents), checked);
}

/** `earlier` are the warnings of other files of the same job, which the result repeats with the book's. */
export async function portfolioFrom(
  source: Source,
  options: ReadOptions,
  earlier: Warning[] = [],
): Promise<Portfolio> {
  const { table, named, warnings } = await openTable(source, options, true);
  if (table.size > 0) requireColumns([...table.columns.keys()], true);
  const doubts = table.size > 0 ? checkUnits(table, named) : [];
  return createPortfolio(table, () => [...warnings(), ...doubts, ...earlier]);
}

/** A hundredfold error in a PD or an LGD often leaves it in range, so the two are held against each other. */
function checkUnits({ columns, size }: Table, named: NamedColumn[]): Warning[] {
  const [pd, loss] = [["pd"], ["lgd", "recovery"]].map((names) =>
    named.find(({ name }) => names.includes(name)),
  );
  if (loss?.unit !== "percent") return [];
  const isBare = ({ name }: NamedColumn, row: number) => !/[%‰p]/i.test(columns.get(name)!.text(row));
  const largestBare = (column: NamedColumn) => {
    let largest = 0;
    for (let row = 0; row < size; row++) {
      const value = columns.get(column.name)!.number(row) ?? 0;
      if (value > largest && isBare(column, row)) largest = value;
    }
    return largest;
  };
  const largest = largestBare(loss);
  // The cells have been divided by 100, so one that says 1 is 0.01 here.
  if (!loss.isUnitGiven && largest > 0 && largest <= 0.01) {
    const others = pd?.unit === "percent" && !pd.isUnitGiven ? ", and likewise for pd" : "";
    const message = `The header ${show(loss.header)} says percent, but no value is above 1, so they may be fractions. Say which with --unit ${loss.name}=fraction or --unit ${loss.name}=percent${others}.`;
    throw new CreditTailError("ambiguous-format", message);
  }
  if (!pd || pd.unit || largest === 0 || largestBare(pd) === 0) return [];
  const message = `${loss.name} is in percent, but pd is read as fractions, so 0.5 is 50%. Settle it with --unit pd=percent or --unit pd=fraction.`;
  return [{ code: "unit-assumed", message }];
}
