// A file of new or changed loans, as rows. Unlike a book, it may lack any column: `whatIf` fills in what a borrower has.
import { checkUnits } from "../input/doubts.js";
import { openTable, type OpenTable } from "../input/open.js";
import type { ReadOptions } from "../input/options.js";
import { openSource, wholeOf } from "../input/source.js";
import { numberColumns } from "../input/table.js";
import type { CheckedJob } from "../job/check.js";
import { knownColumn } from "../job/columns.js";
import type { Row } from "../job/job.js";
import { contentsOf } from "../job/portfolio.js";
import { quantityTest } from "../job/quantities.js";
import { locate } from "../job/table.js";
import { fold } from "../job/wording.js";
import { UsageError } from "./errors.js";
import { fileChunks } from "./input-file.js";
import type { OwnFiles } from "./own-files.js";

export interface LoanFile {
  rows: Row[];
  /** Such as `line 3 (id "acme") of loans.csv`. */
  locate(row: number): string;
}

/** With `areNew`, the values that `--set` gives the book fill the columns that the file lacks. */
export function readLoans(
  path: string,
  job: CheckedJob,
  files: OwnFiles,
  areNew: boolean,
): Promise<LoanFile> {
  return files.read(path, async (warnings) => {
    const bytes = await wholeOf(await openSource(fileChunks(path)), "workbookBytes");
    const open = async (options: ReadOptions, kind: "book" | "table") =>
      openTable(await openSource(bytes), options, kind);
    const { encoding, decimal, asOf, dateOrder, set = {} } = files.reading;
    const dialect = { encoding, decimal, asOf, dateOrder };
    const mapping = sharedMapping(job, files.reading, await open({ encoding, decimal }, "table"));
    const opened = await open({ ...dialect, ...mapping }, "book");
    const { table, named } = opened;
    if (table.size === 0) throw new UsageError(`${path} has no rows under its header.`);

    const isQuantity = quantityTest(job.model);
    const lacking = Object.entries(set).filter(
      ([name]) => areNew && !table.columns.has(knownColumn(name) ?? name),
    );
    const filled =
      lacking.length > 0
        ? await open({ ...dialect, ...mapping, set: Object.fromEntries(lacking) }, "book")
        : opened;
    const columns = [...filled.table.columns].map(([name, cells]) => {
      // Only the model knows whether it reads a column such as `maturity`, so it is left to refuse what is no number.
      const isStrict = fold(name) === "offeredrate" || (isQuantity(name) && knownColumn(name));
      const numbers = isStrict ? numberColumns(filled.table, [name])[0] : undefined;
      const cellAt = (row: number) => {
        const number = numbers ? numbers[row] : isQuantity(name) ? cells.number(row) : undefined;
        return number === undefined || Number.isNaN(number) ? cells.text(row) : number;
      };
      return { name: job.portfolio.columns.find((own) => fold(own) === fold(name)) ?? name, cellAt };
    });
    const rows = Array.from({ length: table.size }, (_, row) => {
      const cells = columns.map(({ name, cellAt }) => [name, cellAt(row)]);
      return Object.fromEntries(cells.filter(([, value]) => value !== "" && value !== null)) as Row;
    });
    warnings.push(...filled.warnings(), ...checkUnits(table, named));
    return { rows, locate: (row) => `${locate(table, row)} of ${path}` };
  });
}

/** What the book's options say of a header holds for the same header in this file, and for no other. */
function sharedMapping({ portfolio }: CheckedJob, book: ReadOptions, { named }: OpenTable): ReadOptions {
  const { origins } = contentsOf(portfolio);
  const headers = new Set(named.map(({ header }) => fold(header)));
  const isShared = (key: string) => headers.has(fold(origins?.get(knownColumn(key) ?? key)?.header ?? key));
  const shared = <Value>(byColumn: Readonly<Record<string, Value>> = {}) =>
    Object.fromEntries(Object.entries(byColumn).filter(([key]) => isShared(key)));
  const columns = Object.entries(book.columns ?? {}).filter(
    ([key, header]) => headers.has(fold(header)) || isShared(key),
  );
  return { columns: Object.fromEntries(columns), units: shared(book.units) };
}
