// The program of a cluster worker's thread. Tasks run here so that the main thread is free to renew BullMQ's locks.
import { parentPort, workerData } from "node:worker_threads";
import { Engine, type PreparedKernel } from "../../../wasm/engine.js";
import type { Order, Reply } from "./pool.js";

/** An engine for each set-up, since only dropping an engine frees its memory. */
const kernels = new Map<string, PreparedKernel>();

parentPort!.on("message", (order: Order) => {
  if (!("task" in order)) return void kernels.delete(order.id);
  const { id, kernel, task } = order;
  let reply: Reply;
  try {
    if (!kernels.has(id)) kernels.set(id, new Engine(workerData as WebAssembly.Module).prepare(kernel));
    reply = { answer: kernels.get(id)!(task) };
  } catch (error) {
    kernels.delete(id);
    reply = { error: error instanceof Error ? error.message : String(error) };
  }
  parentPort!.postMessage(reply);
});
