import { checkJob } from "./job/check.js";
import { byFirstGrouping, notAnswering } from "./job/ignored.js";
import type { Job } from "./job/job.js";
import type { PreparedBook } from "./job/prepared.js";
import type { BaselCapital } from "./measures/basel-capital.js";
import { baselCapitalOf } from "./methods/basel.js";
import { withRunner } from "./run/with-runner.js";

/**
 * A book's regulatory capital by Basel's IRB formulas. Of the model it reads only `assetClasses`, today's `exposure`, and
 * how ratings give PDs. Bad input rejects with a `CreditTailError`.
 */
export async function baselCapital(
  job: Pick<Job, "portfolio" | "model" | "contributions"> | PreparedBook,
): Promise<BaselCapital> {
  const checked = notAnswering(byFirstGrouping(checkJob(job)), ["thresholds", "downturnLgd"]);
  return withRunner({ threads: 1 }, async ({ engine }) => baselCapitalOf(checked, engine));
}
