import type { CheckedJob } from "../job/check.js";
import { refuseGroups } from "../job/engine-limits.js";
import { cellsOf, withTotals } from "../measures/groups.js";
import type { Book } from "../model/book.js";
import { buildBook } from "../model/build.js";
import { encodeModel } from "../model/encode.js";
import { groupingsFor } from "../model/grouping.js";
import { withProtectionGroups } from "../model/protection/protection.js";
import { similarLabels } from "../model/similar-labels.js";
import { bookTotals } from "../model/totals.js";
import type { Runner } from "../run/runner.js";
import { admitSize } from "./job-size.js";
import type { Problem } from "./method.js";

export async function poseProblem(job: CheckedJob, runner: Runner): Promise<Problem> {
  admitSize(job, runner.budget);
  await runner.pause();
  const book = await runner.follow(buildBook(job, runner.engine));
  await runner.pause();
  const problem = problemOf(job, book, runner);
  await runner.pause();
  return problem;
}

export function problemOf(job: CheckedJob, book: Book, runner: Runner): Problem {
  const problem = {
    job,
    book,
    model: encodeModel(book),
    runner,
    totals: bookTotals(book),
    warnings: book.warnings,
  };
  if (!job.contributions) return problem;
  const { level, alsoBy, isNet } = job.contributions;
  const ofRows = groupingsFor(job);
  const groupings = ofRows.map((grouping) => (isNet ? grouping : withProtectionGroups(grouping, book)));
  const groups = alsoBy ? cellsOf(book, groupings) : withTotals(book, groupings[0]);
  refuseGroups(groups.ids.length);
  // Rows stand alone by id, and the book has looked at its obligors.
  const similar = ofRows.flatMap(({ by, ids }) =>
    ["id", "obligor"].includes(by) ? [] : similarLabels(by, ids),
  );
  return { ...problem, warnings: [...book.warnings, ...similar], contributions: { level, groups } };
}
