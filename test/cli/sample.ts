/** An invented analysis, with figures that are easy to check by eye. */
export const sample: any = {
  formatVersion: 1,
  method: "importance-sampling",
  scenarios: 65536,
  exposure: 8e9,
  expectedLoss: 4e7,
  standardDeviation: 35e6,
  standardDeviationInterval: [34.5e6, 35.5e6],
  risk: [
    {
      level: 0.9997,
      valueAtRisk: 3.2e8,
      valueAtRiskInterval: [3.19e8, 3.21e8],
      expectedShortfall: 4e8,
      expectedShortfallInterval: [3.98e8, 4.02e8],
      economicCapital: 2.8e8,
      economicCapitalInterval: [2.79e8, 2.81e8],
    },
  ],
  tail: [{ loss: 2.5e8, probability: 0.0008, probabilityInterval: [0.00079, 0.00081] }],
  distribution: [{ loss: 0, probability: 1 }],
  contributions: {
    level: 0.9997,
    by: "sector",
    rows: [contribution("Energy", 1e8), contribution("Real estate", 3e8)],
  },
  warnings: [],
};

export function contribution(id: string, expectedShortfall: number): any {
  return {
    id,
    exposure: 20 * expectedShortfall,
    expectedLoss: expectedShortfall / 10,
    standardDeviation: expectedShortfall / 8,
    valueAtRisk: (4 * expectedShortfall) / 5,
    expectedShortfall,
    expectedShortfallInterval: [(99 * expectedShortfall) / 100, (101 * expectedShortfall) / 100],
  };
}
