import { CreditTailError } from "./errors.js";

/** What the engine takes, whatever the caller allows. docs/reference/limits.md lists these with the schema's own. */
export const ENGINE_LIMITS = { rows: 10_000_000, factors: 2000, weights: 50_000_000, groups: 2_000_000 };

/** Refuses a job that has more than `most` of something. `setBy` is the option that set the limit, if one did. */
export function refuseAbove(
  most: number | undefined,
  size: number,
  what: string,
  remedy: string,
  setBy?: string,
): void {
  if (most === undefined || size <= most) return;
  const limit = setBy ? `${setBy} allows` : "the limit is";
  throw new CreditTailError("limit-exceeded", `The job has ${size} ${what}, and ${limit} ${most}. ${remedy}`);
}

export function refuseRows(most: number | undefined, rows: number, setBy?: string): void {
  refuseAbove(most, rows, "rows", "Pool like loans into one row with a count.", setBy);
}

export function refuseGroups(groups: number): void {
  refuseAbove(
    ENGINE_LIMITS.groups,
    groups,
    "groups of contributions",
    "Ask for them by a column, such as a sector.",
  );
}
