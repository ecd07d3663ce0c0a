import type { Book, Grouping, RowLosses } from "./book.js";

/** What is known exactly about a book, or about each group of its rows, before any method runs. */
export interface Totals<Amount = number> {
  exposure: Amount;
  expectedLoss: Amount;
  /** The loss of the names that always default, with constant LGDs. */
  certainLoss: Amount;
  /** Bounds on the loss. */
  leastLoss: Amount;
  largestLoss: Amount;
}

export function zeroLosses(size: number): RowLosses {
  const zeros = () => new Float64Array(size);
  return { expectedLoss: zeros(), certainLoss: zeros(), leastLoss: zeros(), largestLoss: zeros() };
}

export function bookTotals(book: Book): Totals {
  const { exposure, expectedLoss, certainLoss, leastLoss, largestLoss } = addUp(book, 1);
  return {
    exposure: exposure[0],
    expectedLoss: expectedLoss[0],
    certainLoss: certainLoss[0],
    leastLoss: leastLoss[0],
    largestLoss: largestLoss[0],
  };
}

export function groupTotals(book: Book, { ids, group, protectionGroup }: Grouping): Totals<Float64Array> {
  return addUp(book, ids.length, group, protectionGroup);
}

/** Net of protection. Without `groupOfCover`, a payment counts with the rows that it is for. */
function addUp(
  book: Book,
  groups: number,
  groupOf?: Int32Array,
  groupOfCover?: Int32Array,
): Totals<Float64Array> {
  const totals = grossTotals(book, groups, groupOf);
  if (!book.covers) return totals;
  const ofRows = grossTotals(
    book,
    book.rows.name.length,
    book.rows.name.map((_, row) => row),
  );
  book.covers.forEach(({ rows, share, bounds }, place) => {
    const mostPaid = bounds ? share * (bounds.detachment - bounds.attachment) : Infinity;
    const paidBy = new Map<number, number>();
    for (const row of rows) {
      const group = groupOfCover?.[place] ?? groupOf?.[row] ?? 0;
      paidBy.set(group, (paidBy.get(group) ?? 0) + share * Math.max(ofRows.largestLoss[row], 0));
      // What is paid between bounds is simulated, as is what a provider fails to pay.
      if (!bounds) totals.expectedLoss[group] -= share * ofRows.expectedLoss[row];
      totals.largestLoss[group] -= share * Math.min(ofRows.leastLoss[row], 0);
    }
    for (const [group, paid] of paidBy) totals.leastLoss[group] -= Math.min(paid, mostPaid);
  });
  return totals;
}

function grossTotals({ rows, names }: Book, groups: number, groupOf?: Int32Array): Totals<Float64Array> {
  const exposure = new Float64Array(groups);
  const { expectedLoss, certainLoss, leastLoss, largestLoss } = zeroLosses(groups);
  const isRandom = randomNames({ rows, names });
  const { name: nameOf, exposure: owed, ead, lgd, lowestLgd, highestLgd, losses } = rows;
  const { pd: pds, count: counts, mostDefaults } = names;
  for (let row = 0; row < nameOf.length; row++) {
    const group = groupOf ? groupOf[row] : 0;
    const name = nameOf[row];
    const pd = pds[name];
    const count = counts[name];
    const loss = count * (ead[row] * lgd[row]);
    exposure[group] += count * owed[row];
    if (losses) {
      expectedLoss[group] += losses.expectedLoss[row];
      certainLoss[group] += losses.certainLoss[row];
      leastLoss[group] += losses.leastLoss[row];
      largestLoss[group] += losses.largestLoss[row];
      continue;
    }
    expectedLoss[group] += pd * loss;
    if (pd === 0) continue;
    const most = mostDefaults ? mostDefaults[name] : count;
    const isCertain = pd === 1 && !mostDefaults;
    const lowest = most * (ead[row] * lowestLgd[row]);
    if (isCertain && !isRandom[name]) certainLoss[group] += loss;
    // Pages of zeros that are never written take no memory.
    if (isCertain || lowest < 0) leastLoss[group] += lowest;
    largestLoss[group] += most * (ead[row] * highestLgd[row]);
  }
  return { exposure, expectedLoss, certainLoss, leastLoss, largestLoss };
}

/** For each name, whether any of its rows has a random loss on default. */
export function randomNames({ rows, names }: Pick<Book, "rows" | "names">): Uint8Array {
  const isRandom = new Uint8Array(names.pd.length);
  if (rows.lowestLgd !== rows.highestLgd) {
    rows.name.forEach((name, row) => {
      if (rows.ead[row] * (rows.highestLgd[row] - rows.lowestLgd[row]) > 0) isRandom[name] = 1;
    });
  }
  return isRandom;
}
