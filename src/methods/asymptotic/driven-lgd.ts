import { locate } from "../../job/table.js";
import { contentsOf } from "../../job/portfolio.js";
import type { Warning } from "../../job/warning.js";
import type { Problem } from "../method.js";

/** Whether the law of some row's LGD moves with the LGD factor. */
export function followsFactors(problem: Problem): boolean {
  const { severity, lgdSlope, lgdLogSd } = problem.book.severity;
  if (severity === "index") return drivenLoadings(problem).length > 0;
  return Boolean(lgdSlope ?? lgdLogSd);
}

export function drivenLoadings({ book: { severity, rows } }: Problem): Float64Array {
  return (severity.lgdLoadings as Float64Array).filter(
    (loading, row) => loading > 0 && rows.lowestLgd[row] < rows.highestLgd[row],
  );
}

/** Facilities share their obligor's contribution by mean loss, which is right only if their LGDs rise in step. */
export function facilityWarnings(problem: Problem): Warning[] {
  const { book, contributions, job } = problem;
  if (!contributions || !(followsFactors(problem) || book.severity.severity === "default-depth")) return [];
  const { name, lgd, lowestLgd, highestLgd } = book.rows;
  const { group } = contributions.groups;
  const firstRow = new Int32Array(book.names.pd.length).fill(-1);
  const [isDivided, isMixed] = [0, 0].map(() => new Uint8Array(firstRow.length));
  const row = name.findIndex((obligor, place) => {
    if (firstRow[obligor] < 0) firstRow[obligor] = place;
    const differs = (column: Int32Array | Float64Array) => column[place] !== column[firstRow[obligor]];
    if (differs(group)) isDivided[obligor] = 1;
    if (differs(lgd) || differs(lowestLgd) || differs(highestLgd)) isMixed[obligor] = 1;
    return isDivided[obligor] === 1 && isMixed[obligor] === 1;
  });
  if (row < 0) return [];
  const message = `An obligor's facilities share its contribution by expected loss, though their LGDs move unequally in bad years, as in ${locate(contentsOf(job.portfolio), row)}. Group by obligor, or use importance-sampling.`;
  return [{ code: "facilities-by-mean", message }];
}
