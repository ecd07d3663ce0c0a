// Several books, read from common scenarios: they share the factors, and each obligor's own noise.
import type { RunOptions } from "../../run/options.js";
import { withRunner } from "../../run/with-runner.js";
import { extrasModule } from "../../wasm/embedded-extras.js";
import { CommonSimulator } from "./simulator.js";
import type { KeyedBook } from "./units.js";

/** An executor's workers have only the main kernels, so these scenarios are drawn on this machine. */
export function withCommonScenarios<Result>(
  books: KeyedBook[],
  options: RunOptions,
  work: (simulator: CommonSimulator) => Promise<Result>,
): Promise<Result> {
  const local = { ...options, executor: undefined };
  return withRunner(local, async (runner) => work(await CommonSimulator.open(books, runner)), extrasModule());
}
