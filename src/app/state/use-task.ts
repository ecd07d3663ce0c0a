// Work that follows its inputs: it starts anew when they change, and can be cancelled and run again.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Progress } from "../../index.js";
import type { Problem } from "../protocol.js";
import type { Watch } from "./ask.js";

/** A run this young is left to show something: if every move cancelled it, a moving slider would show nothing. */
const PATIENCE_MILLISECONDS = 700;

/** How figures stand to the page's controls. */
export type Standing = "outdated" | "rough" | "final";

export interface Task<Result = unknown> {
  /** It is idle while it has no input. */
  state: "idle" | "running" | "done" | "failed" | "cancelled";
  /** The latest for the scope, though it may be outdated. */
  result?: Result;
  standing: Standing;
  progress?: Progress;
  problem?: Problem;
  cancel(): void;
  restart(): void;
}

type Work<Input, Result> = (
  input: Input,
  watch: Watch,
  showRough: (result: Result) => void,
) => Promise<Result>;

interface Run {
  scope: unknown;
  controller: AbortController;
  /** Until it has shown something: how long it may go on once it is overtaken, and what follows it. */
  grace?: { until: number; next?: () => void };
}

/** `input` is compared as JSON. A result is shown only while `scope`, such as the book, stays the same. */
export function useTask<Input, Result>(
  scope: unknown,
  input: Input | undefined,
  work: Work<Input, Result>,
): Task<Result> {
  const [attempt, setAttempt] = useState(0);
  const key = input === undefined ? undefined : JSON.stringify([attempt, input]);
  const stamp = { scope, key };
  const isCurrent = (other?: typeof stamp) =>
    other !== undefined && other.scope === scope && other.key === key;
  const [shown, setShown] = useState<typeof stamp & { result: Result; standing: Standing }>();
  const [status, setStatus] = useState<typeof stamp & Pick<Task, "state" | "progress" | "problem">>();
  const latest = useRef<Run>(undefined);

  function stop() {
    latest.current?.controller.abort();
    latest.current = undefined;
  }

  async function start() {
    stop();
    const controller = new AbortController();
    const run: Run = { scope, controller, grace: { until: performance.now() + PATIENCE_MILLISECONDS } };
    const { signal } = controller;
    latest.current = run;
    const endGrace = () => {
      const next = run.grace?.next;
      run.grace = undefined;
      next?.();
    };
    const showRough = (result: Result) => {
      setShown({ ...stamp, result, standing: "rough" });
      endGrace();
    };
    setStatus({ ...stamp, state: "running" });
    try {
      const onProgress = (progress: Progress) => setStatus({ ...stamp, state: "running", progress });
      setShown({
        ...stamp,
        result: await work(input!, { signal, onProgress }, showRough),
        standing: "final",
      });
      setStatus({ ...stamp, state: "done" });
    } catch (error) {
      if (signal.aborted) return;
      const problem = error instanceof Error ? { message: error.message, places: [] } : (error as Problem);
      setStatus({ ...stamp, state: "failed", problem });
    }
    endGrace();
  }

  useLayoutEffect(() => {
    if (key === undefined) return stop();
    if (isCurrent(status) && status!.state === "done") return stop();
    const grace = latest.current?.scope === scope ? latest.current?.grace : undefined;
    if (!grace) return void start();
    const run = latest.current;
    grace.next = () => void (latest.current === run && start());
    const timer = setTimeout(grace.next, grace.until - performance.now());
    return () => {
      clearTimeout(timer);
      grace.next = undefined;
    };
  }, [scope, key]);

  const own =
    key === undefined
      ? { state: "idle" as const }
      : isCurrent(status)
        ? status!
        : { state: "running" as const };
  return {
    ...own,
    result: shown?.scope === scope ? shown?.result : undefined,
    standing: isCurrent(shown) ? shown!.standing : "outdated",
    cancel() {
      if (own.state !== "running") return;
      stop();
      setStatus({ ...stamp, state: "cancelled" });
    },
    restart: () => setAttempt(attempt + 1),
  };
}

/** The result, if it answers the present input in full. */
export const finalOf = <Result>({ state, result }: Task<Result>) => (state === "done" ? result : undefined);

export const worstOf = (...tasks: Pick<Task, "standing">[]): Standing =>
  (["outdated", "rough"] as const).find((worse) => tasks.some(({ standing }) => standing === worse)) ??
  "final";
