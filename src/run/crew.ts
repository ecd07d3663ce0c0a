import type { KernelSetup, Message } from "../wasm/message.js";
import type { Batch } from "./batch.js";

/** Whoever works through one job's batches. */
export interface Crew {
  /** Whether it also takes routines, to keep them off the calling thread. */
  readonly takesRoutines?: boolean;
  /** `cost` is the tasks' estimated nanoseconds on one core. */
  open(kernel: KernelSetup, tasks: readonly Message[], cost: number): Promise<Batch>;
  /** Moves the batch on. Resolves when there may be a new answer, or when the batch is woken. */
  work(batch: Batch): Promise<void>;
  close(): Promise<void>;
}

/** Ends the job with an error that arose outside any call to the crew. */
export type Fail = (reason: unknown) => void;
