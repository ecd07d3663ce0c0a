// New rows that take the cells they lack from rows of the book.
import type { CheckedJob } from "../job/check.js";
import { knownColumn } from "../job/columns.js";
import { checkedPortfolio, contentsOf, type Portfolio } from "../job/portfolio.js";
import { saidOf } from "../job/refusals.js";
import { tableOfRows } from "../job/rows.js";
import type { Cells } from "../job/table.js";
import { fold } from "../job/wording.js";
import { rowsOfObligor } from "./book-index.js";

function weightColumns({ portfolio, model }: CheckedJob): string[] {
  const { dependence, factors } = model;
  const names = dependence.type === "credit-risk-plus" ? Object.keys(dependence.variances) : factors?.names;
  const folded = new Set(names?.map(fold));
  return portfolio.columns.filter((name) => folded.has(fold(name)) && !knownColumn(name));
}

/** The columns that describe an obligor, and not one of its loans. */
export function obligorColumns(job: CheckedJob): string[] {
  const { contagion, groups } = job.model;
  const labels = [...(contagion ? ["country", "crisisPd"] : []), ...(groups ? [groups.by] : [])].map(fold);
  const ofModel = job.portfolio.columns.filter((name) => labels.includes(fold(name)));
  return ["pd", "rating", "rho", "count", "factor", ...weightColumns(job), ...ofModel];
}

/** Each row of an obligor that the book keeps takes the obligor's terms. */
export function withInherited(job: CheckedJob, rows: readonly unknown[], isKept: (row: number) => boolean) {
  const sources = rows.map((row) => {
    const obligor = String((row as { obligor?: unknown } | null)?.obligor ?? "").trim();
    return rowsOfObligor(job.portfolio, obligor).find(isKept);
  });
  try {
    return rowsOver(job, rows, sources, obligorColumns(job));
  } catch (error) {
    // So that "row 1" is not taken for the book's.
    throw saidOf("Among the rows to add", error);
  }
}

/** The rows, with the cells of `sources` where they have none in `columns`. A cell that a new one overrules is left. */
export function rowsOver(
  job: CheckedJob,
  rows: readonly unknown[],
  sources: (number | undefined)[],
  columns: readonly string[],
): Portfolio {
  const { table, warnings } = tableOfRows(rows);
  const own = new Map([...table.columns].map(([key, cells]) => [knownColumn(key) ?? key, { key, cells }]));
  const has = (name: string, row: number) => (own.get(name)?.cells.text(row) ?? "") !== "";
  const weights = weightColumns(job);
  const overruling: Record<string, string[]> = { pd: ["rating"], lgd: ["recovery"], factor: weights };
  for (const [name, old] of contentsOf(job.portfolio).columns) {
    const others = [name, ...(weights.includes(name) ? ["factor"] : (overruling[name] ?? []))];
    const inherits = sources.map(
      (source, row) => source !== undefined && !others.some((key) => has(key, row)),
    );
    if (!columns.includes(name) || !inherits.includes(true)) continue;
    const given = own.get(name);
    const cells: Cells = {
      text: (row) => (inherits[row] ? old.text(sources[row]!) : (given?.cells.text(row) ?? "")),
      number: (row) => (inherits[row] ? old.number(sources[row]!) : given?.cells.number(row)),
    };
    table.columns.set(given?.key ?? name, cells);
  }
  return checkedPortfolio(table, warnings);
}
