import { CreditTailError } from "../job/errors.js";
import { isRecord } from "../job/schema-parts.js";
import type { Executor } from "./executor.js";

/** How a job is computed. None of these changes its result. */
export interface RunOptions {
  /** Threads that compute; 1 is the calling one alone. By default, as many as the job's size repays. */
  threads?: number;
  /** Runs the tasks in place of this machine's threads. */
  executor?: Executor;
  /** Cancels the job, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Caps on what the job may ask for. Past one, it rejects with the code `limit-exceeded`. */
  limits?: RunLimits;
}

export interface RunLimits {
  /** Rows of the book. */
  rows?: number;
  /** Factors or sectors, counted once for each period. */
  factors?: number;
  /** Scenarios of any one simulation, whether the job names them or its tolerance needs them. */
  scenarios?: number;
  /** For the whole call, both by the clock and by the work that is estimated beforehand. */
  seconds?: number;
}

export interface Progress {
  /** What the job is doing, for display. */
  stage: string;
  /** The share of the whole job that is done, from 0 to 1. It never falls. */
  fraction: number;
  /** Scenarios simulated so far. */
  scenarios?: number;
}

const MOST_THREADS = 256;

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 1;

type Rule = [expected: string, holds: (value: never) => boolean];

const RULES: Record<keyof RunOptions, Rule> = {
  threads: [
    `a whole number from 1 to ${MOST_THREADS}`,
    (threads: unknown) => isCount(threads) && threads <= MOST_THREADS,
  ],
  executor: [
    "an object with a prepare method and a whole concurrency of 1 or more",
    (executor: Executor | null) => typeof executor?.prepare === "function" && isCount(executor.concurrency),
  ],
  signal: ["an AbortSignal", (signal: AbortSignal | null) => typeof signal?.addEventListener === "function"],
  onProgress: ["a function", (listener: unknown) => typeof listener === "function"],
  limits: ["an object, such as { rows: 100000, seconds: 10 }", isRecord],
};

const COUNT: Rule = ["a whole number of 1 or more", isCount];

const LIMIT_RULES: Record<keyof RunLimits, Rule> = {
  rows: COUNT,
  factors: COUNT,
  scenarios: COUNT,
  seconds: ["a number above 0", (seconds: unknown) => typeof seconds === "number" && seconds > 0],
};

export function checkOptions(options: RunOptions): void {
  if (typeof options !== "object" || options === null) {
    refuse(`The options must be an object, not ${describe(options)}.`);
  }
  checkEach(options, RULES, "");
  checkEach(options.limits ?? {}, LIMIT_RULES, "limits.");
  if (options.threads !== undefined && options.executor !== undefined) {
    refuse("Give threads or executor, not both: an executor decides for itself where tasks run.");
  }
}

function checkEach(options: object, rules: Record<string, Rule>, path: string): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules)
        .map((key) => path + key)
        .join(", ");
      refuse(
        `Unknown option "${path}${name}". The options are ${known}; what decides the numbers goes in the job.`,
      );
    }
    const [expected, holds] = rules[name];
    if (value !== undefined && !holds(value as never)) {
      refuse(`The option ${path}${name} must be ${expected}, not ${describe(value)}.`);
    }
  }
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return Object(value) === value ? `this ${typeof value}` : String(value);
}

function refuse(message: string): never {
  throw new CreditTailError("invalid-option", message);
}
