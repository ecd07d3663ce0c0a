import type { AssetClasses } from "./asset-class-options.js";
import type { ContagionModel } from "./contagion-options.js";
import type { DependenceModel } from "./dependence-options.js";
import type { ExposureModel } from "./exposure-options.js";
import type { LgdModel } from "./lgd-options.js";
import type { MethodName } from "./method-names.js";
import type { OptimizeOptions } from "./optimize-options.js";
import type { Horizon, MigrationModel } from "./migration-options.js";
import type { Portfolio } from "./portfolio.js";
import type { ObligorGroupsModel, Protection } from "./protection-options.js";

type MethodWithOptions =
  | { type: MethodName }
  | {
      type: "monte-carlo" | "importance-sampling";
      /** Stop here, with a warning, if `tolerance` is still not met. Default: about ten minutes of one core. */
      maxScenarios?: number;
    }
  | {
      type: "convolution";
      /** Round losses to multiples of this. Default: the book's own unit if it has one. */
      lossUnit?: number;
    }
  | {
      type: "saddlepoint";
      /** Default: "daniels", which adds higher-order terms to Lugannani and Rice's. */
      expansion?: "daniels" | "lugannani-rice";
      /** How contributions are found. Default: "hermite". */
      allocation?: "hermite" | "per-name" | "martin-thompson";
    }
  | {
      type: "large-deviations";
      /** Sum ES over this many points up to the VaR at `upperLevel`. Default: integrate the whole tail. */
      shortfallGrid?: { upperLevel: number; points: number };
    };

/** All that decides the numbers of an analysis. */
export interface Job {
  /** For an editor: where `credit-tail/job.schema.json` is. It changes nothing. */
  $schema?: string;
  portfolio: readonly RowInput[] | Portfolio;
  model?: Model;
  /** Default: "auto". */
  method?: MethodName | MethodWithOptions;
  /** Confidence levels, as fractions. Default: 0.99 and 0.999. */
  levels?: readonly number[];
  /** Losses `x` at which to report `P(L > x)`. */
  thresholds?: readonly number[];
  /**
   * At the highest level and by row, unless `level` or the column `by` says otherwise. A list of columns gives the result
   * `breakdowns`, all from one run.
   */
  contributions?: boolean | { level?: number; by?: string | readonly string[] };
  /** Also find, at each level, the one constant LGD that gives the same VaR. It takes a second run. */
  downturnLgd?: boolean;
  /** Simulate until every expected shortfall's 95% interval is within this share of it. Default: 0.005. */
  tolerance?: number;
  /** Simulate exactly this many scenarios, in place of a tolerance. */
  scenarios?: number;
  /** Default: 1. */
  seed?: number;
  /** Read only by `credit-tail/optimize`. */
  optimize?: OptimizeOptions;
}

/** A loan, or a pool of like loans. */
export interface Row extends NamedColumns {
  /** A weight on the factor of this name, or a label to group by. */
  [column: string]: string | number | boolean | null | undefined;
}

/** A caller's own interface has no index signature, so it is no `Row` to TypeScript, however well it fits. */
export type RowInput = Row | NamedColumns;

type Empty = null | "";

interface NamedColumns {
  /** Default: the row's number, from 1. */
  id?: string | number | null;
  /** Exposure at default to one obligor; with `model.exposure`, the drawn amount in the row's `currency`. */
  ead: number;
  /** Probability of default over the horizon, from 0 to 1. Default: that of the `rating`. */
  pd?: number | Empty;
  /** Among those of `model.migration` or `model.pdByRating`. */
  rating?: string | number | null;
  /** A bond's annual coupon, as a fraction of `ead`; read with `forwardCurves`, and else only a label. */
  coupon?: number | string | null;
  /** The years that remain; read with `forwardCurves` or `model.horizon`, and else only a label. */
  maturity?: number | string | null;
  /** Mean loss given default, from 0 to 1. Required, unless the book has `recovery` in its place. */
  lgd?: number;
  /** 1 less the LGD. In a book that has `lgd`, it is only a label. */
  recovery?: number | string | null;
  /** The standard deviation of the LGD, over all states. */
  lgdSd?: number | Empty;
  /** Overrides `model.lgd.loading`. */
  lgdLoading?: number | Empty;
  /** Whether the loan is secured; read by the LGD model "default-depth". */
  collateral?: boolean | string | number | null;
  /** The row stands for this many like obligors. Default: 1. */
  count?: number | Empty;
  /** Rows with the same obligor default together. */
  obligor?: string | number | null;
  /** The share of the obligor's variance that factors explain. Default: Basel's formula for the row's class. */
  rho?: number | Empty;
  /** The obligor's one factor, among `model.factors.names`. */
  factor?: string | number | null;
  /** The expected return on a unit of exposure, after expected loss and costs. */
  return?: number | Empty;
  /** The obligor's country, among `model.contagion.countries`. */
  country?: string | number | null;
  /** The probability that a crisis of its country makes the obligor default. Default: 1. */
  crisisPd?: number | Empty;
}

export interface Model {
  /** Default: one common factor. */
  factors?: FactorModel;
  /** In place of `factors`, for a small book. */
  assetCorrelation?: AssetCorrelation;
  /** Default: the Gaussian copula. */
  dependence?: DependenceModel;
  /** Default: constant, or independent beta where a row has `lgdSd`. */
  lgd?: LgdModel;
  /** Default: `ead` is the whole exposure, in one currency, until the loan matures. */
  exposure?: ExposureModel;
  /** Default: every row is a corporate loan. */
  assetClasses?: AssetClasses;
  /** The `pd` of rows that have only a `rating`. */
  pdByRating?: Readonly<Record<string, number>>;
  /** Maps the book's ratings onto the model's. */
  ratingAliases?: Readonly<Record<string, string>>;
  migration?: MigrationModel;
  /** With it, PDs and the matrix are for one year, and loans drop out when they mature. */
  horizon?: Horizon;
  /** Default: none. */
  contagion?: ContagionModel;
  /** Guarantees, swaps and sold tranches. The book's figures are net of them. */
  protection?: readonly Protection[];
  groups?: ObligorGroupsModel;
}

export interface FactorModel {
  names: readonly string[];
  /** A matrix in the order of `names`, which may be singular, or one number for every pair. */
  correlation: number | readonly (readonly number[])[];
  /** "relative" (default) weights count only by their proportions; "loadings" are taken as they are, and give `rho`. */
  weights?: "relative" | "loadings";
}

/** The correlation of every obligor's assets with every other's. */
export interface AssetCorrelation {
  /** The `obligor`, or else the `id`, of each row of the matrix. Default: the book's obligors, in its order. */
  ids?: readonly (string | number)[];
  matrix: readonly (readonly number[])[];
}
