/** Stable names for what went wrong. docs/job.md says when each is raised. */
export type ErrorCode =
  | "unknown-key"
  | "invalid-job"
  | "invalid-option"
  | "insufficient-data"
  | "unreadable-file"
  | "malformed-csv"
  | "empty-portfolio"
  | "missing-column"
  | "ambiguous-column"
  | "invalid-row"
  | "invalid-link"
  | "invalid-correlation"
  | "infeasible"
  | "invalid-matrix"
  | "unsuitable-method";

/** Bad input. `code` is stable; `message` is for people, and names the cause and the remedy. */
export class CreditTailError extends Error {
  override readonly name = "CreditTailError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
