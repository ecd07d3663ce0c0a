import type { Warning } from "../job/warning.js";
import type { Analysis, Interval } from "../measures/analysis.js";
import type { Shock } from "./shocks.js";

/** A named scenario. Its shocks change the book, and its factors are then fixed. */
export interface Stress {
  id: string;
  /**
   * Values by the factor's name: one number for the whole horizon, or a list with one for each period. A normal factor is
   * in standard deviations, and a bad economy is negative. A CreditRisk+ sector is a multiple of its mean default rate.
   */
  factors?: Readonly<Record<string, number | readonly number[]>>;
  shocks?: readonly Shock[];
}

export interface StressTest {
  formatVersion: 1;
  /** The job's own analysis. */
  base: Analysis;
  /** In the order given: each stress, with the job's analysis under it. */
  stressed: (Stress & Analysis)[];
}

export interface ReverseStressOptions {
  /** The amount that the book's loss is to exceed. */
  loss: number;
  /** The column that makes the segments. Default: that of the job's `contributions`, or else every row alone. */
  by?: string;
}

/** What the scenarios that lose more than `loss` look like. Every mean here is over those scenarios. */
export interface ReverseStress {
  formatVersion: 1;
  method: "importance-sampling" | "monte-carlo";
  scenarios: number;
  loss: number;
  /** `P(L > loss)`. */
  probability: number;
  probabilityInterval: Interval;
  /** `E[L | L > loss]`. */
  meanLoss: number;
  meanLossInterval: Interval;
  /** Each factor's mean, as a `Stress` takes it: over several periods, a list with one for each. */
  factors: Record<string, number | number[]>;
  factorsInterval: Record<string, Interval | Interval[]>;
  /**
   * Under a copula with a mixing variable `w`: the mean of `1 / sqrt(w)`, which multiplies every default threshold. The
   * lower it is, the more obligors default. Over several periods, a list with one for each.
   */
  thresholdScale?: number | number[];
  thresholdScaleInterval?: Interval | Interval[];
  /** Who loses then. The rows' `meanLoss` add up to the book's. */
  contributions: {
    by: string;
    rows: { id: string; exposure: number; meanLoss: number; meanLossInterval: Interval }[];
  };
  warnings: Warning[];
}
