/* global WORKER_SCRIPT -- worker.js as text, which build.mjs puts in. */

const worker = new Worker(URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" })));
const waiting = new Map();
let lastId = 0;
let failure;

worker.onmessage = ({ data: { id, progress, result, error } }) => {
  const request = waiting.get(id);
  if (progress) return request?.onProgress?.(progress);
  waiting.delete(id);
  if (error) request?.reject(error);
  else request?.resolve(result);
};

worker.onerror = () => {
  failure = new Error("This browser did not run the playground's Web Worker. Try a recent one.");
  for (const { reject } of waiting.values()) reject(failure);
};

/** Makes one of the requests of worker.js. When `signal` aborts, it rejects at once. */
export function ask(name, input, { signal, onProgress }) {
  const id = ++lastId;
  return new Promise((resolve, reject) => {
    if (failure) throw failure;
    signal.throwIfAborted();
    waiting.set(id, { resolve, reject, onProgress });
    worker.postMessage({ id, name, input });
    signal.addEventListener("abort", () => {
      if (waiting.delete(id)) worker.postMessage({ id, name: "cancel" });
      reject(signal.reason);
    });
  });
}
