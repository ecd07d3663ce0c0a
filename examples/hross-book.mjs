// The book of Hross, Olivares and Zagst (2011), section 4: 10,000 obligors of two types.
export const EXPOSURE = 50_000;

/** By the paper's table: each type's mean recovery, and the deviation of both. */
const RECOVERIES = { 2: { means: [0.5, 0.3], deviation: 0.1 }, 3: { means: [0.65, 0.5], deviation: 0.3 } };

/** Their Algorithm 1. */
export const LARGE_DEVIATIONS = {
  type: "large-deviations",
  shortfallGrid: { upperLevel: 0.999, points: 17 },
};

/** `law` is a distribution of the recovery, or "constant". */
export function hrossJob({ table, law, loading }) {
  const { means, deviation: lgdSd } = RECOVERIES[table];
  const lgd =
    law === "constant" ? { type: law } : { type: "index", distribution: law, of: "recovery", loading };
  const portfolio = [
    { id: "Type 1", count: 5000, ead: 6, pd: 0.01, lgd: 1 - means[0], lgdSd, rho: 0.25 },
    { id: "Type 2", count: 5000, ead: 4, pd: 0.05, lgd: 1 - means[1], lgdSd, rho: 0.25 },
  ];
  return { portfolio, model: { lgd }, levels: [0.99] };
}
