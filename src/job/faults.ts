import { CreditTailError, type ErrorCode, type ErrorPlace } from "./errors.js";
import { locate, placeOf, type Table } from "./table.js";

const MOST_LISTED = 10;
export const MOST_PLACES = 100;

/** One error for several problems, so that a user need not mend them one run at a time. */
export function listedError<Problem>(
  code: ErrorCode,
  problems: Problem[],
  describe: (problem: Problem) => string,
  count = problems.length,
  places?: ErrorPlace[],
): CreditTailError {
  const listed = problems.slice(0, MOST_LISTED).map(describe);
  if (count === 1) return new CreditTailError(code, listed[0], places);
  const lines = [`${count} problems:`, ...listed];
  if (count > MOST_LISTED) lines.push(`and ${count - MOST_LISTED} more.`);
  return new CreditTailError(code, lines.join("\n  "), places);
}

/** `count` includes faults beyond those given. */
export function placedError(code: ErrorCode, places: ErrorPlace[], count = places.length): CreditTailError {
  return listedError(code, places, ({ message }) => message, count, places.slice(0, MOST_PLACES));
}

/** Collects what is wrong with a table's rows. */
export class Faults {
  readonly #table: Table;
  readonly #places: ErrorPlace[] = [];
  #count = 0;

  constructor(table: Table) {
    this.#table = table;
  }

  get count(): number {
    return this.#count;
  }

  /** `describe` is called at once, or never: a million bad cells cost no million messages. */
  add(row: number, describe: () => string, column?: string): void {
    if (this.#count++ >= MOST_PLACES) return;
    this.#places.push(placeOf(this.#table, row, `In ${locate(this.#table, row)}, ${describe()}`, column));
  }

  throwIfAny(code: ErrorCode = "invalid-row"): void {
    if (this.#count > 0) throw placedError(code, this.#places, this.#count);
  }
}

/** Keys that lead into a job, as a list or with dots between them. */
export type JobPath = string | NonNullable<ErrorPlace["path"]>;

export const keysOf = (path: JobPath) => (typeof path === "string" ? path.split(".") : path);

/** An error about one place in a job. */
export const jobError = (code: ErrorCode, path: JobPath, message: string): CreditTailError =>
  new CreditTailError(code, message, [{ path: keysOf(path), message }]);

/** Gives this place to any error of `work` that has none: for code that cannot know where in a job its input came from. */
export function atPath<Result>(path: JobPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof CreditTailError && error.places.length === 0
      ? jobError(error.code, path, error.message)
      : error;
  }
}

/** A fault in a job's list or matrix. It is described only if it is among the first. */
export type PathFault = [path: JobPath, describe: () => string];

export function throwPathFaults(code: ErrorCode, faults: PathFault[]): void {
  const places = faults
    .slice(0, MOST_PLACES)
    .map(([path, describe]) => ({ path: keysOf(path), message: describe() }));
  if (faults.length > 0) throw placedError(code, places, faults.length);
}
