import { CreditTailError } from "../job/errors.js";
import { contentsOf, checkedPortfolio, type Portfolio } from "../job/portfolio.js";
import type { Cells } from "../job/table.js";
import { readingWarnings } from "../job/with-columns.js";
import { fold, show } from "../job/wording.js";

const EMPTY: Cells = { text: () => "", number: () => undefined };

/** The rows of one and then the other. A column that either lacks is empty there. */
export function joined(first: Portfolio, second: Portfolio): Portfolio {
  refuseOtherSpellings(first.columns, second.columns);
  const { size } = first;
  const columns = new Map<string, Cells>();
  for (const name of new Set([...first.columns, ...second.columns])) {
    const [head, tail] = [first, second].map((part) => contentsOf(part).columns.get(name) ?? EMPTY);
    columns.set(name, {
      text: (row) => (row < size ? head.text(row) : tail.text(row - size)),
      number: (row) => (row < size ? head.number(row) : tail.number(row - size)),
    });
  }
  return checkedPortfolio(
    { path: undefined, size: size + second.size, columns },
    [first, second].flatMap(readingWarnings),
  );
}

/** These rows, in this order, with other text in the columns of `labels`. */
export function pickRows(portfolio: Portfolio, rows: number[], labels: Record<string, string[]>): Portfolio {
  const columns = new Map<string, Cells>();
  for (const [name, cells] of contentsOf(portfolio).columns)
    columns.set(name, { text: (row) => cells.text(rows[row]), number: (row) => cells.number(rows[row]) });
  for (const [name, texts] of Object.entries(labels))
    columns.set(name, { ...EMPTY, text: (row) => texts[row] });
  return checkedPortfolio({ path: undefined, size: rows.length, columns }, readingWarnings(portfolio));
}

/** A model finds a column whatever its case, and would read just one of two spellings: the other rows would be empty. */
function refuseOtherSpellings(own: readonly string[], added: readonly string[]): void {
  const lacking = own.filter((name) => !added.includes(name));
  for (const name of added.filter((name) => !own.includes(name))) {
    const twin = lacking.find((other) => fold(other) === fold(name));
    if (twin === undefined) continue;
    const message = `The new rows have a column ${show(name)}, which the book spells ${show(twin)}. Spell them alike.`;
    throw new CreditTailError("ambiguous-column", message);
  }
}
