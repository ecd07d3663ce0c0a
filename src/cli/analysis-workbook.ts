import { analyze } from "../analyze.js";
import { checkJob } from "../job/check.js";
import type { Job } from "../job/job.js";
import type { Analysis } from "../measures/analysis.js";
import { gatherFindings } from "../report/findings.js";
import { renderWorkbook } from "../report/workbook.js";
import type { RunOptions } from "../run/options.js";
import { refuseLongSheet } from "../sheets/row-limit.js";

/** The job's analysis and its workbook, from one run where the two agree on what a contribution is. */
export async function analyzeWithWorkbook(
  job: Job,
  notes: Record<string, string>,
  options: RunOptions,
): Promise<{ analysis: Analysis; workbook: Uint8Array }> {
  const { portfolio, model, contributions } = checkJob(job);
  refuseLongSheet(portfolio.size);
  const findings = await gatherFindings(job, {}, "rows", options);
  const workbook = await renderWorkbook(findings, { notes });
  // A workbook's rows are net of protection, and an analysis has a row for each protection.
  if (model.protection?.length || !findings.review)
    return { analysis: await analyze(job, options), workbook };
  const { breakdowns, contributions: first, ...figures } = findings.analysis;
  const asked =
    contributions?.alsoBy &&
    breakdowns!.filter(({ by }) => [contributions.by, ...contributions.alsoBy!].includes(by));
  const analysis = {
    ...figures,
    ...(contributions && { contributions: first }),
    ...(asked && { breakdowns: asked }),
  };
  return { analysis, workbook };
}
