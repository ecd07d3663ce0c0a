import type { Message } from "../wasm/message.js";
import { arrayBytes } from "./batch.js";

/** Unless the caller sets `threads`, a job gets one more thread for each this many nanoseconds of work. */
const COST_PER_THREAD = 150e6;
const MOST_DEFAULT_THREADS = 16;
/** Each worker copies the set-up into its own memory; by default the copies stay within this many bytes. */
const SETUP_BUDGET = 256e6;

/** How many threads after the first a job's cost so far would repay, if there were cores enough. */
export function extraThreads(cost: number, setup: Message): number {
  const affordable = Math.max(1, Math.floor(SETUP_BUDGET / arrayBytes(setup)));
  return Math.min(Math.floor(cost / COST_PER_THREAD) || 0, affordable, MOST_DEFAULT_THREADS - 1);
}
