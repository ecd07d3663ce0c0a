import { defaults, macro } from "./default-kinds.js";
import { dependence, factors, nearestCorrelation } from "./dependence-kinds.js";
import type { Kind } from "./kind.js";
import { facilities, recoveries } from "./lgd-kinds.js";
import { merton, spreads } from "./market-kinds.js";
import { gammaHazards, ratingCurve, transitions } from "./rating-kinds.js";

export const KINDS: Record<string, Kind> = {
  merton,
  spreads,
  defaults,
  macro,
  "rating-curve": ratingCurve,
  transitions,
  "gamma-hazards": gammaHazards,
  factors,
  dependence,
  "nearest-correlation": nearestCorrelation,
  recoveries,
  facilities,
};
