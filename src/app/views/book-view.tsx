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
  const title = readingProblem
    ? `${name} cannot be read yet`
    : problem?.file
      ? `${problem.file} cannot be used`
      : `${name} cannot be analysed with these settings`;
  return (
    <>
      {problem && <ProblemCard title={title} problem={problem} />}
      {preview && <Columns {...{ workspace, desk, preview }} />}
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
