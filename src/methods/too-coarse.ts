import type { Problem } from "./method.js";

/** Ends a run that has measured its own approximation, and found it too coarse for the job. The caller tries another way. */
export class TooCoarse extends Error {}

export function unlessTooCoarse(error: unknown): undefined {
  if (!(error instanceof TooCoarse)) throw error;
}

/** A job that names its method leaves the sector tables if their error takes more than this share of the tolerance. */
export const MOST_INTERPOLATION = 0.3;

/** Runs again without the sector tables if they prove too coarse. */
export async function withOrWithoutTables<Result>(
  problem: Problem,
  run: (problem: Problem) => Promise<Result>,
): Promise<Result> {
  return (await run(problem).catch(unlessTooCoarse)) ?? run({ ...problem, avoidsTables: true });
}
