import type { RunOptions } from "../run/options.js";
import { interruptibly } from "./interrupt.js";
import type { JobFlags } from "./job-flags.js";
import { ProgressBar } from "./progress-bar.js";
import { tell } from "./streams.js";

/** Runs a job with a progress bar, until it ends or the user interrupts it. `note` writes a line in place of the bar. */
export async function runWatched<Result>(
  { threads, redis }: JobFlags,
  run: (options: RunOptions, note: (line: string) => void) => Promise<Result>,
): Promise<Result> {
  const executor =
    redis === undefined
      ? undefined
      : await (await import("../run/node/cluster/executor.js")).connectCluster(redis);
  const bar = new ProgressBar(process.stderr);
  const note = (line: string) => {
    bar.clear();
    tell(line);
  };
  return interruptibly(async (signal) => {
    try {
      return await run({ threads, executor, signal, onProgress: (progress) => bar.update(progress) }, note);
    } finally {
      bar.clear();
      await executor?.close();
    }
  });
}
