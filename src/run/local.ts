// Stands in for node/local.ts in the build for workerd.
import type { localCrew as nodeCrew } from "./node/local.js";

export const localCrew: typeof nodeCrew = (inline) => inline;
