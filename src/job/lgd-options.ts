import * as v from "valibot";
import { between, numberWhere, oneOf } from "./schema-parts.js";

const DISTRIBUTIONS = [
  "normal",
  "lognormal",
  "beta",
  "kumaraswamy",
  "logit-normal",
  "probit-normal",
  "squared-normal",
  "bernoulli",
] as const;

const factorCorrelation = v.optional(between(-1, 1), 1);

/** Every `model.lgd`, with the schemas of its own options. */
export const LGD_OPTIONS = {
  constant: {},
  index: {
    distribution: v.optional(oneOf(DISTRIBUTIONS), "beta"),
    of: v.optional(oneOf(["lgd", "recovery"]), "lgd"),
    loading: v.optional(between(0, 1), 0),
    factorCorrelation,
  },
  "conditional-mean": {
    distribution: v.optional(oneOf(["beta", "gamma"]), "beta"),
    slope: between(-20, 20),
    dispersion: between(1e-6, 1e6),
    factorCorrelation,
  },
  "random-shape": { logMean: between(-20, 20), logSd: between(-10, 10), factorCorrelation },
  // 1/18 may have been rounded up.
  "default-depth": {
    covariance: numberWhere(
      (value) => Math.abs(value) <= 0.0556,
      "a number from -1/18 to 1/18, which is 0.0556",
    ),
  },
};

export type LgdModel =
  | { type: "constant" }
  | {
      /** LGD falls as `loading Z + sqrt(1 - loading^2) e` rises, in a law fitted to each row's `lgd` and `lgdSd`. */
      type: "index";
      /** Default: "beta". */
      distribution?: (typeof DISTRIBUTIONS)[number];
      /** Which of the two has that law. Default: "lgd". */
      of?: "lgd" | "recovery";
      /** From 0, the default, to 1. A row's `lgdLoading` overrides it. */
      loading?: number;
      /** Of the LGD factor `Z` with the obligor's own factor. Default: 1. */
      factorCorrelation?: number;
    }
  | {
      /** A beta or gamma law whose mean is `logistic(a - slope Z)`, with `a` fitted to each row's `lgd`. */
      type: "conditional-mean";
      distribution?: "beta" | "gamma";
      slope: number;
      /** The sum of a beta law's shapes, or a gamma law's scale. */
      dispersion: number;
      factorCorrelation?: number;
    }
  | {
      /** A beta law with mean `lgd` and first shape `exp(logMean + logSd Z)`. */
      type: "random-shape";
      logMean: number;
      logSd: number;
      factorCorrelation?: number;
    }
  | {
      /** LGD follows how far below its threshold the obligor fell. If `covariance` is negative, deeper loses more. */
      type: "default-depth";
      covariance: number;
    };
