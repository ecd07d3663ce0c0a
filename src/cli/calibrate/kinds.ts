import { dependence, factors, nearestCorrelation } from "./dependence-kinds.js";
import type { Kind } from "./kind.js";
import { facilities, gammaHazards, recoveries } from "./lgd-kinds.js";

export const KINDS: Record<string, Kind> = {
  factors,
  dependence,
  "nearest-correlation": nearestCorrelation,
  recoveries,
  facilities,
  "gamma-hazards": gammaHazards,
};
