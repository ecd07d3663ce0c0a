// A worker thread's program. The build bundles it into a string, so that no bundler can lose its file.
import { parentPort, workerData } from "node:worker_threads";
import { Engine, type PreparedKernel } from "../../wasm/engine.js";
import { buffersOf, type KernelSetup } from "../../wasm/message.js";
import { TaskQueue } from "../task-queue.js";
import type { Order, Reply } from "./protocol.js";

const engine = new Engine(workerData as WebAssembly.Module);
const kernels = new Map<number, KernelSetup | PreparedKernel>();

function reply(message: Reply, transfer: ArrayBuffer[] = []): void {
  parentPort!.postMessage(message, transfer);
}

function prepared(kernelId: number): PreparedKernel {
  const kernel = kernels.get(kernelId)!;
  const run = typeof kernel === "function" ? kernel : engine.prepare(kernel);
  kernels.set(kernelId, run);
  return run;
}

function join({ batchId, kernelId, kernel, tasks, queue: memory }: Order): void {
  if (kernel) kernels.set(kernelId, kernel);
  const queue = new TaskQueue(tasks.length, memory);
  if (queue.exhausted) return;
  // Preparing before claiming means that no task waits on a thread that is not ready for it.
  const run = prepared(kernelId);
  for (let index; (index = queue.claimOrWait()) !== undefined;) {
    const answer = run(tasks[index]);
    reply({ type: "answer", batchId, index, answer }, buffersOf(answer));
  }
}

parentPort!.on("message", (order: Order) => {
  try {
    join(order);
  } catch (error) {
    reply({ type: "error", error });
  }
});
reply({ type: "ready" });
