import type { CheckedJob } from "../job/check.js";
import { textHash, textHashes } from "../job/per-column.js";
import { contentsOf, groupingColumn, type Portfolio } from "../job/portfolio.js";
import type { Cells } from "../job/table.js";
import type { Grouping } from "./book.js";
import { firstRepeat, firstRepeatedCell } from "./repeats.js";

const BLANK = "(blank)";

/** Groups rows by a column's text, in order of first appearance. No two groups have the same id. */
export function groupRows(portfolio: Portfolio, column = "id"): Grouping {
  const by = groupingColumn(portfolio, column);
  const { size, columns } = contentsOf(portfolio);
  const labels = by === "id" ? undefined : columns.get(by);
  const rowIds = columns.get("id");
  if (!labels && (!rowIds || areDistinct(rowIds, size))) return eachRowAlone(size, rowIds);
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

const areDistinct = (cells: Cells, size: number) =>
  firstRepeatedCell(cells, size) < 0 && !textHashes(cells, size).includes(textHash(""));

function eachRowAlone(size: number, rowIds?: Cells): Grouping {
  const group = new Int32Array(size);
  const ids = new Array<string>(size);
  for (let row = 0; row < size; row++) {
    group[row] = row;
    ids[row] = rowIds ? rowIds.text(row) : String(row + 1);
  }
  return { by: "id", ids, group };
}

/** The coarsest grouping that divides each of these, and for each of them the group that holds each of its cells. */
export function commonRefinement(groupings: Grouping[]): { cells: Grouping; ofCell: Int32Array[] } {
  const [{ by, group, protectionGroup }] = groupings;
  // Rows, and then protections.
  const members = groupings.map(({ group, protectionGroup = [] }) => {
    const places = new Int32Array(group.length + protectionGroup.length);
    places.set(group);
    places.set(protectionGroup, group.length);
    return places;
  });
  const cell = new Int32Array(members[0].length);
  let count = 0;
  for (const places of members) {
    const cellByPair = new Map<number, number>();
    for (let member = 0; member < cell.length; member++) {
      const pair = cell[member] * cell.length + places[member];
      if (!cellByPair.has(pair)) cellByPair.set(pair, cellByPair.size);
      cell[member] = cellByPair.get(pair)!;
    }
    count = cellByPair.size;
  }
  const ofCell = members.map((places) => {
    const groups = new Int32Array(count);
    places.forEach((place, member) => (groups[cell[member]] = place));
    return groups;
  });
  const cells = {
    by,
    ids: new Array<string>(count).fill(""),
    group: cell.slice(0, group.length),
    protectionGroup: protectionGroup && cell.slice(group.length),
  };
  return { cells, ofCell };
}

/** Rows by each column that the job's contributions are grouped by. */
export const groupingsFor = ({ portfolio, contributions }: CheckedJob): Grouping[] =>
  [contributions?.by, ...(contributions?.alsoBy ?? [])].map((column) => groupRows(portfolio, column));
