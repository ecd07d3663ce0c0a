import type { Warning } from "../job/warning.js";
import type { Analysis, Interval } from "../measures/analysis.js";
import type { Concentration } from "./concentration.js";

export interface CapitalBridgeOptions {
  /** The column that makes the segments. Default: that of the job's `contributions`, if it asks for any. */
  by?: string;
}

/** Of the book, or of a segment. A segment's capital is its Euler contribution to the VaR, less its expected loss. */
export interface CapitalFigures {
  exposure: number;
  /** By Basel's IRB formulas: at 99.9% over one year, and without protection. */
  irbCapital: number;
  riskWeightedAssets: number;
  /** The economic capital of the infinitely granular book, with all factors made one. */
  oneFactorCapital: number;
  oneFactorCapitalInterval?: Interval;
  /** That of the infinitely granular book, with the job's own factors. */
  granularCapital: number;
  granularCapitalInterval?: Interval;
  /** The job's VaR less its expected loss. */
  economicCapital: number;
  economicCapitalInterval?: Interval;
  /** Changes that add up to `economicCapital` less `irbCapital`. */
  steps: {
    /**
     * "parameters" leads from the regulator's to the bank's, "sectors" is their diversification, and "names" is
     * single-name concentration. Where a granular book cannot carry the job's "contagion" or "protection", the figures
     * before that step are without it.
     */
    id: "parameters" | "sectors" | "names" | "contagion" | "protection";
    change: number;
    changeInterval?: Interval;
  }[];
}

/** From Basel's capital to economic capital. */
export interface CapitalBridge extends CapitalFigures, Concentration {
  formatVersion: 1;
  /** The job's highest. */
  level: number;
  /** The method that gave `economicCapital`, and its scenarios. */
  method: Analysis["method"];
  scenarios?: number;
  /** The column that made the segments. Without one there are none. */
  by?: string;
  /** Their figures add up to the book's. Each is net of the protection on its rows. */
  segments: (CapitalFigures & { id: string })[];
  warnings: Warning[];
}
