// Invented books, all with whole-number losses.
import { readFileSync } from "node:fs";

export const loan = (fields = {}) => ({ ead: 1, pd: 0.01, lgd: 1, rho: 0.2, ...fields });

/** Spreads `index` evenly over a range; each `lane` does so independently of the others. */
export const spread = (index: number, lane: number, low: number, high: number) =>
  low + (high - low) * (((index + 1) * Math.sqrt([2, 3, 5, 7, 11, 13][lane])) % 1);

/** Rows that differ in size, PD and rho. `size` groups them. */
export const distinctRows = (length: number, fieldsOf = (_index: number) => ({})) =>
  Array.from({ length }, (_, index) =>
    loan({
      ead: 1 + (index % 3),
      size: index % 3 === 2 ? "large" : "small",
      pd: 0.05 * 10 ** spread(index, 0, -2, 0),
      rho: spread(index, 1, 0.05, 0.4),
      ...fieldsOf(index),
    }),
  );

/** Factors at the given angles in a plane: as many as wanted, yet within the exact reference's reach. */
export const factorsAt = (angles: Record<string, number>) => ({
  names: Object.keys(angles),
  correlation: Object.values(angles).map((a, _, all) => all.map((b) => Math.cos(a - b))),
});

export const mixedBook = [
  loan({ id: "retail", desk: "branch", count: 60, ead: 2, lgd: 0.5, pd: 0.02, rho: 0.1 }),
  loan({ id: "trade", desk: "branch", count: 8, ead: 3, pd: 0.01, rho: 0.25 }),
  loan({ id: "mill", desk: "corporate", ead: 7, pd: 0.03, rho: 0.3 }),
  loan({ id: "port", desk: "corporate", ead: 12, pd: 0.004, rho: 0.45 }),
];

export const readCase = (path: string) =>
  JSON.parse(readFileSync(new URL(`../cases/${path}`, import.meta.url), "utf8"));
