import type { Contribution } from "../../measures/analysis.js";
import { MEASURES } from "../../measures/estimate.js";
import { breakdownsOf, type StreamedAnalysis } from "../../measures/streamed.js";

const ESTIMATES = MEASURES.map((name) => `${name},${name}Low,${name}High`).join(",");

const BYTE_ORDER_MARK = "\ufeff";

/**
 * Contributions as lines of CSV, with every digit. A figure that has no interval leaves two empty cells. Breakdowns follow one
 * another, and a first column, `by`, tells them apart.
 */
export function* contributionsCsv(
  analysis: Pick<StreamedAnalysis, "contributions" | "breakdowns">,
): Generator<string> {
  const groupings = breakdownsOf(analysis);
  const labelled = (label: string) => (analysis.breakdowns ? `${textCell(label)},` : "");
  yield* groupings
    .flatMap(({ by, rows }) => [...markFor([{ id: labelled(by) }]), ...markFor(rows)])
    .slice(0, 1);
  // These go last, so that every other column has the same place in all files.
  const [first] = groupings[0]?.rows ?? [];
  const meanColumns = first?.expectedLossInterval ? ",expectedLossLow,expectedLossHigh" : "";
  yield `${labelled("by")}id,exposure,expectedLoss,${ESTIMATES}${meanColumns}\n`;
  for (const { by, rows } of groupings) {
    const label = labelled(by);
    for (const row of rows) yield `${label}${textCell(row.id)},${numberCells(row)}\n`;
  }
}

/** One call for the whole line takes half the time of one for each cell. */
function numberCells(row: Contribution): string {
  const {
    standardDeviationInterval: deviation,
    valueAtRiskInterval: atRisk,
    expectedShortfallInterval: shortfall,
  } = row;
  // prettier-ignore
  const figures = [
    row.exposure, row.expectedLoss,
    row.standardDeviation, deviation ? deviation[0] : NaN, deviation ? deviation[1] : NaN,
    row.valueAtRisk, atRisk ? atRisk[0] : NaN, atRisk ? atRisk[1] : NaN,
    row.expectedShortfall, shortfall ? shortfall[0] : NaN, shortfall ? shortfall[1] : NaN,
  ];
  if (row.expectedLossInterval) figures.push(...row.expectedLossInterval);
  const cells = JSON.stringify(figures).slice(1, -1);
  return deviation && atRisk && shortfall ? cells : cells.replaceAll("null", "");
}

/** Without the mark, Excel reads UTF-8 in the local code page; with it, simple readers spoil the first header. */
export function markFor(rows: Iterable<{ id: string }> & { ids?: string[] }): string[] {
  const ids = rows.ids ?? Array.from(rows, ({ id }) => id);
  return ids.some((id) => /[\u0080-\uffff]/.test(id)) ? [BYTE_ORDER_MARK] : [];
}

/** The same digits as String gives. V8 caches those, and on a million rows the garbage raises peak memory by half. */
export const numberCell = (value?: number) => (value === undefined ? "" : JSON.stringify(value));

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A negative number is harmless. */
export function textCell(text: string): string {
  if (/^\w*$/.test(text)) return text;
  // East Asian spreadsheets also run the full-width signs.
  const runs = /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/.test(text) && !/^-\d+(\.\d+)?$/.test(text);
  const inert = runs ? `'${text}` : text;
  // Semicolons and tabs are quoted too: some spreadsheets split there, and would run what follows.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
