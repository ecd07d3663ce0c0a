import type { OBJECTIVES } from "../job/optimize-options.js";
import type { Warning } from "../job/warning.js";
import type { Analysis, Risk } from "../measures/analysis.js";

/** What a book holds of one segment. */
export interface SegmentWeight {
  id: string;
  /** Of the book's exposure. */
  share: number;
  exposure: number;
  /** Its number of obligors, under `scale: "count"`. */
  count?: number;
}

export interface Holdings {
  /** On a unit of exposure. Absent unless every row has a `return`. */
  expectedReturn?: number;
  /** In the order in which the segments first appear in the portfolio. */
  weights: SegmentWeight[];
}

/** The analysis of the best book, from scenarios that had no part in choosing it. */
export interface Optimum extends Analysis, Holdings {
  /** The method that chose the weights. */
  searchMethod: Analysis["method"];
}

/** One book, with its risk at the job's highest level. */
export interface FrontierPoint
  extends Risk, Pick<Analysis, "exposure" | "expectedLoss" | "standardDeviation"> {
  /** On a unit of exposure. */
  expectedReturn: number;
  weights: SegmentWeight[];
}

export interface Frontier {
  formatVersion: 1;
  /** What each point has least of, for its return. */
  minimize: (typeof OBJECTIVES)[number];
  /** The column of the segments; "id" when every row is one. */
  by: string;
  /** The book as it stands. */
  current: FrontierPoint;
  /** By rising return, from the least risk to the most return. Just one if those are the same book. */
  points: FrontierPoint[];
  warnings: Warning[];
}
