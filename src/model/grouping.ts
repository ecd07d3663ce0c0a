import { contentsOf, groupingColumn, type Portfolio } from "../job/portfolio.js";
import type { Grouping } from "./book.js";
import { firstRepeat } from "./repeats.js";

const BLANK = "(blank)";

/** Groups rows by a column's text, in order of first appearance. No two groups have the same id. */
export function groupRows(portfolio: Portfolio, column = "id"): Grouping {
  const by = groupingColumn(portfolio, column);
  const { size, columns } = contentsOf(portfolio);
  const labels = by === "id" ? undefined : columns.get(by);
  const rowIds = columns.get("id");
  const ids: string[] = [];
  const group = new Int32Array(size);
  const groupByLabel = new Map<string, number>();
  const loneRows: number[] = [];

  for (let row = 0; row < size; row++) {
    // A row without an obligor is an obligor of its own.
    const label = labels && (labels.text(row) || (by === "obligor" ? undefined : BLANK));
    if (label === undefined) {
      group[row] = ids.push(rowIds?.text(row) || String(row + 1)) - 1;
      loneRows.push(row);
    } else {
      if (!groupByLabel.has(label)) groupByLabel.set(label, ids.push(label) - 1);
      group[row] = groupByLabel.get(label)!;
    }
  }

  if (firstRepeat(ids.length, (place) => ids[place]) >= 0) {
    const taken = new Set(groupByLabel.keys());
    for (const row of loneRows) {
      while (taken.has(ids[group[row]])) ids[group[row]] += ` (row ${row + 1})`;
      taken.add(ids[group[row]]);
    }
  }
  return { by, ids, group };
}
