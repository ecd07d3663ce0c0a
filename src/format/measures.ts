/** The name and the key of each figure that an analysis has at every level. */
export const RISK_MEASURES = [
  ["Value at risk", "valueAtRisk"],
  ["Expected shortfall", "expectedShortfall"],
  ["Economic capital", "economicCapital"],
] as const;
