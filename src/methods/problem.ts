import type { CheckedJob } from "../job/check.js";
import { buildBook } from "../model/build.js";
import { encodeModel } from "../model/encode.js";
import { groupRows } from "../model/grouping.js";
import { bookTotals, groupTotals } from "../model/totals.js";
import type { Runner } from "../run/runner.js";
import type { Problem } from "./method.js";

export async function poseProblem(job: CheckedJob, runner: Runner): Promise<Problem> {
  const book = buildBook(job, runner.engine);
  await runner.pause();
  const model = encodeModel(book, job.model);
  const problem: Problem = { job, book, model, runner, totals: bookTotals(book), warnings: book.warnings };
  if (job.contributions) {
    const grouping = groupRows(job.portfolio, job.contributions.by);
    const groups = { ...grouping, totals: groupTotals(book, grouping) };
    problem.contributions = { level: job.contributions.level, groups };
    await runner.pause();
  }
  return problem;
}
