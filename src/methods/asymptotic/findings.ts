import type { Estimate, RiskEstimate, Shares } from "../../measures/estimate.js";

/** What either way of solving the infinitely granular book finds. Losses include the certain loss. */
export interface Findings extends Pick<Estimate, "tail" | "distribution" | "warnings"> {
  risk: RiskEstimate[];
  /** For each level, the variance that the real book has in the states at the VaR. */
  ownVariances: number[];
  shares?: { valueAtRisk: Shares; expectedShortfall: Shares };
}
