import type { KernelSetup, Message } from "../../wasm/message.js";

/** Asks a worker to join a batch. `kernel` comes only with the first order that names `kernelId`. */
export interface Order {
  batchId: number;
  kernelId: number;
  kernel?: KernelSetup;
  tasks: readonly Message[];
  queue: ArrayBufferLike;
}

export type AnswerReply = { type: "answer"; batchId: number; index: number; answer: Message };
export type Reply = { type: "ready" } | AnswerReply | { type: "error"; error: unknown };
