import * as v from "valibot";
import { listOf, numberWhere } from "./schema-parts.js";

const within = (least: number, most: number) =>
  numberWhere((value) => value >= least && value <= most, `a number from ${least} to ${most}`);

const MOST_COMPONENTS = 100;
const hyperbolic = { alpha: within(1e-6, 1e6), delta: within(1e-6, 1e6) };

/** Every `model.dependence`, with the schemas of its own options. */
export const DEPENDENCE_OPTIONS = {
  gaussian: {},
  "student-t": { df: within(0.5, 1e9) },
  nig: hyperbolic,
  "generalized-hyperbolic": { lambda: within(-100, 100), ...hyperbolic },
  "normal-mixture": {
    variances: listOf(within(1e-6, 1e6), 1, MOST_COMPONENTS),
    weights: listOf(within(0, 1), 1, MOST_COMPONENTS),
  },
  logit: { volatility: within(0, 20) },
} satisfies Record<string, v.ObjectEntries>;

/** How defaults depend on each other, given the factors' correlations. */
export type DependenceModel =
  | { type: "gaussian" }
  | { type: "student-t"; df: number }
  | { type: "nig"; alpha: number; delta: number }
  | { type: "generalized-hyperbolic"; lambda: number; alpha: number; delta: number }
  | {
      type: "normal-mixture";
      variances: readonly number[];
      /** The probability of each variance. */
      weights: readonly number[];
    }
  | {
      /** Credit Portfolio View's link. It does not read `rho`. */
      type: "logit";
      volatility: number;
    };
