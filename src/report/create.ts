import { checkJob } from "../job/check.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import type { RunOptions } from "../run/options.js";
import { refuseLongSheet } from "../sheets/row-limit.js";
import { gatherFindings } from "./findings.js";
import { splitReportOptions, type ReportOptions } from "./options.js";
import { renderPage } from "./page.js";
import { renderWorkbook } from "./workbook.js";

/**
 * Analyses a book and gives its risk report, as the text of one HTML file that needs no other and runs no script.
 * The same job and options give the same text. Bad input rejects with a `CreditTailError`.
 */
export async function createReport(
  job: Job | PreparedBook,
  options: ReportOptions = {},
  runOptions: RunOptions = {},
): Promise<string> {
  const { asked, page } = splitReportOptions("createReport", options);
  return renderPage(await gatherFindings(job, asked, "borrowers", runOptions), page);
}

/**
 * The report's figures as the bytes of an xlsx file: a summary, a sheet for each grouping, every row with the book's own
 * cells, and the assumptions and warnings. A book with more rows than Excel has is refused before the run.
 */
export async function createWorkbook(
  job: Job | PreparedBook,
  options: ReportOptions = {},
  runOptions: RunOptions = {},
): Promise<Uint8Array> {
  const { asked, page } = splitReportOptions("createWorkbook", options);
  refuseLongSheet(checkJob(job).portfolio.size);
  return renderWorkbook(await gatherFindings(job, asked, "rows", runOptions), page);
}
