// Protection that never fails and has no bounds only rescales losses, so a deterministic method can take the net book.
import { reported, withTotals } from "../measures/groups.js";
import type { Book, RowLosses } from "../model/book.js";
import { encodeModel } from "../model/encode.js";
import { isProportional } from "../model/protection/protection.js";
import { bookTotals } from "../model/totals.js";
import type { Method, Problem } from "./method.js";
import { perProblem } from "./per-problem.js";

/** By row: the share of its loss that is left. */
function netShares({ covers, rows }: Book): Float64Array {
  const shares = new Float64Array(rows.name.length).fill(1);
  for (const cover of covers!) for (const row of cover.rows) shares[row] -= cover.share;
  return shares.map((share) => (Math.abs(share) < 1e-12 ? 0 : share));
}

function obstacleOf({ book, contributions }: Problem): string | undefined {
  if (!book.covers!.every((cover) => isProportional(cover, book)))
    return "it cannot take protection with a provider or with bounds";
  const shares = netShares(book);
  if (shares.some((share) => share < 0)) return "it cannot take protection that pays more than its rows lose";
  if (!contributions) return undefined;
  const { rows, names, migration } = book;
  if (shares.some((share, row) => share < 1 && (share === 0 || names.pd[rows.name[row]] === 1)))
    return "it cannot give contributions where protection covers a row in full, or a row in default";
  if (migration && names.pd.length < rows.name.length)
    return "it cannot give contributions under protection where an obligor has several loans and several outcomes";
  return undefined;
}

function netBook(book: Book): Book {
  const shares = netShares(book);
  const scaled = (amounts: Float64Array) => amounts.map((amount, row) => amount * shares[row]);
  const { ead, sizes, losses } = book.rows;
  const netLosses =
    losses && Object.fromEntries(Object.entries(losses).map(([key, amounts]) => [key, scaled(amounts)]));
  const rows = {
    ...book.rows,
    ead: scaled(ead),
    sizes: sizes && scaled(sizes),
    losses: netLosses as RowLosses | undefined,
  };
  const migration = book.migration && { ...book.migration };
  for (const key of ["rowLoss", "rowExposure"] as const) {
    const table = migration?.[key]?.slice();
    if (!migration || !table) continue;
    shares.forEach((share, row) => {
      for (let at = migration.rowStart[row]; at < migration.rowStart[row + 1]; at++) table[at] *= share;
    });
    migration[key] = table;
  }
  return { ...book, rows, migration, covers: undefined, protection: undefined };
}

/** It tells rows apart, so that each row's gross contribution is its net one over its net share. */
const netProblem = perProblem((problem): Problem => {
  const book = netBook(problem.book);
  const net = { ...problem, book, model: encodeModel(book), totals: bookTotals(book) };
  if (!problem.contributions) return net;
  const { level, groups } = problem.contributions;
  const { ids, group, protectionGroup } = groups;
  const shares = netShares(problem.book);
  const report = (ofRows: Float64Array): Float64Array => {
    const sums = new Float64Array(ids.length);
    ofRows.forEach((amount, row) => (sums[group[row]] += amount / shares[row]));
    problem.book.covers!.forEach(({ rows, share }, place) => {
      for (const row of rows)
        sums[protectionGroup?.[place] ?? group[row]] -= (share * ofRows[row]) / shares[row];
    });
    return reported(groups, sums);
  };
  const rows = { by: "id", ids: Array.from(group, () => ""), group: group.map((_, row) => row) };
  return { ...net, contributions: { level, groups: { ...withTotals(book, rows), report } } };
});

/** The method, made to take a book with protection as its net book where that can be done, and else to object. */
export function onNetBook(method: Method): Method {
  const isBarred = (problem: Problem) => Boolean(problem.book.covers && obstacleOf(problem));
  const seen = (problem: Problem) => (problem.book.covers ? netProblem(problem) : problem);
  return {
    ...method,
    objection: (problem) => (isBarred(problem) ? obstacleOf(problem) : method.objection?.(seen(problem))),
    isTooLarge: (problem) => !isBarred(problem) && Boolean(method.isTooLarge?.(seen(problem))),
    cost: (problem) => (isBarred(problem) ? undefined : method.cost?.(seen(problem))),
    run: (problem) => method.run(seen(problem)),
  };
}
