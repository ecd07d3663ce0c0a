// What callers and workers keep in Redis. docs/guides/cluster.md lists the keys.
import { createHash } from "node:crypto";
import { VERSION } from "../../../job/version.js";
import { digest } from "../../../wasm/kernels.binary.js";

export const digestOf = (bytes: string | Uint8Array) => createHash("sha256").update(bytes).digest("hex");

/** The package's number and a digest of its kernels: two builds of one number may compute differently. */
export const clusterVersion = () => `${VERSION}+${digest.slice(0, 12)}`;

export const PREFIX = "credit-tail";
/** Each version has a queue of its own, so a worker never sees a task of another. */
export const queueName = (version: string) => `tasks-${version}`;
/** A hash of a job's set-ups and their parts. The job lasts as long as this key. */
export const setupsKey = (job: string) => `${PREFIX}:job:${job}:setups`;
export const answersKey = (job: string) => `${PREFIX}:job:${job}:answers`;

/** Keys that nobody renews expire after this long, which outlasts any pause of a caller that is alive. */
export const KEY_SECONDS = 600;

/** The data of one BullMQ job. */
export interface TaskData {
  job: string;
  /** The field of the job's hash that holds a `StoredSetup`. */
  setup: string;
  number: number;
  /** An encoded message, in base64. */
  task: string;
}

/** Its parts are messages, each stored under its digest. */
export interface StoredSetup {
  kernel: string;
  /** For each large field, the digest of a message that has it as `array`, so that equal fields are stored once. */
  arrays: Record<string, string>;
  /** The digest of a message with all other fields. */
  rest: string;
}

/** An answer is stored after its task's number, which takes this many bytes. */
export const NUMBER_BYTES = 6;
