import type { RunOptions } from "../run/options.js";
import { interruptibly } from "./interrupt.js";
import type { JobFlags } from "./job-flags.js";
import { ProgressBar } from "./progress-bar.js";

/** Runs a job with a progress bar, until it ends or the user interrupts it. */
export function runWatched<Result>(
  { threads }: JobFlags,
  run: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  const bar = new ProgressBar(process.stderr);
  return interruptibly((signal) =>
    run({ threads, signal, onProgress: (progress) => bar.update(progress) }).finally(() => bar.clear()),
  );
}
