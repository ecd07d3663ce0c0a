import type { Warning } from "../job/warning.js";
import { significant } from "../job/wording.js";
import type { Book, Grouping } from "../model/book.js";
import { expectedLossByPeriod } from "../model/migration/periods.js";
import { sum } from "../model/sum.js";
import type { PeriodLoss } from "./analysis.js";
import { breakdownsOf, mapRows, type StreamedAnalysis } from "./streamed.js";

/** Each entry is an object, and this many take about 200 MB. */
export const MOST_ENTRIES = 4e6;

/** Gives an analysis over several periods, and each row of its contributions, the key `periods`. */
export function addPeriods(
  analysis: StreamedAnalysis,
  book: Book,
  ends: number[],
  groupings: Grouping[],
): void {
  const { migration } = book;
  if (!migration || ends.length === 1) return;
  const listed = (losses: Float64Array, group: number): PeriodLoss[] =>
    ends.map((end, period) => ({ end, expectedLoss: losses[group * ends.length + period] }));
  const whole = expectedLossByPeriod(book, migration);
  analysis.periods = listed(whole, 0);
  if (analysis.expectedLossInterval) analysis.warnings.push(incomplete(analysis.expectedLoss - sum(whole)));
  breakdownsOf(analysis).forEach((contributions, place) => {
    const rows = groupings[place].ids.length;
    if (rows * ends.length > MOST_ENTRIES) {
      const message = `The rows of contributions have no periods: ${rows} rows by ${ends.length} periods are more than ${MOST_ENTRIES} figures. Group them with contributions.by.`;
      return void analysis.warnings.push({ code: "periods-incomplete", message });
    }
    const byGroup = expectedLossByPeriod(book, migration, groupings[place]);
    contributions.rows = mapRows(contributions.rows, (row, group) => ({
      ...row,
      periods: listed(byGroup, group),
    }));
  });
}

function incomplete(simulated: number): Warning {
  const message = `The periods hold only the part of the expected loss that is known exactly. What contagion, providers' defaults and layers of protection add to it, ${significant(simulated, 4)}, is simulated for the whole horizon and is in no period.`;
  return { code: "periods-incomplete", message };
}
