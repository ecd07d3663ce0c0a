import type { KernelSetup, Message } from "../wasm/message.js";

/**
 * Runs a job's tasks away from the calling thread. An answer depends only on the set-up and the task, so tasks
 * may run anywhere, in any order and more than once. One executor may serve many jobs, also at the same time.
 */
export interface Executor {
  /** How many tasks a job keeps under way at once. */
  readonly concurrency: number;

  /**
   * Called once for each set-up of a job, which may be tens of megabytes. Gives the function that answers one
   * task. `signal` aborts when the job ends for any reason: drop the set-up and unfinished tasks then.
   */
  prepare(kernel: KernelSetup, signal: AbortSignal): Promise<(task: Message) => Promise<Message>>;
}
