import type { Field, KernelSetup, Message } from "../../wasm/message.js";
import { arrayBytes, Batch } from "../batch.js";
import type { Crew, Fail } from "../crew.js";
import { TaskQueue } from "../task-queue.js";
import { Thread } from "./thread.js";

/** Unless the caller sets `threads`, a job gets one more worker for each this many nanoseconds of work. */
const COST_PER_WORKER = 150e6;
const MOST_DEFAULT_THREADS = 16;
/** Each worker copies the set-up into its own memory; by default the copies stay within this many bytes. */
const SETUP_BUDGET = 256e6;

/** This machine's crew for a job: the calling thread, joined by as many workers as `threads` or the cost asks. */
export function localCrew(
  inline: Crew,
  module: WebAssembly.Module,
  threads: number | undefined,
  fail: Fail,
): Crew {
  const possible = threads !== 1 && typeof SharedArrayBuffer === "function";
  return possible ? new ThreadCrew(inline, module, threads, fail) : inline;
}

class ThreadCrew implements Crew {
  readonly #workers: Thread[] = [];
  readonly #kernels = new WeakMap<KernelSetup, { kernelId: number; kernel: KernelSetup }>();
  readonly #batches = new Map<number, Batch>();
  #lastId = 0;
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
    await this.#grow(Math.min(await this.#workersWanted(kernel), tasks.length - 1));
    const workers = this.#workers.slice(0, tasks.length - 1);
    if (workers.length === 0) return this.inline.open(kernel, tasks, cost);

    const queue = new SharedArrayBuffer(TaskQueue.BYTES);
    const batch = new Batch(kernel, tasks, workers.length + 1, queue);
    const batchId = ++this.#lastId;
    for (const [id, earlier] of this.#batches) if (earlier.finished) this.#batches.delete(id);
    this.#batches.set(batchId, batch);
    if (!this.#kernels.has(kernel)) this.#kernels.set(kernel, { kernelId: batchId, kernel: shared(kernel) });
    for (const worker of workers) worker.send({ batchId, ...this.#kernels.get(kernel)!, tasks, queue });
    return batch;
  }

  work(batch: Batch): Promise<void> {
    return this.inline.work(batch);
  }

  async close(): Promise<void> {
    this.#mayGrow = false;
    await Promise.all(this.#workers.splice(0).map((worker) => worker.stop()));
  }

  async #workersWanted({ setup }: KernelSetup): Promise<number> {
    if (this.threads !== undefined) return this.threads - 1;
    const repaid = Math.floor(this.#cost / COST_PER_WORKER);
    if (!(repaid >= 1)) return 0;
    const { availableParallelism } = await import("node:os");
    const affordable = Math.max(1, Math.floor(SETUP_BUDGET / arrayBytes(setup)));
    return Math.min(repaid, affordable, availableParallelism() - 1, MOST_DEFAULT_THREADS - 1);
  }

  async #grow(count: number): Promise<void> {
    if (count <= this.#workers.length) return;
    try {
      const { Worker } = await import("node:worker_threads");
      while (this.#mayGrow && this.#workers.length < count) {
        this.#workers.push(
          new Thread(
            Worker,
            this.module,
            ({ batchId, index, answer }) => this.#batches.get(batchId)?.put(index, answer),
            this.fail,
          ),
        );
      }
    } catch {
      this.#mayGrow = false; // The host forbids threads or has run out of them: the job needs none.
    }
  }
}

/** A copy on shared memory, which any number of workers can be sent at no further cost. */
function shared({ kernel, setup }: KernelSetup): KernelSetup {
  return {
    kernel,
    setup: Object.fromEntries(Object.entries(setup).map(([name, field]) => [name, share(field)])),
  };
}

function share(field: Field): Field {
  if (typeof field !== "object") return field;
  const memory = new SharedArrayBuffer(field.byteLength);
  const copy = field.BYTES_PER_ELEMENT === 4 ? new Int32Array(memory) : new Float64Array(memory);
  copy.set(field);
  return copy;
}
