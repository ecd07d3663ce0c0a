import type { Worker } from "node:worker_threads";
import type { Fail } from "../scheduler.js";
import { workerScript } from "../worker-script.js";
import type { AnswerReply, Order, Reply } from "./protocol.js";

/** One worker thread. One that never gets ready has claimed no task, so the job goes on without it. */
export class Thread {
  readonly #worker: Worker;
  readonly #kernelsSent = new Set<number>();

  constructor(
    start: typeof Worker,
    module: WebAssembly.Module,
    onAnswer: (reply: AnswerReply) => void,
    fail: Fail,
  ) {
    // The host's flags, preloads and output streams would only slow the start.
    const bare = { execArgv: [], env: {}, stdout: true, stderr: true };
    let ready = false;
    let cause: unknown;
    this.#worker = new start(workerScript, { eval: true, workerData: module, ...bare })
      .on("message", (reply: Reply) => {
        if (reply.type === "ready") ready = true;
        else if (reply.type === "answer") onAnswer(reply);
        else fail(reply.error);
      })
      .on("messageerror", fail)
      .on("error", (error) => (cause = error))
      .on("exit", (status) => {
        if (ready) fail(new Error(`A worker thread stopped with status ${status}.`, { cause }));
      });
  }

  send(order: Required<Order>): void {
    this.#worker.postMessage(this.#kernelsSent.has(order.kernelId) ? { ...order, kernel: undefined } : order);
    this.#kernelsSent.add(order.kernelId);
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}
