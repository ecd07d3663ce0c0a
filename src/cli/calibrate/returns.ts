import { CreditTailError } from "../../job/errors.js";
import { show } from "../../job/wording.js";
import type { Sheet } from "./sheet.js";

const TIMES = ["date", "period", "day", "week", "month", "quarter", "year", "time"];

export const RETURN_COLUMNS = `Columns: one of returns for each asset, and perhaps a date. Or a row for each
return, with the columns id, date and return.`;

export const isLong = (sheet: Sheet) => sheet.has("id") && sheet.has("return");

export function readReturns(sheet: Sheet): Record<string, number[]> {
  if (!isLong(sheet)) {
    // A table that was written with its index has a first column with no name, which the reader calls "column 1".
    const assets = new Set(sheet.others([...TIMES, "column 1"]));
    const names = sheet.headers.filter((header) => assets.has(header) || holdsReturns(sheet, header));
    return Object.fromEntries(names.map((name) => [name, sheet.numbers(name)]));
  }
  const dates = sheet.labels(TIMES.find((name) => sheet.has(name)) ?? "date");
  const values = sheet.numbers("return");
  const series = new Map<string, Map<string, number>>();
  sheet.labels("id").forEach((id, row) => {
    const own = series.get(id) ?? new Map<string, number>();
    if (own.has(dates[row]))
      throw new CreditTailError(
        "invalid-row",
        `In ${sheet.locate(row)}, ${show(id)} has a second return for ${show(dates[row])}. Keep one.`,
      );
    series.set(id, own.set(dates[row], values[row]));
  });
  const periods = [...new Set(dates)];
  const returnOf = (id: string, date: string) => {
    const value = series.get(id)!.get(date);
    if (value !== undefined) return value;
    throw new CreditTailError(
      "insufficient-data",
      `${show(id)} has no return for ${show(date)}. Add it, or leave out that asset or date.`,
    );
  };
  return Object.fromEntries([...series.keys()].map((id) => [id, periods.map((date) => returnOf(id, date))]));
}

/** For a header that suggests a time, but may be a ticker such as DAY. Times are text, in order, or whole from 0 up. */
function holdsReturns(sheet: Sheet, header: string): boolean {
  const values = sheet.numbersAmong(header);
  const steps = values.slice(1).map((value, row) => value - values[row]);
  if (steps.every((step) => step >= 0) || steps.every((step) => step <= 0)) return false;
  if (values.some((value) => value < 0)) return true;
  if (values.every(Number.isInteger)) return false;
  const message = `The column ${show(header)} is named like a date, but its numbers may be returns. Rename it if it is an asset, and remove it if not.`;
  throw new CreditTailError("ambiguous-column", message);
}
