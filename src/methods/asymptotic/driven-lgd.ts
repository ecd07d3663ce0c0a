import { locate } from "../../job/table.js";
import { contentsOf } from "../../job/portfolio.js";
import type { Warning } from "../../job/warning.js";
import { dividedNames } from "../integration/facilities.js";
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

/**
 * Facilities share their obligor's contribution by mean loss. That is right only if their LGDs rise in step; and, for a
 * method that counts each LGD's `ownNoise`, only if they are also of one size.
 */
export function facilityWarnings(problem: Problem, { ownNoise = false } = {}): Warning[] {
  const { book, contributions, job } = problem;
  const isDriven = followsFactors(problem) || book.severity.severity === "default-depth";
  if (!contributions || !(isDriven || ownNoise)) return [];
  const { name, ead, lgd, lowestLgd, highestLgd } = book.rows;
  const { lgdDeviations, lgdLoadings } = book.severity as Record<string, Float64Array | undefined>;
  const traits = [lgd, lowestLgd, highestLgd, lgdDeviations, lgdLoadings, ownNoise ? ead : undefined];
  const divided = new Set(dividedNames(problem));
  const firstRows = new Map<number, number>();
  const row = name.findIndex((obligor, place) => {
    if (!divided.has(obligor) || ead[place] === 0) return false;
    if (!firstRows.has(obligor)) firstRows.set(obligor, place);
    return traits.some((column) => column?.[place] !== column?.[firstRows.get(obligor)!]);
  });
  if (row < 0) return [];
  const message = `An obligor's facilities share its contribution by expected loss, though their random LGDs add unequally to the tail, as in ${locate(contentsOf(job.portfolio), row)}. Group by obligor, or use importance-sampling.`;
  return [{ code: "facilities-by-mean", message }];
}
