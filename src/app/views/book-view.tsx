// Getting a book in: what stands in the way, and the controls that mend it.
import type { Desk } from "../state/use-desk.js";
import type { Workspace } from "../state/use-workspace.js";
import { Columns } from "./columns.js";
import { ProblemCard, Warnings } from "./problem.js";
import { RatingPds } from "./rating-pds.js";
import { ReadingOptions } from "./reading-options.js";

export function BookView({
  workspace,
  desk,
  onDone,
}: {
  workspace: Workspace;
  desk: Desk;
  onDone?: () => void;
}) {
  const { problem, readingProblem } = desk;
  const { preview } = desk.reading.result ?? {};
  const { name } = workspace.file!;
  const title = problem?.file
    ? `${problem.file} cannot be used`
    : `${name} cannot be ${readingProblem ? "read" : "analysed"} yet`;
  const card = problem && !desk.lacksColumns && <ProblemCard title={title} problem={problem} />;
  // A fault of the book's cells stands under them, so that the menus do not move while it is being mended.
  const isUnderCells =
    Boolean(preview?.columns.length) && !problem?.file && Boolean(readingProblem ?? problem?.excerpt);
  return (
    <>
      {!isUnderCells && card}
      {preview && <Columns {...{ workspace, desk, preview }}>{isUnderCells && card}</Columns>}
      <RatingPds {...{ workspace, desk }} />
      <ReadingOptions key={name} {...{ workspace, desk }} />
      <Warnings title="How the file was read" messages={desk.book?.warnings ?? []} />
      {onDone && (
        <p>
          <button type="button" class="primary" onClick={onDone}>
            Show the risk
          </button>
        </p>
      )}
    </>
  );
}
