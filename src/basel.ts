import { checkJob } from "./job/check.js";
import type { Job } from "./job/job.js";
import type { BaselCapital } from "./measures/basel-capital.js";
import { baselCapitalOf } from "./methods/basel.js";
import { Runner } from "./run/runner.js";

/**
 * A book's regulatory capital by Basel's IRB formula for corporates. Of the model it reads only how ratings give PDs.
 * Bad input rejects with a `CreditTailError`.
 */
export async function baselCapital(job: Pick<Job, "portfolio" | "model">): Promise<BaselCapital> {
  const checked = checkJob(job);
  const runner = new Runner({ threads: 1 });
  try {
    return baselCapitalOf(checked, runner.engine);
  } finally {
    await runner.close();
  }
}
