// How much do heavy tails and migration add to the risk of 20 bonds? Usage: node examples/masala.mjs
//
// From Masala, Menzietti and Micocci (2007), Investment Management and Financial Innovations 4(3): the bonds (Table 1),
// the recovery's mean and deviation (section 4) and the hazard rates' volatilities and means (Table 2).
// Assumed, since the paper does not print them: the rest of the matrix, the forward curves and the correlations.
// Those are invented, so the figures resemble the paper's Table 4 and do not match it.
import { analyze } from "credit-tail";

/** Rating, face in millions, coupon in percent, and years to maturity. */
// prettier-ignore
const BONDS = [
  ["AAA", 7, 6.75, 3], ["AA", 1, 8.25, 4], ["A", 1, 7.25, 3], ["BBB", 1, 9, 4], ["BB", 1, 9.25, 3],
  ["B", 1, 13, 4], ["CCC", 1, 13.75, 2], ["A", 10, 10.75, 8], ["BB", 5, 6.75, 2], ["A", 3, 5.25, 2],
  ["A", 1, 8.5, 4], ["A", 2, 9.5, 5], ["B", 0.6, 11, 3], ["B", 1, 8, 2], ["B", 3, 7.75, 2],
  ["B", 2, 13, 4], ["BBB", 1, 10.75, 6], ["BBB", 8, 10, 5], ["BBB", 1, 7.25, 3], ["AA", 5, 9.25, 5],
];
const portfolio = BONDS.map(([rating, face, coupon, maturity]) => ({
  rating,
  ead: face * 1e6,
  coupon: coupon / 100,
  maturity,
  lgd: 1 - 0.5113,
  lgdSd: 0.2545,
}));

const ratings = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"];
const byRating = (entries) => Object.fromEntries(entries.map((entry, place) => [ratings[place], entry]));
const matrix = [
  [0.91, 0.08, 0.0075, 0.0015, 0.0006, 0.0002, 0.0001, 0.0001],
  [0.008, 0.905, 0.078, 0.0063, 0.0012, 0.001, 0.0003, 0.0002],
  [0.001, 0.022, 0.91, 0.0565, 0.007, 0.0024, 0.0005, 0.0006],
  [0.0003, 0.003, 0.058, 0.872, 0.052, 0.0114, 0.0015, 0.0018],
  [0.0002, 0.0012, 0.006, 0.076, 0.81, 0.085, 0.011, 0.0106],
  [0.0001, 0.0009, 0.0025, 0.0045, 0.064, 0.834, 0.042, 0.052],
  [0.001, 0.001, 0.003, 0.012, 0.024, 0.11, 0.651, 0.198],
];
const hazardVolatility = byRating([1.4, 1.3, 1.2, 1, 0.8, 0.6, 0.5]);

const RISKLESS = [0.035, 0.041, 0.046, 0.05, 0.053, 0.055, 0.056];
const SPREADS = [0.001, 0.0015, 0.003, 0.007, 0.021, 0.031, 0.1];
const forwardCurves = byRating(SPREADS.map((spread) => RISKLESS.map((rate) => rate + spread)));

// Four industries of five bonds each.
const industry = (place) => Math.floor(place / 5);
const correlations = BONDS.map((_, i) =>
  BONDS.map((_, j) => (i === j ? 1 : industry(i) === industry(j) ? 0.4 : 0.15)),
);

// Without migration a bond keeps its rating unless it defaults, and a default loses just what it does with migration.
const defaultsOnly = matrix.map((row, from) =>
  row.map((p, to) => (to === 7 ? p : to === from ? 1 - row[7] : 0)),
);

const millions = (amount) => Number((amount / 1e6).toFixed(2));
const table = [];
for (const df of [3, 10, 30]) {
  for (const migration of [true, false]) {
    const model = {
      assetCorrelation: { matrix: correlations },
      dependence: { type: "student-t", df },
      migration: { ratings, matrix: migration ? matrix : defaultsOnly, forwardCurves, hazardVolatility },
    };
    const { expectedLoss, risk } = await analyze({ portfolio, model, levels: [0.95, 0.99], tolerance: 0.03 });
    const figures = risk.flatMap(({ level, valueAtRisk, expectedShortfall }) => [
      [`VaR ${100 * level}%`, millions(valueAtRisk)],
      [`ES ${100 * level}%`, millions(expectedShortfall)],
    ]);
    table.push({ df, migration, expected: millions(expectedLoss), ...Object.fromEntries(figures) });
  }
}
console.log("Losses in millions of euros. Each ES is within 3%, at 95% confidence.");
console.table(table);
