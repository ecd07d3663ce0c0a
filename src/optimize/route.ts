import { CreditTailError } from "../job/errors.js";
import type { Analysis } from "../measures/analysis.js";
import type { Found } from "./search.js";
import type { Goal, Study } from "./study.js";

/** A way to choose a book: on scenarios, or by a deterministic method. */
export interface Route {
  method: Analysis["method"];
  /** `near` is the answer to a like goal, if there is one. */
  choose(goal: Goal, near?: Float64Array): Promise<Found>;
  /** Tries harder, after a choice that turned out riskier than it seemed. */
  reconsider?(goal: Goal, chosen: Float64Array): Promise<Found>;
}

export function requireFewSegments({ segments }: Study, most: number, what: string): void {
  if (segments.size <= most) return;
  const message = `The book has ${segments.size} segments, and ${what} takes at most ${most}. Group its rows with optimize.by, or --by on the command line.`;
  throw new CreditTailError("limit-exceeded", message);
}
