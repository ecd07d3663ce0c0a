import { arrayBytes, type KernelSetup, type Message } from "../wasm/message.js";
import { TaskQueue } from "./task-queue.js";

/** How far each lane may run ahead of the answer that is due: further when answers are small. */
const LEAD = { least: 2, most: 8, bytes: 32e6 };

/** Tasks of one kernel. Answers come in any order, and leave in the order of the tasks. */
export class Batch {
  readonly queue: TaskQueue;
  readonly #answers = new Map<number, Message>();
  #due = 0;
  #wake = () => {};

  /** `lanes` is how many tasks can run at once. `memory` holds the queue, if other threads must see it. */
  constructor(
    readonly kernel: KernelSetup,
    readonly tasks: readonly Message[],
    readonly lanes: number,
    memory?: SharedArrayBuffer,
  ) {
    this.queue = new TaskQueue(tasks.length, memory);
    this.queue.allow(LEAD.least * lanes);
  }

  get finished(): boolean {
    return this.#due === this.tasks.length;
  }

  put(index: number, answer: Message): void {
    this.#answers.set(index, answer);
    this.wake();
  }

  /** Passes on the answer that is due, and says whether it had come. */
  deliver(onAnswer: (answer: Message, index: number) => void): boolean {
    const index = this.#due;
    const answer = this.#answers.get(index);
    if (!answer) return false;
    this.#answers.delete(index);
    const affordable = Math.floor(LEAD.bytes / arrayBytes(answer));
    const lead = Math.max(LEAD.least * this.lanes, Math.min(LEAD.most * this.lanes, affordable));
    this.queue.allow(++this.#due + lead);
    onAnswer(answer, index);
    return true;
  }

  /** Resolves at the next `put` or `wake`. */
  sleep(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  wake(): void {
    this.#wake();
  }
}
