// An analysis as the page shows it. A large book's contributions stay in the worker: the page gets the largest.
import { largest } from "../../format/largest.js";
import type { Analysis, Contributions, Interval } from "../../index.js";
import type { Contributor, Findings, Ranking } from "../protocol.js";
import type { Book } from "./book.js";

const MOST_RANKED = 50;

/** `borrowers` are all of them, in the order of the book's groups. */
export function findingsOf(book: Book, analysis: Analysis): { findings: Findings; borrowers: Contributor[] } {
  const { contributions, breakdowns = [], ...figures } = analysis;
  const by = (column: string) =>
    contributorsOf(
      book,
      breakdowns.find(({ by }) => by === column)!,
    );
  const borrowers = by(book.facts.borrowers);
  const findings = { ...figures, borrowers: ranked(borrowers) };
  const column = breakdowns[0].by;
  if (column === book.facts.borrowers) return { findings, borrowers };

  const all = by(column);
  const loans = book.facts.borrowers === "id" ? borrowers : by("id");
  const segments = ranked(all);
  const rows = segments.rows.map((segment) => {
    const members = borrowersIn(book, book.groups(column).rows[all.indexOf(segment)] ?? [], borrowers, loans);
    return { ...segment, borrowers: { ...ranked(members), ...sumOf([segment]) } };
  });
  return { findings: { ...findings, segments: { ...segments, rows, column } }, borrowers };
}

/** What follows the book's own groups is protection that belongs to none of them. */
function contributorsOf(book: Book, { by, rows, defaulted = [] }: Contributions): Contributor[] {
  const lost = new Map(defaulted.map(({ id, expectedLoss }) => [id, expectedLoss]));
  const groups = book.groups(by).rows;
  const areBorrowers = by === book.facts.borrowers;
  return rows.map(({ id, exposure, expectedLoss, expectedShortfall, expectedShortfallInterval }, place) => {
    const atRisk = (amount: number) => lessDefaulted(amount, lost.get(id));
    const count = areBorrowers && groups[place] ? book.number("count", groups[place][0]) : undefined;
    return {
      id,
      exposure,
      expectedLoss,
      shortfall: atRisk(expectedShortfall),
      shortfallInterval: expectedShortfallInterval?.map(atRisk) as Interval | undefined,
      pool: count === 1 ? undefined : count,
      isProtection: !groups[place],
    };
  });
}

/** What is left within rounding of nothing is nothing. */
const lessDefaulted = (amount: number, lost = 0) =>
  Math.abs(amount - lost) < 1e-12 * lost ? 0 : amount - lost;

/** A borrower counts only with those of its loans that are among the rows. */
function borrowersIn(
  book: Book,
  rows: number[],
  borrowers: Contributor[],
  loans: Contributor[],
): Contributor[] {
  const { ofRow, rows: allRows } = book.groups(book.facts.borrowers);
  const rowsOf = new Map(rows.map((row) => [ofRow[row], [] as number[]]));
  for (const row of rows) rowsOf.get(ofRow[row])!.push(row);
  return [...rowsOf].map(([place, own]) => {
    if (own.length === allRows[place].length) return borrowers[place];
    const parts = own.map((row) => loans[row]);
    const shortfallInterval = parts.length === 1 ? parts[0].shortfallInterval : undefined;
    return { ...borrowers[place], ...sumOf(parts), shortfallInterval };
  });
}

const ranked = (all: Contributor[]): Ranking => ({
  rows: largest(all, MOST_RANKED, ({ shortfall }) => shortfall),
  size: all.length,
  ...sumOf(all),
});

function sumOf(rows: Contributor[]) {
  const total = (key: "exposure" | "expectedLoss" | "shortfall") =>
    rows.reduce((sum, row) => sum + row[key], 0);
  return { exposure: total("exposure"), expectedLoss: total("expectedLoss"), shortfall: total("shortfall") };
}
