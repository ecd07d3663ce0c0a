import type { Progress, RunOptions } from "../run/options.js";
import { interruptibly } from "./interrupt.js";
import type { JobFlags } from "./job-flags.js";
import { ProgressBar } from "./progress-bar.js";
import { tell } from "./streams.js";

/** A shorter run needs no bar, and is spared the loading of Node's streams. */
const QUIET_MILLISECONDS = 200;

/** Runs a job with a progress bar, until it ends or the user interrupts it. `note` writes a line in place of the bar. */
export async function runWatched<Result>(
  { threads, redis }: JobFlags,
  run: (options: RunOptions, note: (line: string) => void) => Promise<Result>,
): Promise<Result> {
  const executor =
    redis === undefined
      ? undefined
      : await (await import("../run/node/cluster/executor.js")).connectCluster(redis);
  const start = Date.now();
  let bar: ProgressBar | undefined;
  const onProgress = (progress: Progress) => {
    if (Date.now() - start >= QUIET_MILLISECONDS) (bar ??= new ProgressBar(process.stderr)).update(progress);
  };
  const note = (line: string) => {
    bar?.clear();
    tell(line);
  };
  return interruptibly(async (signal) => {
    try {
      return await run({ threads, executor, signal, onProgress }, note);
    } finally {
      bar?.clear();
      await executor?.close();
    }
  });
}
