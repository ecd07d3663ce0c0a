// From the workspace to the book's figures: reading, the job, and its analysis.
import { ratingKey } from "../words/meanings.js";
import { ask } from "./ask.js";
import { readOptionsOf } from "./mapping.js";
import { jobOf, ratingsToPrice } from "./settings.js";
import { useRoughTask } from "./use-rough-task.js";
import { finalOf, useTask } from "./use-task.js";
import type { Workspace } from "./use-workspace.js";

export type Desk = ReturnType<typeof useDesk>;

export function useDesk({ file, mapping, modelFiles, settings }: Workspace) {
  const options = readOptionsOf(mapping);
  const reading = useTask(file, file && options, (options, watch) =>
    ask("read", { file: file!.contents, options }, watch),
  );
  const modelReading = useTask(modelFiles, true, (_, watch) => ask("readModelFiles", modelFiles, watch));
  const [book, files] = [finalOf(reading)?.book, finalOf(modelReading)];
  const job = book && files && jobOf(settings, book, files);
  const question = book && job && { token: book.token, job };
  const analysis = useRoughTask(file, question, (question, watch) => ask("analyze", question, watch));

  // While a file is read again, the controls stay as they were.
  const [shownBook, shownFiles] = [reading.result?.book, modelReading.result];
  const ratings = shownBook && shownFiles ? ratingsToPrice(shownBook, shownFiles) : [];
  const readingProblem = reading.problem ?? reading.result?.problem;
  return {
    reading,
    modelReading,
    analysis,
    question,
    options,
    book: shownBook,
    files: shownFiles,
    ratings,
    lacksPds: Boolean(shownBook && shownFiles && !jobOf(settings, shownBook, shownFiles)),
    hasInventedPds: ratings.some(({ rating }) => settings.inventedPds.includes(ratingKey(rating))),
    readingProblem,
    /** That is no fault: the menus are there to be set. */
    lacksColumns: /^The portfolio has no column/.test(readingProblem?.message ?? ""),
    problem: readingProblem ?? modelReading.problem ?? analysis.problem,
  };
}
