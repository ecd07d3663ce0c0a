import type { Analysis } from "../measures/analysis.js";
import type { Method } from "./method.js";
import { importanceSampling } from "./simulation/importance-sampling.js";
import { monteCarlo } from "./simulation/monte-carlo.js";

export const METHODS: Record<Analysis["method"], Method> = {
  "monte-carlo": monteCarlo,
  "importance-sampling": importanceSampling,
};
