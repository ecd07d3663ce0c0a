import type { Book, Grouping } from "./book.js";

/** What is known exactly about a book, or about each group of its rows, before any method runs. */
export interface Totals<Amount = number> {
  exposure: Amount;
  expectedLoss: Amount;
  /** The loss of the rows that always default, which is the least that can be lost. */
  certainLoss: Amount;
  largestLoss: Amount;
}

export function bookTotals(book: Book): Totals {
  const { exposure, expectedLoss, certainLoss, largestLoss } = addUp(book, 1, () => 0);
  return {
    exposure: exposure[0],
    expectedLoss: expectedLoss[0],
    certainLoss: certainLoss[0],
    largestLoss: largestLoss[0],
  };
}

export function groupTotals(book: Book, { ids, group }: Grouping): Totals<Float64Array> {
  return addUp(book, ids.length, (row) => group[row]);
}

function addUp(
  { rows, names }: Book,
  groups: number,
  groupOf: (row: number) => number,
): Totals<Float64Array> {
  const [exposure, expectedLoss, certainLoss, largestLoss] = [0, 0, 0, 0].map(() => new Float64Array(groups));
  for (let row = 0; row < rows.name.length; row++) {
    const group = groupOf(row);
    const pd = names.pd[rows.name[row]];
    const count = names.count[rows.name[row]];
    const loss = count * (rows.ead[row] * rows.lgd[row]);
    exposure[group] += count * rows.ead[row];
    expectedLoss[group] += pd * loss;
    if (pd === 1) certainLoss[group] += loss;
    if (pd > 0) largestLoss[group] += loss;
  }
  return { exposure, expectedLoss, certainLoss, largestLoss };
}
