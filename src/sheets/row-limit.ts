import { formatCount } from "../format/numbers.js";
import { CreditTailError } from "../job/errors.js";

/** Excel's 1,048,576, less a header, a total and notes. */
const MOST_ROWS = 1_048_560;

/** Call it before the run, so that no result is lost. */
export function refuseLongSheet(rows: number): void {
  if (rows <= MOST_ROWS) return;
  const message = `A workbook would need ${formatCount(rows)} rows, and Excel has room for ${formatCount(MOST_ROWS)}. Write CSV or JSON instead.`;
  throw new CreditTailError("limit-exceeded", message);
}
