// Refusals of the arguments that are not a job.
import * as v from "valibot";
import { CreditTailError } from "./errors.js";
import { listedError } from "./faults.js";
import { isUnknownKey, numberWhere } from "./schema-parts.js";

/** An argument of the function named `caller` is wrong. */
export const badArgument = (caller: string, reason: string) =>
  new CreditTailError("invalid-option", `${caller}: ${reason}`);

/** The arguments are well formed, but no estimate follows from them. */
export const insufficientData = (caller: string, reason: string) =>
  new CreditTailError("insufficient-data", `${caller}: ${reason}`);

/** Paths in the message start with `name`, which suits an argument that is a list or a number. */
export function checkArguments<Schema extends v.GenericSchema>(
  caller: string,
  schema: Schema,
  input: unknown,
  name = "",
): v.InferOutput<Schema> {
  const { success, output, issues } = v.safeParse(schema, input);
  if (success) return output;
  throw listedError(issues.some(isUnknownKey) ? "unknown-key" : "invalid-option", issues, (issue) => {
    const steps = (issue.path ?? []).map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${key}`));
    const path = (name + steps.join("")).replace(/^\./, "");
    return `${caller}: ${path || "its argument"} ${issue.message}`;
  });
}

export const finiteNumber = numberWhere(Number.isFinite, "a finite number");
export const positiveNumber = numberWhere((value) => value > 0 && value < Infinity, "a number above 0");
export const nonNegativeNumber = numberWhere((value) => value >= 0 && value < Infinity, "a number from 0 up");
export const fraction = numberWhere((value) => value >= 0 && value <= 1, "a number from 0 to 1");
