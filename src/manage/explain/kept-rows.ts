// A job with only some of its rows.
import type { CheckedJob, CheckedModel } from "../../job/check.js";
import { checkedPortfolio, contentsOf } from "../../job/portfolio.js";
import type { Cells } from "../../job/table.js";
import { fold } from "../../job/wording.js";
import type { Problem } from "../../methods/method.js";

export const inRows = (cells: Cells, rows: Int32Array): Cells => ({
  text: (row) => cells.text(rows[row]),
  number: (row) => cells.number(rows[row]),
});

/** The job with these rows, in this order. `replaced` has other cells for them, by column. */
export function withRows(
  problem: Problem,
  rows: Int32Array,
  replaced: Record<string, Cells> = {},
): CheckedJob {
  const { job } = problem;
  const { columns: all, origins } = contentsOf(job.portfolio);
  const columns = new Map([...all].map(([name, cells]) => [name, inRows(cells, rows)]));
  for (const [name, cells] of Object.entries(replaced))
    columns.set(job.portfolio.columns.find((header) => fold(header) === fold(name)) ?? name, cells);
  const portfolio = checkedPortfolio({ path: undefined, size: rows.length, columns, origins });
  return { ...job, portfolio, model: modelOn(problem, rows) };
}

/**
 * The model without what it says of the other rows. A link goes with the obligor at either end, and a protection with its
 * provider or with the last of its loans.
 */
function modelOn({ job, book }: Problem, rows: Int32Array): CheckedModel {
  const { contagion, protection, assetCorrelation } = job.model;
  const model = { ...job.model };
  if (assetCorrelation) model.assetCorrelation = { ...assetCorrelation, ids: book.factors.names };
  if (!contagion && !protection) return model;

  const { columns } = contentsOf(job.portfolio);
  const labelsIn = (column: string) => new Set(Array.from(rows, (row) => columns.get(column)?.text(row)));
  const [ids, obligors, kept] = [labelsIn("id"), labelsIn("obligor"), new Set(rows)];
  if (protection) {
    model.protection = protection.filter(
      ({ provider }, place) =>
        book.covers![place].rows.some((row) => kept.has(row)) &&
        (provider === undefined || ids.has(provider)),
    );
  }
  if (contagion) {
    const idOfName = new Map(Array.from(rows, (row) => [book.rows.name[row], columns.get("id")!.text(row)]));
    const labelOf = (label: string, name: number) =>
      ids.has(label) || obligors.has(label) ? label : idOfName.get(name);
    const links = contagion.links.flatMap((link, place) => {
      const ends = book.givenContagion!.links[place];
      const [from, to] = [labelOf(link.from, ends.from), labelOf(link.to, ends.to)];
      return from === undefined || to === undefined ? [] : [{ ...link, from, to }];
    });
    model.contagion = { ...contagion, links };
  }
  return model;
}
