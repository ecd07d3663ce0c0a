import { defaults, macro, ratingCurve } from "./default-kinds.js";
import { dependence, factors, nearestCorrelation } from "./dependence-kinds.js";
import type { Kind } from "./kind.js";
import { facilities, gammaHazards, recoveries } from "./lgd-kinds.js";
import { merton, spreads } from "./market-kinds.js";
import { transitions } from "./transitions-kind.js";

export const KINDS: Record<string, Kind> = {
  merton,
  spreads,
  defaults,
  macro,
  "rating-curve": ratingCurve,
  transitions,
  factors,
  dependence,
  "nearest-correlation": nearestCorrelation,
  recoveries,
  facilities,
  "gamma-hazards": gammaHazards,
};
