import type { Problem } from "./method.js";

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
