import type { Analysis, DefaultedLoans, Interval } from "../measures/analysis.js";
import type { Concentration } from "./concentration.js";

export interface ReviewOptions {
  /**
   * The column that makes the segments, or a list of columns to review in one run. Default: those of the job's
   * `contributions`, or else every row alone.
   */
  by?: string | readonly string[];
  /**
   * What capital is shared out by: contributions to VaR (default), to ES at the same level, or to ES at the lower level
   * at which it equals the VaR. Capital is that figure less expected loss.
   */
  allocation?: "value-at-risk" | "expected-shortfall" | "matched-shortfall";
  /** The return on equity that the bank aims at. Without it, segments have a RAROC but no class. */
  targetReturn?: number;
  /** What capital earns while it is held. Default: 0. */
  riskFreeReturn?: number;
  /** These hold for every segment of the first column of `by`. */
  limits?: SegmentLimits;
  /** Limits on single segments, which override `limits`, or on the segments of other columns. */
  segmentLimits?: readonly SegmentLimit[];
}

export interface SegmentLimit extends SegmentLimits {
  /** The column that holds the segments. Default: the first of the review's. */
  by?: string;
  /** The segment's label. Without it, the limits hold for every segment of the column. */
  on?: string | number;
}

/** The most that any one segment may have of each of these figures. */
export interface SegmentLimits {
  exposure?: number;
  riskPerExposure?: number;
  riskShare?: number;
}

export const LIMITED: readonly (keyof SegmentLimits)[] = ["exposure", "riskPerExposure", "riskShare"];

/** From best to worst: at or above the RAROC limit, the stop-loss limit, the destruction limit; below all three. */
export type RarocClass = "meets-target" | "below-target" | "below-stop-loss" | "destroys-value";

/** Only if the book has the column `return`. */
export interface Earnings {
  /** An amount: the sum of `return` times exposure. */
  expectedProfit?: number;
  /** `expectedProfit` over `capital`. Absent unless the capital is positive. */
  raroc?: number;
  rarocInterval?: Interval;
  /** In place of `rarocInterval` where the capital's interval reaches 0: the one finite end, for a profit or a loss. */
  rarocAtLeast?: number;
  rarocAtMost?: number;
}

export interface SegmentReview extends Earnings {
  id: string;
  exposure: number;
  exposureShare: number;
  expectedLoss: number;
  /** Its contribution to the figure that `allocation` names. */
  risk: number;
  riskInterval?: Interval;
  /** Its loans that are already in default, if it has any. */
  defaulted?: DefaultedLoans;
  /** Of the book's risk, with the expected loss of defaulted loans taken out of both. */
  riskShare: number;
  /** Without that loss, and without the exposure of loans whose loss is certain. */
  riskPerExposure: number;
  /** `risk` less expected loss. */
  capital: number;
  capitalInterval?: Interval;
  rarocClass?: RarocClass;
  /** Those that hold for it, if any do. */
  limits?: SegmentLimits;
  /** The figures that are over their limits. */
  breaches: (keyof SegmentLimits)[];
}

/** The segments of one column. */
export interface ReviewedGrouping {
  by: string;
  /** Sums of squared shares: of exposure among obligors, and of exposure and of risk among segments. */
  herfindahl: { obligors: number; exposure: number; risk: number };
  segments: SegmentReview[];
}

/** Its own `by`, `herfindahl` and `segments` are those of the first column. */
export interface Review extends ReviewedGrouping, Earnings, Omit<Concentration, "herfindahl"> {
  formatVersion: 1;
  /** With contributions by segment. */
  analysis: Analysis;
  level: number;
  allocation: NonNullable<ReviewOptions["allocation"]>;
  /** For "matched-shortfall": the level whose ES is the VaR at `level`. */
  matchedLevel?: number;
  /** The whole book's; the segments' risk, capital and expected profit add up to the book's. */
  risk: number;
  riskInterval?: Interval;
  capital: number;
  capitalInterval?: Interval;
  /** The loans that are already in default, if there are any. */
  defaulted?: DefaultedLoans;
  /** With `targetReturn`: that less the risk-free return; 0; and minus the risk-free return. */
  rarocLimits?: { target: number; stopLoss: number; destruction: number };
  limits: SegmentLimits;
  /** Where `by` is a list, or limits name further columns: every grouping, all from one run. */
  breakdowns?: ReviewedGrouping[];
}
