import type { KernelSetup, Message } from "../../wasm/message.js";

/** A worker is sent the compiled module, and then these. `kernel` comes only with the first to name `kernelId`. */
export interface Order {
  kernelId: number;
  kernel?: KernelSetup;
  task: Message;
}

/** One for each message, in their order. The module gets an empty answer. */
export type Reply = { answer: Message } | { error: unknown };
