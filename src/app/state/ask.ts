// The page's end of the line to its worker.
import type { RunOptions } from "../../index.js";
import type { Problem, ToPage, ToWorker } from "../protocol.js";
import type { Requests } from "../worker/requests.js";

export type Watch = Pick<RunOptions, "signal" | "onProgress">;

interface Waiting extends Watch {
  resolve(result: unknown): void;
  reject(problem: Problem): void;
}

const BROKEN: Problem = {
  message:
    "The page’s worker has stopped. Reload the page, in a recent browser. A very large book may need the command.",
  places: [],
};

const waiting = new Map<number, Waiting>();
let worker: Worker | undefined;
let lastId = 0;
let isBroken = false;

/** `script` is the worker's whole program. */
export function startWorker(script: string): void {
  worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  worker.onmessage = ({ data }: MessageEvent<ToPage>) => {
    const request = waiting.get(data.id);
    if ("progress" in data) return request?.onProgress?.(data.progress);
    waiting.delete(data.id);
    if ("problem" in data) request?.reject(data.problem);
    else request?.resolve(data.result);
  };
  worker.onerror = () => {
    isBroken = true;
    for (const { reject } of waiting.values()) reject(BROKEN);
  };
}

/** It rejects with a `Problem`; or at once with the signal's reason, when that aborts. */
export function ask<Name extends keyof Requests>(
  name: Name,
  input: Parameters<Requests[Name]>[0],
  { signal, onProgress }: Watch = {},
): ReturnType<Requests[Name]> {
  const id = ++lastId;
  const post = (message: ToWorker) => worker!.postMessage(message);
  return new Promise((resolve, reject) => {
    if (isBroken) throw BROKEN;
    signal?.throwIfAborted();
    waiting.set(id, { resolve, reject, onProgress });
    post({ id, name, input });
    signal?.addEventListener("abort", () => {
      if (waiting.delete(id)) post({ id });
      reject(signal.reason);
    });
  }) as ReturnType<Requests[Name]>;
}
