// What is running, the way to stop it, and the files to save. It stays in view.
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { formatCount } from "../../format/numbers.js";
import type { Findings } from "../protocol.js";
import type { Download } from "../state/use-download.js";
import type { Task } from "../state/use-task.js";

export type Activity = [doing: string, task: Task];

const DOWNLOAD_NAMES = { report: "Report", workbook: "Workbook", job: "Job" };

interface Props {
  /** What the figures in view wait for, in order. */
  activities: Activity[];
  downloads: Download[];
  analysis: Task<Findings>;
  /** What only the person can do next. */
  wanted?: string;
  children: ComponentChildren;
}

export function StatusBar({ activities, downloads, analysis, wanted, children }: Props) {
  const writing = downloads.map(({ kind, task }): Activity => [`Writing the ${kind}`, task]);
  const inState = (state: Task["state"], some = activities) =>
    some.filter(([, task]) => task.state === state);
  const running = inState("running", [...writing, ...activities]);
  const cancelled = inState("cancelled");
  const cancel = () => running.forEach(([, task]) => task.cancel());
  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent) => key === "Escape" && cancel();
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });

  const [state, text] = ((): [string, string] => {
    if (running.length > 0) return ["running", running.map(([doing]) => doing).join(" · ")];
    if (cancelled.length > 0) return ["cancelled", `Cancelled. ${caveatOf(cancelled[0][1])}`];
    if (wanted) return ["waiting", wanted];
    if (inState("failed").length > 0) return ["failed", "Stopped by a problem."];
    return ["done", `Done: ${effortOf(analysis.result)}.`];
  })();
  const progress = running[0]?.[1].progress;
  return (
    <>
      <div class="status" data-state={state}>
        {children}
        <div>
          <p>
            <span role="status">{text}</span>
            {progress?.scenarios && <span class="stage"> · {formatCount(progress.scenarios)} scenarios</span>}
          </p>
          <progress aria-label="Progress" value={state === "done" ? 1 : (progress?.fraction ?? 0)} />
        </div>
        {/* One button does both, so that the keyboard's focus is never lost. */}
        <button
          type="button"
          aria-disabled={state !== "running" && state !== "cancelled"}
          onClick={() => (state === "running" ? cancel() : cancelled.forEach(([, task]) => task.restart()))}
        >
          {state === "cancelled" ? "Run again" : "Cancel"}
        </button>
      </div>
      <div class="downloads" role="group" aria-label="Save">
        <span aria-hidden="true">Save</span>
        {downloads.map(({ kind, task, start }) => (
          <button
            key={kind}
            type="button"
            class={kind === "report" ? "primary" : undefined}
            aria-label={`Save ${kind}`}
            aria-disabled={task.state === "running"}
            onClick={start}
          >
            {DOWNLOAD_NAMES[kind]}
          </button>
        ))}
      </div>
    </>
  );
}

function caveatOf({ result, standing }: Task): string {
  if (result === undefined) return "";
  return standing === "rough" ? "These figures are rough." : "These figures are for earlier settings.";
}

function effortOf(findings?: Findings): string {
  if (!findings) return "nothing to run";
  const { method, scenarios } = findings;
  return (
    method.replaceAll("-", " ").replace("laplace", "Laplace") +
    (scenarios ? `, ${formatCount(scenarios)} scenarios` : "")
  );
}
