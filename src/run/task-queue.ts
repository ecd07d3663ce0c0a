const NEXT = 0;
const LIMIT = 1;

/**
 * Hands out task numbers in order, each once, up to a limit that rises as answers are used. On shared memory,
 * threads claim from it directly, so none waits for the calling thread to finish a task of its own.
 */
export class TaskQueue {
  static readonly BYTES = 8;

  readonly #counters: Int32Array;

  constructor(
    readonly length: number,
    readonly memory: ArrayBufferLike = new ArrayBuffer(TaskQueue.BYTES),
  ) {
    this.#counters = new Int32Array(memory);
  }

  get exhausted(): boolean {
    return Atomics.load(this.#counters, NEXT) >= this.length;
  }

  /** The next task's number, unless all are claimed or the limit is reached. */
  claim(): number | undefined {
    for (;;) {
      const next = Atomics.load(this.#counters, NEXT);
      if (next >= Atomics.load(this.#counters, LIMIT)) return undefined;
      if (Atomics.compareExchange(this.#counters, NEXT, next, next + 1) === next) return next;
    }
  }

  /** Like `claim`, but blocks the thread at the limit. */
  claimOrWait(): number | undefined {
    for (;;) {
      const limit = Atomics.load(this.#counters, LIMIT);
      const index = this.claim();
      if (index !== undefined || this.exhausted) return index;
      Atomics.wait(this.#counters, LIMIT, limit);
    }
  }

  /** Lets the tasks numbered below `limit` be claimed. */
  allow(limit: number): void {
    Atomics.store(this.#counters, LIMIT, Math.min(limit, this.length));
    Atomics.notify(this.#counters, LIMIT);
  }
}
