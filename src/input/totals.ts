// Rows among the data that are not data.
import { placedError } from "../job/faults.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { cellsOf, EMPTY, skippedAs, type Grid, type Skipped } from "./grid.js";
import type { NumberColumn } from "./numbers.js";

const WORDS = "total|totaux|totaal|sum|gesamt|итого|合计|合計|합계";
const MENTION = new RegExp(WORDS, "gi");
const NAME = `(?:(?:grand|sub|portfolio|book)[ -]?)?(?:total[es]?|totaux|totaal|sum|summ[ea]|suma|(?:gesamt|zwischen)summe|(?:ins)?gesamt|итого|合计|合計|합계)`;
const NOTE =
  /^(?:(?:sources?|notes?|generated|exported|printed|created|end of)\b|[*#©]\s|```|\(?\d+ (?:rows?|records?)\b|\cZ$)/i;

export const isTotal = (cell: string) => new RegExp(`^${NAME}:?$`, "i").test(cell);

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
/** A total may cover so many subtotals, or all of them. */
const MOST_NESTED = 200;
/** A last loan that equals the sum of fewer is no surprise. */
const FEWEST_SUMMED = 4;

/**
 * The rows that add up others. A name alone does not make one, since Total is also a borrower, and neither does a sum
 * alone. `skips` takes the word for it.
 */
export function findTotals(grid: Grid, ledger: Ledger, skips: boolean, warnings: Warning[]): number[] {
  const size = grid.lines.length;
  if (size < 2) return [];
  const mentions = new Set(grid.rowsWith(MENTION));
  const [{ values: ead, summary }, count] = [ledger.ead(), ledger.count()];
  // The usual book: no row has the word, and the last is too small to be a sum.
  const isLastSmall = !count && summary && summary.sum < EMPTY && 2.01 * ead[size - 1] < summary.sum;
  if (mentions.size === 0 && isLastSmall) return [];
  const isWorded = new RegExp(`^${NAME}[ :]|[ :]${NAME}:?$`, "i");
  const isNamed = new RegExp(`^${NAME}:?$`, "i");
  const totals: number[] = [];
  /** Running sums of ead, of ead times count, and of rows, at the start and after each total. */
  const marks = [[0, 0, 0]];
  const sums = [0, 0, 0];
  const addUp = (from: number, to: number, into: number[]) => {
    let [plain, pooled] = into;
    for (let row = from; row < to; row++) {
      const amount = ead[row] < EMPTY ? ead[row] : 0;
      plain += amount;
      pooled += count && count[row] < EMPTY ? amount * count[row] : amount;
    }
    into.splice(0, 3, plain, pooled, into[2] + to - from);
    return into;
  };
  const summed = (row: number, upto: number[], from: number[], slack: number) =>
    [0, 1].some(
      (kind) =>
        ead[row] > 0 && ead[row] < EMPTY && Math.abs(upto[kind] - from[kind] - ead[row]) <= slack * ead[row],
    )
      ? upto[2] - from[2]
      : 0;

  let next = 0;
  for (const row of mentions.add(size - 1)) {
    const cells = cellsOf(grid, row);
    const name = cells.find((cell) => isNamed.test(cell));
    const hasWord = name !== undefined || cells.some((cell) => isWorded.test(cell));
    if (!hasWord && row < size - 1) continue;
    addUp(next, row, sums);
    next = row;
    const isIncomplete = ledger.isIncomplete(row);
    const slack = name !== undefined || (hasWord && isIncomplete) ? ROUNDING : 1e-9;
    const covered =
      row === 0
        ? summed(0, addUp(1, size, [0, 0, 0]), marks[0], slack)
        : Math.max(...[marks[0], ...marks.slice(-MOST_NESTED)].map((mark) => summed(row, sums, mark, slack)));
    const line = grid.lines[row];
    const isSum = isIncomplete ? covered > (hasWord ? 0 : 1) : hasWord && covered > 1;
    if (isSum || (name !== undefined && (skips || ead[row] === EMPTY))) {
      totals.push(row);
      marks.push([...sums]);
      next = row + 1;
    } else if (name !== undefined) {
      const doubt =
        covered > 0
          ? "may be a loan or a sum"
          : "its ead is not the sum of the rows above, so it may be a loan, or rows may be missing";
      const message = `Line ${line} is named ${show(name)}, ${covered > 0 ? "and" : "but"} ${doubt}. Say which with --totals keep or --totals skip.`;
      throw placedError("ambiguous-format", [
        { line, column: cells.indexOf(name) + 1, row: row + 1, message },
      ]);
    } else if (row === size - 1 && (covered >= FEWEST_SUMMED || hasWord)) {
      const sign = covered > 0 ? "its ead is the sum of the rows above" : "it is named like a total";
      warnings.push({
        code: "possible-total",
        message: `Line ${line} is read as a loan, but ${sign}. If it is a total, remove it.`,
      });
    }
  }
  return totals;
}
