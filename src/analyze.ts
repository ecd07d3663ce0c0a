import { checkJob } from "./job/check.js";
import type { Job } from "./job/job.js";
import type { PreparedBook } from "./job/prepared.js";
import type { Analysis } from "./measures/analysis.js";
import type { StreamedAnalysis } from "./measures/streamed.js";
import { chooseMethod } from "./methods/choose.js";
import type { Problem } from "./methods/method.js";
import { poseProblem } from "./methods/problem.js";
import { solve, solveStreamed } from "./methods/solve.js";
import { admit } from "./run/budget.js";
import type { RunOptions } from "./run/options.js";
import { withRunner } from "./run/with-runner.js";

type With<Key extends keyof Analysis> = Analysis & Required<Pick<Analysis, Key>>;

/**
 * The loss distribution of a loan book, its VaR and expected shortfall, and who is to blame. The job decides the
 * numbers, and the options only how they are computed. Bad input rejects with a `CreditTailError`.
 */
export function analyze(
  job: Job & { contributions: { by: readonly string[] } },
  options?: RunOptions,
): Promise<With<"contributions" | "breakdowns">>;
/** The same, for a job with one grouping of contributions. */
export function analyze(
  job: Job & { contributions: Exclude<Job["contributions"], false | undefined> },
  options?: RunOptions,
): Promise<With<"contributions">>;
/** The same, for a job that may not ask for contributions. */
export function analyze(job: Job | PreparedBook, options?: RunOptions): Promise<Analysis>;
export async function analyze(job: Job | PreparedBook, options: RunOptions = {}): Promise<Analysis> {
  return analyzeBy(solve, job, options);
}

/** For a caller that only passes over the contributions. */
export const analyzeStreamed = (job: Job, options: RunOptions): Promise<StreamedAnalysis> =>
  analyzeBy(solveStreamed, job, options);

async function analyzeBy<Result extends StreamedAnalysis>(
  solver: (method: Analysis["method"], problem: Problem) => Promise<Result>,
  job: Job | PreparedBook,
  options: RunOptions,
): Promise<Result> {
  options = admit(job, options);
  const checked = checkJob(job);
  return withRunner(options, async (runner) => {
    const problem = await poseProblem(checked, runner);
    const analysis = await solver(chooseMethod(problem), problem);
    runner.report({
      stage: "done",
      fraction: 1,
      ...(analysis.scenarios && { scenarios: analysis.scenarios }),
    });
    return analysis;
  });
}
