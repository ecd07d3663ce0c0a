// A file that was asked for is written from the job of that moment, whatever is changed while it is being made.
import { useEffect, useState } from "preact/hooks";
import type { Problem } from "../protocol.js";
import { inPageTerms } from "../words/messages.js";
import { ask, type Watch } from "./ask.js";
import { save, stemOf } from "./files.js";
import type { Desk } from "./use-desk.js";
import { useTask } from "./use-task.js";
import type { Workspace } from "./use-workspace.js";

const ENDINGS = { report: "report.html", workbook: "risk.xlsx", job: "job.json" };

export type Download = ReturnType<typeof useDownload>;

export function useDownload(kind: keyof typeof ENDINGS, workspace: Workspace, desk: Desk) {
  const { file, notify } = workspace;
  const [order, setOrder] = useState<{ name: string; write(watch: Watch): Promise<Blob>; advice: string }>();
  const task = useTask(order, order && true, async (_, watch) => {
    const { name, write, advice } = order!;
    try {
      save(await write(watch), name);
      notify(`Saved ${name}.${advice}`);
    } catch (error) {
      const reason = watch.signal!.aborted ? "It was cancelled." : inPageTerms((error as Problem).message);
      notify(`${name} was not written. ${reason}`, "warning");
    }
  });
  const isRunning = task.state === "running";
  useEffect(() => {
    const hold = (event: Event) => event.preventDefault();
    if (isRunning) addEventListener("beforeunload", hold);
    return () => removeEventListener("beforeunload", hold);
  }, [isRunning]);

  function start() {
    const { question, options } = desk;
    if (isRunning) return;
    if (!file || !question) {
      const reason =
        desk.reading.state === "running" ? "The book is still being read." : "The book has no figures yet.";
      return notify(`There is no ${kind} to save. ${reason}`, "warning");
    }
    const name = `${stemOf(file.name).replace(/-job$/, "")}-${ENDINGS[kind]}`;
    const path = file.original && { path: file.name, ...options };
    const notes = notesOf(workspace, desk);
    setOrder({
      name,
      write: (watch) =>
        kind === "job"
          ? ask(kind, { ...question, file: path }, watch)
          : ask(kind, { ...question, notes }, watch),
      advice:
        kind === "job"
          ? ` ${path ? `Put it beside ${file.name}, and run` : "Run"}: credit-tail analyze ${/^[\w.-]+$/.test(name) ? name : `"${name}"`}`
          : "",
    });
  }

  return { kind, task, start };
}

function notesOf({ file, modelFiles }: Workspace, { hasInventedPds }: Desk): Record<string, string> {
  const files = [file!, ...modelFiles.filter(({ kind }) => kind !== "unused")];
  return {
    Files: files.map(({ name }) => name).join(", "),
    ...(hasInventedPds && {
      "Source of PDs": "Some are from the page’s invented scale, and are no estimates.",
    }),
  };
}
