/** Wehrspohn's examples in I.C. */
export const CALL = { type: "call", spot: 80, strike: 100, maturity: 1, volatility: 1, rate: 0.06 } as const;
export const FRA = {
  type: "fra",
  notional: 100_000,
  contractRate: 0.082,
  start: 1,
  end: 1.25,
  startRate: 0.06,
  endRate: 0.065,
  volatility: 0.05,
} as const;

export const NORMAL_95 = 1.6448536269514722;
