import type { KernelSetup, Message } from "../../wasm/message.js";
import type { Fail } from "../scheduler.js";
import { webWorkerScript } from "../worker-script.js";
import type { Order, Reply } from "./protocol.js";

/** A worker that has not spoken by then is given up, so that a host which drops it in silence cannot hang a job. */
const MILLISECONDS_TO_START = 5000;

let scriptUrl: string | undefined;

/** One Web Worker. It gets no task until it is ready, so the job can go on without one that never is. */
export class WebThread {
  isReady = false;
  readonly #worker: Worker;
  readonly #timer: ReturnType<typeof setTimeout>;
  readonly #kernelIds = new WeakMap<KernelSetup, number>();
  readonly #waiting: ((answer: Message) => void)[] = [];
  #lastId = 0;

  /** `onStart` is called once: when the worker is ready, or when it is known that it will not be. */
  constructor(module: WebAssembly.Module, onStart: () => void, fail: Fail) {
    scriptUrl ??= URL.createObjectURL(new Blob([webWorkerScript], { type: "text/javascript" }));
    const worker = (this.#worker = new Worker(scriptUrl, { name: "credit-tail" }));
    const onFault = (error: unknown) => {
      this.stop();
      if (this.isReady) fail(error);
      else onStart();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("error" in data) return onFault(data.error);
      if (this.isReady) return this.#waiting.shift()!(data.answer);
      clearTimeout(this.#timer);
      this.isReady = true;
      onStart();
    };
    worker.onerror = worker.onmessageerror = (cause: Event) => {
      cause.preventDefault();
      onFault(new Error("A Web Worker failed.", { cause }));
    };
    try {
      worker.postMessage(module);
    } catch (error) {
      this.stop();
      throw error;
    }
    this.#timer = setTimeout(onFault, MILLISECONDS_TO_START);
  }

  /** How many tasks it has yet to answer. */
  get load(): number {
    return this.#waiting.length;
  }

  send(kernel: KernelSetup, task: Message, onAnswer: (answer: Message) => void): void {
    const known = this.#kernelIds.get(kernel);
    const order: Order = known ? { kernelId: known, task } : { kernelId: ++this.#lastId, kernel, task };
    this.#kernelIds.set(kernel, order.kernelId);
    this.#worker.postMessage(order);
    this.#waiting.push(onAnswer);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#worker.onmessage = this.#worker.onerror = this.#worker.onmessageerror = null;
    this.#worker.terminate();
  }
}
