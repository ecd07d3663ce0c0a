import type { Progress, RunOptions } from "../../index.js";
import type { ToPage, ToWorker } from "../protocol.js";
import { problemOf } from "./problem.js";
import { requests } from "./requests.js";

/** Each report of progress makes the page draw. */
const PROGRESS_MILLISECONDS = 100;

const handlers = requests as Record<string, (input: unknown, options: RunOptions) => Promise<unknown>>;
const running = new Map<number, AbortController>();
const tell = (message: ToPage) => postMessage(message);

onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  const { id } = data;
  if (data.name === undefined) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  let toldAt = performance.now();
  const onProgress = (progress: Progress) => {
    if (performance.now() - toldAt < PROGRESS_MILLISECONDS) return;
    toldAt = performance.now();
    tell({ id, progress });
  };
  try {
    tell({ id, result: await handlers[data.name](data.input, { signal: controller.signal, onProgress }) });
  } catch (error) {
    tell({ id, problem: problemOf(error) });
  } finally {
    running.delete(id);
  }
};
