// Links of contagion, protection and groups tie an obligor's loss to those of others, even given the state.
import type { CheckedJob } from "../job/check.js";
import { groupingColumn, type Portfolio } from "../job/portfolio.js";
import { labelOf, rowsSpeltLike } from "./book-index.js";

type Labels = Map<string, Set<string>>;

/** By a checked job's model, which is its own. */
const known = new WeakMap<object, Labels>();

/** By column: the labels that a link or a protection names. */
function namedLabels({ portfolio, model }: CheckedJob): Labels {
  if (known.has(model)) return known.get(model)!;
  const labels: Labels = new Map();
  const add = (column: string, label: string) =>
    (labels.get(column) ?? labels.set(column, new Set()).get(column)!).add(label);
  for (const { from, to } of model.contagion?.links ?? [])
    for (const column of ["id", "obligor"]) add(column, from).add(to);
  for (const { id, on, by, provider = id } of model.protection ?? []) {
    add("id", id).add(provider);
    add(groupingColumn(portfolio, by), on);
  }
  known.set(model, labels);
  return labels;
}

/**
 * Whether a link or a protection names one of the book's `rows` or of those `added`, or one is in a group with another row
 * of the book. Crises, and groups among these rows themselves, show in their own model.
 */
export function areTied(job: CheckedJob, rows: ReadonlySet<number>, added?: Portfolio): boolean {
  const { portfolio: book, model } = job;
  const labelsIn = (column: string): string[] => {
    // A row without an id goes by its number.
    const of = (portfolio: Portfolio, row: number, first: number) =>
      labelOf(portfolio, column, row) || (column === "id" ? String(first + row) : "");
    return [
      ...Array.from(rows, (row) => of(book, row, 1)),
      ...Array.from({ length: added?.size ?? 0 }, (_, row) => of(added!, row, book.size + 1)),
    ];
  };
  for (const [column, named] of namedLabels(job))
    if (labelsIn(column).some((label) => named.has(label))) return true;
  if (!model.groups) return false;
  const by = groupingColumn(book, model.groups.by);
  return labelsIn(by).some((label) => rowsSpeltLike(book, by, label).some((row) => !rows.has(row)));
}
