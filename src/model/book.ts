import type { Warning } from "../job/warning.js";
import type { Message } from "../wasm/message.js";
import type { Network } from "./contagion/network.js";

/** A checked portfolio and its factors as flat typed arrays: what every method starts from. */
export interface Book {
  rows: Rows;
  names: Names;
  directions: Directions;
  factors: Factors;
  /** The parts of the kernels' message that name the dependence, the LGD model and the kind of events, with what each reads. */
  dependence: Message;
  severity: Message;
  events: Message;
  lgdTraits: LgdTraits;
  /** Under contagion. */
  network?: Network;
  needs: Need[];
  warnings: Warning[];
}

/** What a method may need to know of the LGD, whichever model gives it. */
export interface LgdTraits {
  /** What the law of some row's LGD moves with. */
  follows: "nothing" | "factors" | "default-depth";
  /** By row, if the model has them. A row whose LGD is constant has a loading of 0. */
  loadings?: Float64Array;
  deviations?: Float64Array;
  /** Whether a random LGD is either 0 or 1. */
  isAllOrNothing?: boolean;
}

/** What a model asks of a method, beyond defaults that follow Gaussian factors. */
export type Need =
  /** Any dependence but the Gaussian copula. */
  | "dependence"
  /** Poisson defaults. */
  | "intensities"
  | "contagion"
  /** More outcomes than one default: migration, or defaults at several times. */
  | "outcomes"
  /** Contributions that part an obligor's rows, where these do not lose in proportion. */
  | "unlike-rows"
  /** Random LGDs on an obligor's loans that mature at different times. */
  | "staggered-recoveries"
  /** Several outcomes with a `rho` near 1. */
  | "steep-outcomes"
  /** A normal mixture's regime, drawn afresh in each of several periods. */
  | "regime-paths";

/** One entry for each row of the portfolio, in its order. */
export interface Rows {
  /** The name that the row belongs to. */
  name: Int32Array;
  /** Exposure to one obligor; the row's whole exposure is this times its name's `count`. */
  ead: Float64Array;
  /** The mean given default, which is the row's own `lgd` unless LGD follows the factors. */
  lgd: Float64Array;
  /** Equal where LGD is constant. An unbounded law passes them with a probability of about 1e-16. */
  lowestLgd: Float64Array;
  highestLgd: Float64Array;
  /** For a model in which these do not follow from `pd` and the LGDs. */
  losses?: RowLosses;
  /** How the rows of a name share its losses, where that is not by `ead` times `lgd`. */
  sizes?: Float64Array;
}

/** Of each row as a whole, its `count` included. See `Totals`. */
export type RowLosses = Record<"expectedLoss" | "certainLoss" | "leastLoss" | "largestLoss", Float64Array>;

/** A name is an obligor with all its rows, or a pool of `count` like obligors. In order of first appearance. */
export interface Names {
  pd: Float64Array;
  rho: Float64Array;
  count: Float64Array;
  direction: Int32Array;
  /** CreditRisk+ only: the mean intensity. Under Bernoulli defaults `pd` is lower, by what the cap at 1 takes off. */
  intensity?: Float64Array;
  /** Poisson defaults only: how many the whole name can have, but for a probability of about 1e-20. */
  mostDefaults?: Float64Array;
}

/**
 * The distinct combinations of factors that names load on, each scaled to variance 1. Direction `d` is the sum of
 * `weight[k]` times factor `factor[k]`, for `start[d] <= k < start[d + 1]`; it has at least one term.
 */
export interface Directions {
  start: Int32Array;
  factor: Int32Array;
  weight: Float64Array;
}

/** Factor `f` is the sum over `j < rank` of `root[f * rank + j]` times independent standard normal `j`. */
export interface Factors {
  names: string[];
  rank: number;
  root: Float64Array;
}

/** How rows are added up in contributions. */
export interface Grouping {
  /** The column, or "id" when every row stands alone. */
  by: string;
  ids: string[];
  /** For each row, its place in `ids`. */
  group: Int32Array;
}
