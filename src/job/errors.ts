import { inCallersTerms } from "./option-terms.js";

/** Stable names for what went wrong. docs/reference/job.md says when each is raised. */
export type ErrorCode =
  | "unknown-key"
  | "invalid-job"
  | "invalid-option"
  | "insufficient-data"
  | "unreadable-file"
  | "file-too-large"
  | "malformed-csv"
  | "ambiguous-format"
  | "empty-portfolio"
  | "missing-column"
  | "ambiguous-column"
  | "invalid-row"
  | "invalid-link"
  | "invalid-protection"
  | "invalid-correlation"
  | "infeasible"
  | "invalid-matrix"
  | "unsuitable-method"
  | "limit-exceeded"
  | "pool-full";

/** Where in a table or a job something is wrong. Lines, rows and columns count from 1. */
export interface ErrorPlace {
  /** The keys that lead to it in the job or argument, as in `["model", "factors", "names", 2]`. */
  path?: readonly (string | number)[];
  /** The line of a text file, or the row of a sheet. */
  line?: number;
  /** The cell's place in that line. */
  column?: number;
  /** The row of the book, without titles, header and empty lines. */
  row?: number;
  /** The name that the column has in the book, such as "pd". */
  columnName?: string;
  message: string;
}

/** Bad input. `code` is stable; `message` is for people, and names the cause and the remedy. */
export class CreditTailError extends Error {
  override readonly name = "CreditTailError";
  readonly code: ErrorCode;
  /** The first 100 faults that have a place. */
  readonly places: readonly ErrorPlace[];

  constructor(code: ErrorCode, message: string, places: readonly ErrorPlace[] = []) {
    super(inCallersTerms(message));
    this.places = places.map((place) => ({ ...place, message: inCallersTerms(place.message) }));
    this.code = code;
  }
}
