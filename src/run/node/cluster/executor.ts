import * as v from "valibot";
import { checkArguments } from "../../../job/arguments.js";
import { keys, wholeNumber } from "../../../job/schema-parts.js";
import type { Executor } from "../../executor.js";
import { parseAddress, reasonOf } from "./address.js";
import { connect, loadPeers } from "./connection.js";
import { clusterVersion } from "./protocol.js";
import { countWorkers } from "./roster.js";
import { Session, type ClusterSettings } from "./session.js";

export interface ClusterOptions {
  /** Milliseconds for which to bear with a silent Redis, or with no workers, before failing. The default is 10,000. */
  timeout?: number;
}

export interface ClusterExecutor extends Executor {
  /** Fails any job that is running, and resolves once the keys of every job so far have been removed. */
  close(): Promise<void>;
}

const optionsSchema = keys({ timeout: v.optional(wholeNumber(1000, 86_400_000), 10_000) });

/** Two that a worker holds for each thread, and one in the queue. */
const TASKS_PER_THREAD = 3;
const LEAST_CONCURRENCY = 8;

/**
 * An executor that gives a job's tasks to every `credit-tail worker` on the Redis at `url`. It holds connections
 * only while a job runs, so it outlives a restart of Redis and keeps no process alive.
 */
export async function connectCluster(url: string, options: ClusterOptions = {}): Promise<ClusterExecutor> {
  const { timeout } = checkArguments("connectCluster", optionsSchema, options, "options");
  const address = parseAddress(url);
  let threads = 0;
  const settings: ClusterSettings = {
    peers: await loadPeers(),
    address,
    version: clusterVersion(),
    timeout,
    onThreads: (count) => (threads = count),
  };
  threads = await countThreads(settings);

  // A job is known by its signal, which all its set-ups share.
  const jobs = new Map<AbortSignal, { session: Promise<Session>; end(): Promise<void> }>();

  function begin(signal: AbortSignal) {
    const session = Session.open(settings);
    let ended: Promise<void> | undefined;
    const end = () =>
      (ended ??= session
        .then(
          (opened) => opened.close(),
          () => {},
        )
        .finally(() => jobs.delete(signal)));
    signal.addEventListener("abort", end, { once: true });
    jobs.set(signal, { session, end });
    return session;
  }

  return {
    get concurrency() {
      return Math.max(LEAST_CONCURRENCY, TASKS_PER_THREAD * threads);
    },
    async prepare(kernel, signal) {
      signal.throwIfAborted();
      return (await (jobs.get(signal)?.session ?? begin(signal))).prepare(kernel);
    },
    async close() {
      await Promise.all([...jobs.values()].map(({ end }) => end()));
    },
  };
}

async function countThreads({ peers, address, timeout, version }: ClusterSettings): Promise<number> {
  const redis = await connect(peers, address, timeout);
  const timer = setTimeout(() => redis.disconnect(), timeout);
  return countWorkers(redis, version)
    .then(
      ({ threads }) => threads,
      (error) =>
        Promise.reject(new Error(`Cannot use Redis at ${address.shown}: ${reasonOf(error, address)}.`)),
    )
    .finally(() => {
      clearTimeout(timer);
      redis.disconnect();
    });
}
