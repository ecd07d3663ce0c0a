import { analyze } from "../analyze.js";
import { checkJob, plainJob, type CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { during } from "../manage/common.js";
import { columnsOf, reviewBook } from "../manage/review-book.js";
import type { Review, ReviewedGrouping, ReviewOptions } from "../manage/review.js";
import type { Analysis } from "../measures/analysis.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";

/** All that is computed for a report or a workbook. */
export interface Findings {
  /** As the caller wrote it. */
  job: Job;
  checked: CheckedJob;
  asked: ReviewOptions;
  analysis: Analysis;
  /** Absent, as `names` is, if the method gives no contributions. It has `breakdowns`. */
  review?: Review;
  /** The groupings that were asked for, without any of single loans or borrowers but the first. */
  groupings: ReviewedGrouping[];
  /** By borrower or by row, as the caller chose. */
  names?: ReviewedGrouping;
  /** Under protection: the same book without it. */
  gross?: Analysis;
  warnings: string[];
}

/** One run gives every grouping, and the `names`. */
export async function gatherFindings(
  given: Job | PreparedBook,
  asked: ReviewOptions,
  names: "borrowers" | "rows",
  options: RunOptions,
): Promise<Findings> {
  options = admit(given, options);
  const checked = checkJob(given);
  const { portfolio } = checked;
  const job = plainJob(given);
  const read = { ...job, portfolio };
  const columns = columnsOf(checked, asked.by);
  const byName = names === "borrowers" && portfolio.columns.includes("obligor") ? "obligor" : "id";
  const unprotected = { ...read, model: { ...job.model, protection: undefined }, contributions: false };
  const gross = checked.model.protection?.length
    ? await analyze({ ...unprotected, levels: checked.levels }, during(options, 0, 0))
    : undefined;
  const known = { job, checked, asked, gross };

  try {
    const review = await reviewBook(read, { ...asked, by: [...new Set([...columns, byName])] }, options);
    const all = review.breakdowns!;
    return {
      ...known,
      analysis: review.analysis,
      review,
      groupings: all.filter(({ by }, place) => place === 0 || !["id", byName].includes(by)),
      names: all.find(({ by }) => by === byName),
      warnings: messagesOf(review.analysis),
    };
  } catch (error) {
    const isUnsuitable = error instanceof CreditTailError && error.code === "unsuitable-method";
    // Limits that were set must not go unchecked.
    if (!isUnsuitable || asked.limits || asked.segmentLimits || asked.targetReturn !== undefined) throw error;
    // If the method fails for another reason than contributions, this says so.
    const analysis = await analyze({ ...read, contributions: false }, options);
    const warnings = [
      ...messagesOf(analysis),
      `The report has no contributions or segments. ${error.message}`,
    ];
    return { ...known, analysis, groupings: [], warnings };
  }
}

const messagesOf = ({ warnings }: Analysis) => [...new Set(warnings.map(({ message }) => message))];
