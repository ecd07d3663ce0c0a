import type { Engine, PreparedKernel } from "../wasm/engine.js";
import type { KernelSetup, Message } from "../wasm/message.js";
import { Batch } from "./batch.js";
import type { Scheduler } from "./scheduler.js";
import { nextTurn } from "./event-loop.js";
import { prepareWork } from "./routine.js";

/** The calling thread, which lets its event loop turn after each task. */
export class InlineScheduler implements Scheduler {
  readonly #prepared = new WeakMap<KernelSetup, PreparedKernel>();

  constructor(private readonly engine: () => Engine) {}

  async open(kernel: KernelSetup, tasks: readonly Message[]): Promise<Batch> {
    return new Batch(kernel, tasks, 1);
  }

  work(batch: Batch): Promise<void> {
    const run = this.#prepared.get(batch.kernel);
    if (run) {
      const index = batch.queue.claim();
      if (index === undefined) return batch.sleep();
      batch.put(index, run(batch.tasks[index]));
    } else {
      this.#prepared.set(batch.kernel, prepareWork(this.engine(), batch.kernel));
    }
    return nextTurn();
  }

  async close(): Promise<void> {}
}
