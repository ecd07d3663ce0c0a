import type { RunOptions } from "./options.js";
import { Runner } from "./runner.js";

/** Closes the runner, with its threads and memory, however the work ends. */
export async function withRunner<Result>(
  options: RunOptions,
  work: (runner: Runner) => Promise<Result>,
  module?: WebAssembly.Module,
) {
  const runner = new Runner(options, module);
  try {
    return await work(runner);
  } finally {
    await runner.close();
  }
}
