import type { Contribution } from "../../measures/analysis.js";

const ESTIMATES = [
  ["standardDeviation", "standardDeviationInterval"],
  ["valueAtRisk", "valueAtRiskInterval"],
  ["expectedShortfall", "expectedShortfallInterval"],
] as const;

const BYTE_ORDER_MARK = "\ufeff";

/** Contributions as lines of CSV, with every digit. A figure that has no interval leaves two empty cells. */
export function* contributionsCsv(rows: Contribution[]): Generator<string> {
  yield* markFor(rows);
  // These go last, so that every other column has the same place in all files.
  const meanColumns = rows[0]?.expectedLossInterval ? ",expectedLossLow,expectedLossHigh" : "";
  yield `id,exposure,expectedLoss,${ESTIMATES.map(([name]) => `${name},${name}Low,${name}High`).join(",")}${meanColumns}\n`;
  for (const row of rows) {
    let line = `${textCell(row.id)},${numberCell(row.exposure)},${numberCell(row.expectedLoss)}`;
    for (const [figure, interval] of ESTIMATES) {
      line += `,${numberCell(row[figure])},${numberCell(row[interval]?.[0])},${numberCell(row[interval]?.[1])}`;
    }
    if (row.expectedLossInterval) line += `,${row.expectedLossInterval.map(numberCell).join(",")}`;
    yield `${line}\n`;
  }
}

/** Without the mark, Excel reads UTF-8 in the local code page; with it, simple readers spoil the first header. */
export const markFor = (rows: { id: string }[]): string[] =>
  rows.some((row) => /[\u0080-\uffff]/.test(row.id)) ? [BYTE_ORDER_MARK] : [];

/** The same digits as String gives. V8 caches those, and on a million rows the garbage raises peak memory by half. */
export const numberCell = (value?: number) => (value === undefined ? "" : JSON.stringify(value));

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative number is harmless. */
export function textCell(text: string): string {
  // East Asian spreadsheets also run the full-width signs.
  const runs = /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/.test(text) && !/^-\d+(\.\d+)?$/.test(text);
  const inert = runs ? `'${text}` : text;
  // Semicolons and tabs are quoted too: some spreadsheets split there, and would run what follows.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
