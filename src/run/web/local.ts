// Stands in for node/local.ts in the build for browsers.
import type { KernelSetup, Message } from "../../wasm/message.js";
import { arrayBytes, Batch } from "../batch.js";
import { extraThreads } from "../crew-size.js";
import type { Crew, Fail } from "../crew.js";
import type { localCrew as nodeCrew } from "../node/local.js";
import { WebThread } from "./thread.js";

/** By default a job stays on the calling thread while its work and its set-up are too small to be felt there. */
const SLIGHT = { nanoseconds: 5e6, bytes: 5e4 };
/** With a second task in hand, a worker does not wait for a busy page. */
const TASKS_IN_HAND = 2;

export const localCrew: typeof nodeCrew = (inline, module, threads, fail) =>
  threads !== 1 && typeof Worker === "function" ? new WebCrew(inline, module, threads, fail) : inline;

/**
 * Web Workers, which share no memory and so need no cross-origin isolation. The calling thread may be a page's,
 * so it only hands out tasks, unless no worker can start.
 */
class WebCrew implements Crew {
  readonly takesRoutines = true;
  readonly #workers = new Set<WebThread>();
  readonly #batches = new Set<Batch>();
  #cost = 0;
  #mayGrow = true;

  constructor(
    private readonly inline: Crew,
    private readonly module: WebAssembly.Module,
    private readonly threads: number | undefined,
    private readonly fail: Fail,
  ) {}

  async open(kernel: KernelSetup, tasks: readonly Message[], cost: number): Promise<Batch> {
    this.#cost += cost;
    this.#grow(Math.min(this.threads ?? this.#workersRepaid(kernel), tasks.length));
    const batch = new Batch(kernel, tasks, Math.max(1, this.#workers.size));
    for (const earlier of this.#batches) if (earlier.finished) this.#batches.delete(earlier);
    this.#batches.add(batch);
    return batch;
  }

  work(batch: Batch): Promise<void> {
    if (this.#workers.size === 0) return this.inline.work(batch);
    for (let load = 0; load < TASKS_IN_HAND; load++) {
      for (const worker of this.#workers) {
        const index = worker.isReady && worker.load === load ? batch.queue.claim() : undefined;
        if (index === undefined) continue;
        worker.send(batch.kernel, batch.tasks[index], (answer) => {
          batch.put(index, answer);
          this.#wake();
        });
      }
    }
    return batch.sleep();
  }

  async close(): Promise<void> {
    this.#mayGrow = false;
    for (const worker of this.#workers) worker.stop();
  }

  #workersRepaid({ setup }: KernelSetup): number {
    if (this.#cost < SLIGHT.nanoseconds && arrayBytes(setup) < SLIGHT.bytes) return 0;
    return Math.min(1 + extraThreads(this.#cost, setup), globalThis.navigator?.hardwareConcurrency || 1);
  }

  #grow(count: number): void {
    try {
      while (this.#mayGrow && this.#workers.size < count) {
        const worker = new WebThread(this.module, () => this.#onStart(worker), this.fail);
        this.#workers.add(worker);
      }
    } catch {
      this.#mayGrow = false; // The host forbids workers: the job needs none.
    }
  }

  #onStart(worker: WebThread): void {
    if (!worker.isReady) {
      this.#workers.delete(worker);
      this.#mayGrow = false;
    }
    this.#wake();
  }

  /** Any batch may be waiting for a worker with room. */
  #wake(): void {
    for (const batch of this.#batches) batch.wake();
  }
}
