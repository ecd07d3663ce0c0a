import type { CheckedJob } from "./check.js";
import { CreditTailError } from "./errors.js";
import type { Job } from "./job.js";
import { isRecord } from "./schema-parts.js";
import { showAll } from "./wording.js";

const KIND = "credit-tail.prepared-book";

/**
 * A job with what its questions have in common already worked out. It stands in for that job in any function, and
 * survives `structuredClone`. It is no format for storage.
 */
export interface PreparedBook {
  readonly kind: typeof KIND;
  /** Private to one version of the package. */
  readonly contents: unknown;
}

export interface Prepared {
  checked: CheckedJob;
  /** As the caller wrote it. */
  given: Job;
  /** A `StoredBook`, if the job suits one. */
  stored: unknown;
}

export const preparedBook = (contents: Prepared): PreparedBook => Object.freeze({ kind: KIND, contents });

/** Nothing, for a plain job. */
export function preparedOf(job: unknown): Prepared | undefined {
  if (!isRecord(job) || job.kind !== KIND) return undefined;
  const others = Object.keys(job).filter((key) => key !== "kind" && key !== "contents");
  if (others.length === 0) return job.contents as Prepared;
  const message = `A prepared book cannot be given ${showAll(others)}. Change the job, and prepare it again.`;
  throw new CreditTailError("invalid-job", message);
}

/** A deep copy of a valid job's `given` part, without defaults. `checked` tells which getters of a class are keys. */
export function snapshot(given: unknown, checked: unknown): unknown {
  if (typeof given !== "object" || given === null) return given;
  const known = Object(checked) as Record<string, unknown>;
  if (Array.isArray(given)) return given.map((entry, place) => snapshot(entry, known[place]));
  const keys = new Set([...Object.keys(given), ...Object.keys(known).filter((key) => key in given)]);
  return Object.fromEntries([...keys].map((key) => [key, snapshot(Reflect.get(given, key), known[key])]));
}
