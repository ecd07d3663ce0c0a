import type { Analysis, Interval, Risk } from "./analysis.js";

export type RiskEstimate = Pick<Risk, "level" | `${"valueAtRisk" | "expectedShortfall"}${"" | "Interval"}`>;

export const MEASURES = ["standardDeviation", "valueAtRisk", "expectedShortfall"] as const;

export type Measure = (typeof MEASURES)[number];

/** One measure's Euler contributions, laid out as by `reported`, in any unit: `allocate` scales them to the book's figure. */
export interface RawContributions {
  /** Leaves out the rows that always default. */
  values: Float64Array;
  /** The half-width of each one's 95% interval, given their sum, where they have sampling error. */
  halfWidths?: Float64Array;
  /** For ES: the relative half-width of the probability of the outcomes that were taken as the tail. */
  tailError?: number;
  /** For the VaR, where it may be any of several losses. */
  range?: ContributionRange;
}

/** An expected loss that is not known exactly. The groups, if contributions are asked for, add up to it. */
export interface SimulatedMean {
  value: number;
  interval: Interval;
  /** For each of the problem's groups. */
  byGroup: Float64Array;
  /** Laid out as by `reported`. */
  halfWidths: Float64Array;
}

/** What a method finds. `assemble` adds what is known exactly, and makes it an `Analysis`. */
export interface Estimate extends Pick<
  Analysis,
  | "scenarios"
  | "lossUnit"
  | "standardDeviation"
  | "standardDeviationInterval"
  | "tail"
  | "distribution"
  | "convergence"
  | "warnings"
> {
  expectedLoss?: SimulatedMean;
  /** The method's own bounds leave some figure further off than the tolerance, so `auto` must not take this. */
  missesTolerance?: boolean;
  risk: RiskEstimate[];
  rawContributions?: Record<Measure, RawContributions>;
}

/** For each group, the least and the most that it contributes at any of several losses; infinite where they agree. */
export type ContributionRange = Record<"least" | "most", Float64Array>;
