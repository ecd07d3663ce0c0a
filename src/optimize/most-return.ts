import { CreditTailError } from "../job/errors.js";
import { figure, narrowed, valueOf, type Constraint, type Region } from "./region.js";
import type { Found, Search } from "./search.js";
import { solved, type Solver } from "./solver.js";

const MOST_STEPS = 30;
/** The share of the cap that may be left unused. */
const SLACK = 3e-4;
/** Of the range of returns. The search also ends when it has the root within this. */
const RESOLUTION = 3e-4;

/**
 * The book with the most return whose risk is within `cap`. The least risk rises with the return that is asked, so
 * this is a root, found by the Illinois form of false position. If no book is within the cap, it gives the safest.
 */
export async function mostReturn(
  solver: Solver,
  search: Search,
  region: Region,
  earning: Constraint,
  cap: number,
  near: Float64Array,
): Promise<Found> {
  const returnOf = (shares: Float64Array) => valueOf(earning.ofSegments, shares);
  let within = await search.least(region, near);
  if (within.risk > cap) return within;
  const earningAtLeast = (least: number) =>
    search.least(narrowed(region, { ...earning, least }), within.shares);
  const highest = returnOf(solved(solver.extreme(region, earning.ofSegments, -1)));
  const mostEarning = await earningAtLeast(highest);
  if (mostEarning.risk <= cap) return mostEarning;

  const low = { earns: returnOf(within.shares), excess: within.risk - cap };
  const high = { earns: highest, excess: mostEarning.risk - cap };
  const narrowest = RESOLUTION * (high.earns - low.earns);
  let moved: typeof low | undefined;
  for (let step = 0; step < MOST_STEPS; step++) {
    // The frontier is flat at its safe end, where a little slack is worth much return.
    const isNear = cap - within.risk <= SLACK * cap && step > 0 && moved === low;
    if (isNear || high.earns - low.earns <= narrowest) return within;
    const earns = low.earns + ((high.earns - low.earns) * low.excess) / (low.excess - high.excess);
    const found = await earningAtLeast(earns);
    const [end, other] = found.risk <= cap ? [low, high] : [high, low];
    if (end === low) within = found;
    if (end === moved) other.excess /= 2;
    moved = Object.assign(end, { earns, excess: found.risk - cap });
  }
  return { ...within, isSettled: false };
}

export function capTooLow(cap: number, least: number): CreditTailError {
  const message = `No book meets the constraints: maximumShortfall is ${cap}, but the expected shortfall can only be from about ${figure(least, Math.ceil)} of exposure upwards. Raise it, or loosen the bounds.`;
  return new CreditTailError("infeasible", message);
}
