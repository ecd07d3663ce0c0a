import * as v from "valibot";
import { wholeNumber } from "./schema-parts.js";

const SIMULATION_OPTIONS = { maxScenarios: v.optional(wholeNumber(2, 1e12)) };

/** Every method, with the schemas of its own options. */
export const METHOD_OPTIONS = {
  auto: {},
  "monte-carlo": SIMULATION_OPTIONS,
  "importance-sampling": SIMULATION_OPTIONS,
};

export type MethodName = keyof typeof METHOD_OPTIONS;

export const METHOD_NAMES = Object.keys(METHOD_OPTIONS) as readonly MethodName[];
