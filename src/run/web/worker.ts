// A Web Worker's program. The build bundles it into a string, so that it needs no URL.
import { Engine, type PreparedKernel } from "../../wasm/engine.js";
import { buffersOf, type Message } from "../../wasm/message.js";
import { prepareWork } from "../routine.js";
import type { Order, Reply } from "./protocol.js";

let engine: Engine;
const kernels: PreparedKernel[] = [];

function answerTo(order: WebAssembly.Module | Order): Message {
  if (order instanceof WebAssembly.Module) {
    engine = new Engine(order);
    return {};
  }
  const { kernelId, kernel, task } = order;
  if (kernel) kernels[kernelId] = prepareWork(engine, kernel);
  return kernels[kernelId](task);
}

const reply = (message: Reply, transfer?: ArrayBuffer[]) => postMessage(message, { transfer });

onmessage = ({ data }) => {
  try {
    const answer = answerTo(data);
    reply({ answer }, buffersOf(answer));
  } catch (error) {
    reply({ error });
  }
};
onmessageerror = () => reply({ error: new Error("A Web Worker could not read its task.") });
