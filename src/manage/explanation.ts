import type { Warning } from "../job/warning.js";
import type { Analysis, Interval } from "../measures/analysis.js";

/** A segment's figures at one date, or what a step changes them by. */
export interface ExplainedSegment {
  /** Its label in the column `by`. */
  id: string;
  exposure: number;
  expectedLoss: number;
  /** Only where contagion or protection makes the expected loss a simulated figure. */
  expectedLossInterval?: Interval;
  /** Its Euler contribution to the book's expected shortfall. */
  expectedShortfall: number;
  expectedShortfallInterval?: Interval;
}

/** The book's figures at one date, or what a step changes them by. */
export interface ExplainedFigures {
  exposure: number;
  expectedLoss: number;
  /** Only where contagion or protection makes the expected loss a simulated figure. */
  expectedLossInterval?: Interval;
  valueAtRisk: number;
  valueAtRiskInterval?: Interval;
  expectedShortfall: number;
  expectedShortfallInterval?: Interval;
  /** Value at risk less expected loss. */
  economicCapital: number;
  economicCapitalInterval?: Interval;
  /** With `by`: every segment of either date, in one order throughout the result. They add up to the book's figures. */
  segments?: ExplainedSegment[];
}

/** What one kind of change adds to each figure, once the steps before it have been taken. */
export interface ExplainedStep extends ExplainedFigures {
  /**
   * - `exits`: the rows that only the earlier book has leave.
   * - `exposure`: the other rows take their later `ead`, `undrawn` and `count`.
   * - `pd`: they take their later `pd` and `rating`.
   * - `lgd`: they take their later `lgd`.
   * - `model`: they take every other later column, and the later model applies.
   * - `new`: the rows that only the later book has arrive.
   */
  id: "exits" | "exposure" | "pd" | "lgd" | "model" | "new";
  /** How many rows leave, arrive, or have a cell changed. */
  rows: number;
}

/** Why risk moved between two dates. In every figure, `before` plus the six steps is `after`. */
export interface Explanation {
  formatVersion: 1;
  method: Analysis["method"];
  /** Under simulation: how many scenarios all the books were read from. */
  scenarios?: number;
  /** That of the later job's contributions, or else the highest of the levels. */
  level: number;
  /** The column of the segments, if there are any. */
  by?: string;
  before: ExplainedFigures;
  after: ExplainedFigures;
  /** `after` less `before`. Its intervals are narrower than the steps' added up. */
  change: ExplainedFigures;
  /** Always all six, in the order in which they are taken. */
  steps: ExplainedStep[];
  warnings: Warning[];
}

export interface ExplainOptions {
  /** A column that both books have, to split every figure by. Default: that of the later job's contributions, or none. */
  by?: string;
}
