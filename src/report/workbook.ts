import type { Sheet } from "../format/sheet.js";
import { assumptionsOf, assumptionsSheet, type Fact } from "../sheets/assumptions.js";
import { capitalSheets } from "../sheets/capital.js";
import { explanationSheets } from "../sheets/explanation.js";
import { frontierSheets } from "../sheets/optimum.js";
import { groupingSheet, rowsSheet } from "../sheets/review.js";
import { stressSheets } from "../sheets/stress.js";
import { summarySheet } from "../sheets/summary.js";
import type { Findings } from "./findings.js";
import type { PageOptions } from "./options.js";
import { warningsOf } from "./warnings.js";

/** Of findings whose names are rows. */
export async function renderWorkbook(findings: Findings, options: PageOptions): Promise<Uint8Array> {
  const { job, checked, analysis, gross, review, names } = findings;
  const { title, date, frontier, capital, change, stresses, notes = {} } = options;
  // Matching a level adds one that the job did not ask for.
  const risk = analysis.risk.filter(({ level }) => checked.levels.includes(level));
  const books: Parameters<typeof summarySheet>[0] = [
    [gross ? "Net of protection" : "Amount", { ...analysis, risk }],
  ];
  if (gross) books.push(["Without protection", gross]);
  const facts: Fact[] = [...assumptionsOf(job, checked, analysis), ...Object.entries(notes)];
  const sheets: Sheet[] = [
    { ...summarySheet(books), title, notes: date ? [date] : [] },
    ...(review?.breakdowns ?? []).filter(({ by }) => by !== "id").map((one) => groupingSheet(review!, one)),
    ...(review && names ? [rowsSheet(review, names, checked)] : []),
    ...(frontier ? frontierSheets(frontier) : []),
    ...(change ? named("Change", explanationSheets(change)) : []),
    ...(capital ? named("Capital", capitalSheets(capital)) : []),
    ...(stresses ? named("Stress", stressSheets(stresses)) : []),
    assumptionsSheet(facts, warningsOf(findings, options)),
  ];
  return (await import("../sheets/xlsx.js")).xlsxBytes(sheets);
}

/** "Capital by sector" for "By sector", which is the name of another tab. */
const named = (subject: string, sheets: Sheet[]): Sheet[] =>
  sheets.map((sheet) => ({
    ...sheet,
    name: sheet.name.replace(/^(By|At|All) /, (word) => `${subject} ${word.toLowerCase()}`),
  }));
