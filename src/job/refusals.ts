// How the subpaths' functions refuse their arguments.
import { CreditTailError } from "./errors.js";

/** An argument of the function named `caller` is wrong. */
export const badArgument = (caller: string, reason: string) =>
  new CreditTailError("invalid-option", `${caller}: ${reason}`);

/** The arguments are well formed, but no estimate follows from them. */
export const insufficientData = (caller: string, reason: string) =>
  new CreditTailError("insufficient-data", `${caller}: ${reason}`);

/** The error, with what it is about at its head. */
export const saidOf = (subject: string, error: unknown): unknown =>
  error instanceof CreditTailError
    ? new CreditTailError(error.code, `${subject}: ${error.message}`, error.places)
    : error;
