import type { MethodName } from "../job/method-names.js";
import type { Warning } from "../job/warning.js";

/** A 95% confidence interval. It stands beside each figure that has sampling error. */
export type Interval = [low: number, high: number];

/** The answer to a job: plain JSON, with amounts in the book's currency. */
export interface Analysis {
  formatVersion: 1;
  /** The method that ran. */
  method: Exclude<MethodName, "auto">;
  scenarios?: number;
  /** The lattice that `convolution` worked on. */
  lossUnit?: number;
  exposure: number;
  /** Exact, unless the model has links of contagion. */
  expectedLoss: number;
  expectedLossInterval?: Interval;
  standardDeviation: number;
  standardDeviationInterval?: Interval;
  /** Over several periods: each one's own part of the expected loss. */
  periods?: PeriodLoss[];
  /** One entry for each of the job's levels, in its order. */
  risk: Risk[];
  /** `P(L > loss)` at the job's thresholds, in its order. */
  tail: TailPoint[];
  /** The curve `P(L > loss)`, by rising loss. */
  distribution: TailPoint[];
  /** Under simulation: the ES at the highest level as the run went on. The last point is the result's. */
  convergence?: ConvergencePoint[];
  /** If the job asks for them. Where it lists several columns, those by the first. */
  contributions?: Contributions;
  /** Where `contributions.by` is a list: the contributions by each of its columns, in its order, all from one run. */
  breakdowns?: Contributions[];
  /** The loans that are already in default, if there are any. With contributions, `rows` has the groups that hold them. */
  defaulted?: DefaultedLoans & { rows?: (DefaultedLoans & { id: string })[] };
  /** Under protection: the notional that each provider has taken on, the largest first. */
  providers?: { id: string; cover: number }[];
  warnings: Warning[];
  /** What made this result. Only results that were stored by an earlier version lack it. */
  provenance?: Provenance;
}

/** All that is needed to tell whether two results answer the same job, and to run it again. */
export interface Provenance {
  /** Of credit-tail. */
  version: string;
  seed: number;
  /**
   * 32 hexadecimal digits that cover the book's values and the whole job, with its defaults filled in, whatever file the book
   * came from. It tells jobs apart, but it is no signature: a match could be forged.
   */
  jobHash: string;
}

/** What a simulation would have given, had it stopped after so many scenarios. */
export interface ConvergencePoint {
  scenarios: number;
  expectedShortfall: number;
  expectedShortfallInterval: Interval;
}

/** Their expected loss is part of the book's expected loss, VaR and ES, but not of its economic capital. */
export interface DefaultedLoans {
  exposure: number;
  expectedLoss: number;
}

export interface PeriodLoss {
  /** In years from today. */
  end: number;
  expectedLoss: number;
  /** Under a stress that fixes factors. */
  expectedLossInterval?: Interval;
}

export interface Risk {
  level: number;
  /** The least `x` with `P(L <= x) >= level`. */
  valueAtRisk: number;
  valueAtRiskInterval?: Interval;
  /** The mean loss over the worst `1 - level` of outcomes. */
  expectedShortfall: number;
  expectedShortfallInterval?: Interval;
  /** Value at risk less expected loss. */
  economicCapital: number;
  economicCapitalInterval?: Interval;
  /** If the job asks: the one constant LGD that gives the same VaR. Absent where no LGD would change the VaR. */
  downturnLgd?: number;
  downturnLgdInterval?: Interval;
}

export interface TailPoint {
  loss: number;
  probability: number;
  probabilityInterval?: Interval;
  /** In a `distribution` with intervals, by simulation or inversion: with 95% confidence, it holds the truth at every point at once. */
  probabilityBand?: Interval;
  /** Of the loss, where `asymptotic` has it in closed form. */
  density?: number;
}

export interface Contributions {
  level: number;
  /** The column that rows are grouped by; "id" when every row stands alone. */
  by: string;
  /** In the order in which they first appear in the portfolio. */
  rows: Contribution[];
  /** In a breakdown: the groups that hold loans already in default, if there are any. */
  defaulted?: (DefaultedLoans & { id: string })[];
}

/** Euler contributions: each figure adds up, over all rows, to the book's. */
export interface Contribution {
  id: string;
  exposure: number;
  expectedLoss: number;
  expectedLossInterval?: Interval;
  standardDeviation: number;
  standardDeviationInterval?: Interval;
  valueAtRisk: number;
  valueAtRiskInterval?: Interval;
  expectedShortfall: number;
  expectedShortfallInterval?: Interval;
  periods?: PeriodLoss[];
}
