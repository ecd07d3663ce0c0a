// Several books, read from common scenarios: they share the factors, and each obligor's own noise.
import { isLocal } from "../../run/executor.js";
import type { RunOptions } from "../../run/options.js";
import { SharedWorkers } from "../../run/pool/create-pool.js";
import type { Runner } from "../../run/runner.js";
import { withRunner } from "../../run/with-runner.js";
import { extrasModule } from "../../wasm/embedded-extras.js";
import { CommonSimulator } from "./simulator.js";
import type { KeyedBook } from "./units.js";

/**
 * An executor's workers have only the main kernels, so these scenarios are drawn on this machine. A pool is there to keep
 * the calling thread free, so in its place one worker is started for the call.
 */
export async function withCommonScenarios<Result>(
  books: KeyedBook[],
  options: RunOptions,
  work: (simulator: CommonSimulator) => Promise<Result>,
): Promise<Result> {
  const module = extrasModule();
  const executor =
    options.executor && isLocal(options.executor) ? new SharedWorkers(1, 1, module) : undefined;
  const open = async (runner: Runner) => work(await CommonSimulator.open(books, runner));
  try {
    return await withRunner({ ...options, executor }, open, module);
  } finally {
    await executor?.close();
  }
}
