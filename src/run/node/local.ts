import type { Field, KernelSetup, Message } from "../../wasm/message.js";
import { Batch } from "../batch.js";
import { extraThreads } from "../crew-size.js";
import type { Crew, Fail } from "../crew.js";
import { TaskQueue } from "../task-queue.js";
import { Thread } from "./thread.js";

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
    const repaid = extraThreads(this.#cost, setup);
    if (repaid < 1) return 0;
    const { availableParallelism } = await import("node:os");
    return Math.min(repaid, availableParallelism() - 1);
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
