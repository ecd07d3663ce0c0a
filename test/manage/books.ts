import { expect } from "vitest";

export const INLINE = { threads: 1 };

/** Whole losses, with a giant, a pool, and an obligor whose two rows are in different segments. */
export const lumpy = [
  { id: "giant", ead: 40, pd: 0.004, lgd: 1, rho: 0.3, desk: "a" },
  { id: "pool", ead: 1, pd: 0.03, lgd: 1, rho: 0.15, count: 60, desk: "b" },
  { id: "loan", ead: 6, pd: 0.02, lgd: 0.5, rho: 0.2, obligor: "x", desk: "a" },
  { id: "bond", ead: 5, pd: 0.02, lgd: 1, rho: 0.2, obligor: "x", desk: "c" },
  { id: "mid", ead: 7, pd: 0.01, lgd: 1, rho: 0.25, count: 4, desk: "c" },
  { id: "lost", ead: 2, pd: 1, lgd: 1, rho: 0.2, desk: "c" },
];

/** Within the interval stretched to about four standard errors. */
export function expectCovered(figures, key: string, truth: number, label = key): void {
  const value = figures[key];
  const [low, high] = figures[`${key}Interval`];
  expect(truth, label).toBeGreaterThanOrEqual(value - 2 * (value - low) - 1e-7);
  expect(truth, label).toBeLessThanOrEqual(value + 2 * (high - value) + 1e-7);
}

export const MEASURES = ["valueAtRisk", "expectedShortfall"] as const;
