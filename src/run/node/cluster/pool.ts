import { Worker } from "node:worker_threads";
import { kernelModule } from "../../../wasm/embedded.js";
import type { KernelSetup, Message } from "../../../wasm/message.js";

/** Runs a task of the set-up `id`, or with no task, forgets that set-up. */
export type Order = { id: string; kernel: KernelSetup; task: Message } | { id: string };
export type Reply = { answer: Message } | { error: string };

/** Threads that run one task at a time. Each starts when first needed, and is replaced if it dies. */
export class Pool {
  readonly #threads = new Set<Worker>();
  readonly #idle: (Worker | undefined)[];
  readonly #waiting: ((thread: Worker | undefined) => void)[] = [];

  /** `program` is the path of the built thread.ts. */
  constructor(
    private readonly program: string,
    size: number,
  ) {
    this.#idle = Array.from({ length: size }, () => undefined);
  }

  async run(id: string, kernel: KernelSetup, task: Message): Promise<Message> {
    let thread =
      this.#idle.length > 0
        ? this.#idle.pop()
        : await new Promise<Worker | undefined>((resolve) => this.#waiting.push(resolve));
    try {
      if (!thread || !this.#threads.has(thread)) thread = this.#start();
      const reply = await ask(thread, { id, kernel, task });
      if ("error" in reply) throw new Error(reply.error);
      return reply.answer;
    } finally {
      const next = this.#waiting.shift();
      if (next) next(thread);
      else this.#idle.push(thread);
    }
  }

  forget(id: string): void {
    for (const thread of this.#threads) thread.postMessage({ id } satisfies Order);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#threads].map((thread) => thread.terminate()));
  }

  #start(): Worker {
    const thread = new Worker(this.program, { workerData: kernelModule() });
    const retire = () => this.#threads.delete(thread);
    this.#threads.add(thread.on("error", retire).on("exit", retire));
    return thread;
  }
}

function ask(thread: Worker, order: Order): Promise<Reply> {
  return new Promise((resolve) => {
    const settle = (reply: Reply) => {
      thread.off("message", settle).off("error", onError).off("exit", onExit);
      resolve(reply);
    };
    const onError = ({ message }: Error) => settle({ error: message });
    const onExit = (status: number) => settle({ error: `A thread stopped with status ${status}.` });
    thread.on("message", settle).on("error", onError).on("exit", onExit).postMessage(order);
  });
}
