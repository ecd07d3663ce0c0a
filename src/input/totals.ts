// Rows among the data that are not data.
import { placedError } from "../job/faults.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { cellsOf, EMPTY, skippedAs, type Grid, type Skipped } from "./grid.js";
import type { NumberColumn } from "./numbers.js";

const WORDS = "total|totaux|totaal|sum|gesamt|итого|合计|合計|합계";
const MENTION = new RegExp(WORDS, "gi");
const NAME = `(?:(?:grand|sub|portfolio|book)[ -]?)?(?:total[es]?|totaux|totaal|sum|summ[ea]|suma|(?:gesamt|zwischen)summe|(?:ins)?gesamt|итого|合计|合計|합계)`;
const ONLY_NAME = new RegExp(`^${NAME}:?$`, "i");
/** As in "North Total", but also in the borrower "Total SA". */
const WITH_NAME = new RegExp(`^${NAME}[ :]|[ :]${NAME}:?$`, "i");
const NOTE =
  /^(?:(?:sources?|notes?|generated|exported|printed|created|end of)\b|[*#©]\s|```|\(?\d+ (?:rows?|records?)\b|\cZ$)/i;

export const isTotal = (cell: string) => ONLY_NAME.test(cell);

/** Whether a row below the data is a remark. `first` is the first of its `filled` cells. */
export const isNote = (first: string, filled: number, followsGap: boolean) =>
  filled === 1 && (NOTE.test(first) || (followsGap && /\S+ \S+ \S/.test(first)));

/** The remarks that end a table. */
export function findNotes(grid: Grid): Map<number, Skipped> {
  const { lines, columns } = grid;
  const notes = new Map<number, Skipped>();
  for (let row = lines.length - 1; row > 0 && columns.length > 1; row--) {
    const cells = cellsOf(grid, row).filter(Boolean);
    const followsGap = lines[row] > lines[row - 1] + 1;
    if (!isNote(cells[0], cells.length, followsGap)) break;
    notes.set(row, skippedAs("note", lines[row], cells));
  }
  return notes;
}

/** In a table whose columns have no known meaning: a last row that begins with the word. */
export function lastTotal(grid: Grid): number[] {
  const last = grid.lines.length - 1;
  return last > 0 && isTotal(cellsOf(grid, last).find(Boolean) ?? "") ? [last] : [];
}

/** What the search for a book's totals needs to know of it. */
export interface Ledger {
  ead(): NumberColumn;
  count(): Float64Array | undefined;
  /** The row lacks something that the book's loans have, such as a pd or an id. */
  isIncomplete(row: number): boolean;
}

/** A total of rounded amounts may miss their sum by this share. */
const ROUNDING = 1e-3;
/** Any other row must be the sum, but for the rounding of doubles. */
const EXACT = 1e-9;
/** A total may cover so many subtotals, or all of them. */
const MOST_NESTED = 200;
/** A last loan that equals the sum of fewer is no surprise. */
const FEWEST_SUMMED = 4;

/** Over some rows: their ead, that times their count, and how many they are. A total may give either of the first two. */
interface Sums {
  ead: number;
  pooledEad: number;
  rows: number;
}

const NO_ROWS: Sums = { ead: 0, pooledEad: 0, rows: 0 };

/**
 * The rows that add up others. A name alone does not make one, since Total is also a borrower, and neither does a sum
 * alone. `skips` takes the word for it.
 */
export function findTotals(grid: Grid, ledger: Ledger, skips: boolean, warnings: Warning[]): number[] {
  const size = grid.lines.length;
  if (size < 2) return [];
  const mentions = new Set(grid.rowsWith(MENTION));
  const [{ values: ead, summary }, count] = [ledger.ead(), ledger.count()];
  // The usual book: no row has the word, and the last is too small to be a sum, which would be half of the column's.
  const isLastSmall = !count && summary && summary.sum < EMPTY && 2.01 * ead[size - 1] < summary.sum;
  if (mentions.size === 0 && isLastSmall) return [];

  const totals: number[] = [];
  /** Over the loans before row `next`, and as they stood at each total. */
  let [sums, next] = [NO_ROWS, 0];
  const atTotals: Sums[] = [];
  for (const row of mentions.add(size - 1)) {
    const cells = cellsOf(grid, row);
    const name = cells.find(isTotal);
    const hasWord = name !== undefined || cells.some((cell) => WITH_NAME.test(cell));
    if (!hasWord && row < size - 1) continue;
    [sums, next] = [addRows(sums, next, row, ead, count), row];
    // A total in the first row stands above its loans.
    const upto = row === 0 ? addRows(NO_ROWS, 1, size, ead, count) : sums;
    const starts = [NO_ROWS, ...atTotals.slice(-MOST_NESTED)];
    const isIncomplete = ledger.isIncomplete(row);
    const slack = name !== undefined || (hasWord && isIncomplete) ? ROUNDING : EXACT;
    const covered = rowsSummed(ead[row], starts, upto, slack);
    const isSum = isIncomplete ? covered > (hasWord ? 0 : 1) : hasWord && covered > 1;
    if (isSum || (name !== undefined && (skips || ead[row] === EMPTY))) {
      totals.push(row);
      atTotals.push(sums);
      next = row + 1;
    } else if (name !== undefined) {
      throw doubtfulTotal(grid, row, name, covered > 0);
    } else if (hasWord ? rowsSummed(ead[row], starts, upto, ROUNDING) > 0 : covered >= FEWEST_SUMMED) {
      warnings.push(possibleTotal(grid.lines[row], "its ead is the sum of the rows above"));
    } else if (hasWord && row === size - 1) {
      warnings.push(possibleTotal(grid.lines[row], "it is named like a total"));
    }
  }
  return totals;
}

/** An ead that is empty or no number adds nothing, and such a count is 1. */
function addRows(sums: Sums, from: number, to: number, eads: Float64Array, counts?: Float64Array): Sums {
  let { ead, pooledEad } = sums;
  for (let row = from; row < to; row++) {
    const amount = eads[row] < EMPTY ? eads[row] : 0;
    ead += amount;
    pooledEad += counts && counts[row] < EMPTY ? amount * counts[row] : amount;
  }
  return { ead, pooledEad, rows: sums.rows + to - from };
}

/** The most rows, from one of `starts` to `end`, that add up to `amount` within the share `slack`; 0 if none do. */
function rowsSummed(amount: number, starts: Sums[], end: Sums, slack: number): number {
  if (!(amount > 0 && amount < EMPTY)) return 0;
  const isAmount = (sum: number) => Math.abs(sum - amount) <= slack * amount;
  const first = starts.find(
    (start) => isAmount(end.ead - start.ead) || isAmount(end.pooledEad - start.pooledEad),
  );
  return first ? end.rows - first.rows : 0;
}

function doubtfulTotal(grid: Grid, row: number, name: string, isSum: boolean) {
  const doubt = isSum
    ? "and may be a loan or a sum"
    : "but its ead is not the sum of the rows above, so it may be a loan, or rows may be missing";
  const [line, column] = [grid.lines[row], cellsOf(grid, row).indexOf(name) + 1];
  const message = `Line ${line} is named ${show(name)}, ${doubt}. Say which with --totals keep or --totals skip.`;
  return placedError("ambiguous-format", [{ line, column, row: row + 1, message }]);
}

const possibleTotal = (line: number, sign: string): Warning => ({
  code: "possible-total",
  message: `Line ${line} is read as a loan, but ${sign}. If it is a total, remove it.`,
});
