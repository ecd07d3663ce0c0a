import { CreditTailError, type ErrorCode } from "./errors.js";
import { locate, type Table } from "./table.js";

const MOST_LISTED = 10;

/** One error for several problems, so that a user need not mend them one run at a time. */
export function listedError<Problem>(
  code: ErrorCode,
  problems: Problem[],
  describe: (problem: Problem) => string,
  count = problems.length,
): CreditTailError {
  const listed = problems.slice(0, MOST_LISTED).map(describe);
  if (count === 1) return new CreditTailError(code, listed[0]);
  const lines = [`${count} problems:`, ...listed];
  if (count > MOST_LISTED) lines.push(`and ${count - MOST_LISTED} more.`);
  return new CreditTailError(code, lines.join("\n  "));
}

/** Collects what is wrong with a table's rows. */
export class Faults {
  readonly #table: Table;
  readonly #listed: string[] = [];
  #count = 0;

  constructor(table: Table) {
    this.#table = table;
  }

  /** `describe` is called at once, or never: a million bad cells cost no million messages. */
  add(row: number, describe: () => string): void {
    if (this.#count++ < MOST_LISTED) this.#listed.push(`In ${locate(this.#table, row)}, ${describe()}`);
  }

  throwIfAny(code: ErrorCode = "invalid-row"): void {
    if (this.#count > 0) throw listedError(code, this.#listed, String, this.#count);
  }
}
