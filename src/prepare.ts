import { checkJob, plainJob } from "./job/check.js";
import type { Job } from "./job/job.js";
import { preparedBook, preparedOf, snapshot, type PreparedBook } from "./job/prepared.js";
import { poseProblem } from "./methods/problem.js";
import { storeBook, storedJob } from "./methods/stored-book.js";
import { admit } from "./run/budget.js";
import type { RunOptions } from "./run/options.js";
import { withRunner } from "./run/with-runner.js";

/**
 * Analyses a job once and stores its sector tables, or else its worst scenarios, so that `whatIf` and `priceNewLoan`
 * answer in milliseconds. Every function gives the same result for the prepared book as for the job.
 */
export async function prepare(job: Job | PreparedBook, options: RunOptions = {}): Promise<PreparedBook> {
  options = admit(job, options);
  if (preparedOf(job)) return job as PreparedBook;
  const checked = checkJob(job);
  const settings = snapshot({ ...plainJob(job), portfolio: undefined }, checked);
  const given = { ...(settings as Job), portfolio: checked.portfolio };
  return withRunner(options, async (runner) => {
    const bare = storedJob(checked);
    const problem = await poseProblem(bare ?? checked, runner);
    const stored = bare && (await storeBook(problem));
    runner.report({ stage: "done", fraction: 1 });
    return preparedBook({ checked, given, stored });
  });
}
