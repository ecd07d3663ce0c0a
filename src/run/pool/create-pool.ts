import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { CreditTailError } from "../../job/errors.js";
import { keys, wholeNumber } from "../../job/schema-parts.js";
import { kernelModule } from "../../wasm/embedded.js";
import type { KernelSetup, Message } from "../../wasm/message.js";
import { nextTurn } from "../event-loop.js";
import type { Executor, LocalExecutor } from "../executor.js";
import { hostWorkers } from "../node/local.js";
import { MOST_THREADS } from "../options.js";
import { MOST_DEFAULT_THREADS, WorkerPool } from "./pool.js";

export interface PoolOptions {
  /** How many workers. Default: one for each core, up to 16. */
  threads?: number;
  /** How many jobs may be running or waiting at once. One more rejects with the code `pool-full`. Default: 64. */
  maxJobs?: number;
}

/** Warm workers, which any number of calls can share as their `executor`. */
export interface Pool extends Executor {
  /** Stops the workers. Jobs that are under way reject. */
  close(): Promise<void>;
}

const schema = keys({
  threads: v.optional(wholeNumber(1, MOST_THREADS)),
  maxJobs: v.optional(wholeNumber(1, 1e6), 64),
});

/** Starts workers that keep jobs off the calling thread. An idle pool does not keep the process alive. */
export function createPool(options: PoolOptions = {}): Pool {
  const { threads, maxJobs } = checkArguments("createPool", schema, options);
  return new SharedWorkers(threads, maxJobs, kernelModule());
}

export class SharedWorkers implements Pool, LocalExecutor {
  #threads: number;
  readonly #workers: Promise<WorkerPool>;
  /** The signals of the jobs that are under way. */
  readonly #jobs = new Set<AbortSignal>();
  #lastTurn = Promise.resolve();
  #isClosed = false;

  constructor(
    threads: number | undefined,
    private readonly maxJobs: number,
    module: WebAssembly.Module,
  ) {
    this.#threads = threads ?? MOST_DEFAULT_THREADS;
    this.#workers = hostWorkers().then(({ open, cores }) => {
      this.#threads = threads ?? Math.min(cores, MOST_DEFAULT_THREADS);
      const workers = new WorkerPool(open, { module, enginePerSetup: true });
      workers.growTo(this.#threads);
      return workers;
    });
    // Each job meets this failure, in `prepare`.
    this.#workers.catch(() => {});
  }

  get concurrency(): number {
    return this.#threads;
  }

  admit(signal: AbortSignal): void {
    if (this.#isClosed) throw new CreditTailError("invalid-option", "The pool is closed. Create another.");
    if (this.#jobs.has(signal) || signal.aborted) return;
    if (this.#jobs.size >= this.maxJobs) {
      const message = `The pool has ${this.maxJobs} jobs under way, which is its maxJobs. Try again when one has ended.`;
      throw new CreditTailError("pool-full", message);
    }
    this.#jobs.add(signal);
    signal.addEventListener("abort", () => this.#jobs.delete(signal));
  }

  nextTurn(): Promise<void> {
    return (this.#lastTurn = this.#lastTurn.then(nextTurn));
  }

  async prepare(kernel: KernelSetup, signal: AbortSignal): Promise<(task: Message) => Promise<Message>> {
    this.admit(signal);
    const workers = await this.#workers;
    signal.addEventListener("abort", () => workers.threads.forEach((thread) => thread.forget(kernel)));
    const answer = (task: Message) => workers.answer(kernel, task, this.#threads, signal);
    // A worker may have died for no fault of the task.
    return (task) => answer(task).catch(() => answer(task));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await (await this.#workers.catch(() => undefined))?.close();
  }
}
