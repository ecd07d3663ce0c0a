// Writes bank.csv and bank.json, the loan book of an invented regional bank, and the other bank-*.csv files that the
// tutorial reads. No figure in them is real.
// Usage, in a clone: node examples/make-bank.mjs
import { writeFileSync } from "node:fs";
import { toCsv } from "../bench/books.mjs";
import { randomSource } from "../bench/random.mjs";

const RATINGS = {
  AA: 0.0003,
  A: 0.0007,
  BBB: 0.002,
  "BB+": 0.005,
  BB: 0.009,
  "BB-": 0.016,
  B: 0.04,
  CCC: 0.15,
};
const FACILITIES = { "Secured loan": 0.25, "Term loan": 0.4, "Credit line": 0.45, Guarantee: 0.6 };
const REGIONS = ["North", "North", "Capital", "Capital", "Capital", "Coast", "South"];

/**
 * `grade` is the typical place in RATINGS, and `size` the typical loan. A sector moves with the economy by `cycle`,
 * and with house prices by `property`; the correlations follow from these, so their matrix is valid.
 */
const SECTORS = {
  "Real estate": { obligors: 260, grade: 3.8, size: 2.6e6, rho: 0.26, cycle: 0.7, property: 0.6 },
  Construction: { obligors: 170, grade: 4.6, size: 1.1e6, rho: 0.22, cycle: 0.7, property: 0.5 },
  Manufacturing: { obligors: 280, grade: 3.3, size: 1.6e6, rho: 0.18, cycle: 0.85, property: 0 },
  Trade: { obligors: 270, grade: 4, size: 0.8e6, rho: 0.15, cycle: 0.8, property: 0.1 },
  Services: { obligors: 240, grade: 3.6, size: 0.7e6, rho: 0.14, cycle: 0.8, property: 0.1 },
  Transport: { obligors: 110, grade: 3.9, size: 1.7e6, rho: 0.19, cycle: 0.75, property: 0 },
  Energy: { obligors: 60, grade: 2.6, size: 3.8e6, rho: 0.24, cycle: 0.5, property: 0 },
  Agriculture: { obligors: 130, grade: 3.9, size: 0.6e6, rho: 0.13, cycle: 0.4, property: 0.1 },
  Households: { obligors: 0, cycle: 0.65, property: 0.5 },
};

/** What a sector's loans earn over their funding and running costs, before any charge for default. */
const MARGINS = {
  "Real estate": 0.009,
  Construction: 0.0033,
  Manufacturing: 0.0055,
  Trade: 0.0075,
  Services: 0.008,
  Transport: 0.0055,
  Energy: 0.003,
  Agriculture: 0.007,
  Households: 0.0045,
};

/** The bank's prices cover only half of a loan's expected loss, so its weakest loans earn the least. */
const withReturn = (row) => ({
  ...row,
  return: Number((MARGINS[row.sector] - (row.pd * row.lgd) / 2).toFixed(5)),
});

const LARGE_NAMES = [
  { sector: "Real estate", rating: "BB+", loans: [70e6, 45e6, 25e6] },
  { sector: "Energy", rating: "BBB", loans: [110e6, 50e6] },
  { sector: "Manufacturing", rating: "A", loans: [120e6, 60e6] },
  { sector: "Transport", rating: "BB", loans: [55e6, 20e6] },
  { sector: "Construction", rating: "BB-", loans: [40e6, 15e6] },
];

const POOLS = [
  { id: "Mortgages", facility: "Mortgage", count: 14_000, ead: 165_000, pd: 0.006, lgd: 0.15, rho: 0.15 },
  {
    id: "Consumer loans",
    facility: "Consumer loan",
    count: 40_000,
    ead: 7_500,
    pd: 0.025,
    lgd: 0.7,
    rho: 0.05,
  },
];

const random = randomSource(7);
const ratings = Object.keys(RATINGS);

const ordinaryNames = Object.entries(SECTORS).flatMap(([sector, { obligors, grade, size }]) =>
  Array.from({ length: obligors }, () => {
    const scale = size * Math.exp(random.normal());
    const loan = () => 1000 * Math.ceil((scale * random.between(0.4, 1.4)) / 1000);
    return {
      sector,
      rating: ratings[random.place(grade, 1.4, ratings.length)],
      loans: Array.from({ length: random.pick([1, 1, 1, 1, 1, 1, 1, 1, 2, 3]) }, loan),
    };
  }),
);

const corporateRows = [...LARGE_NAMES, ...ordinaryNames].flatMap(({ sector, rating, loans }, i) => {
  const obligor = `C${String(i + 1).padStart(4, "0")}`;
  const region = random.pick(REGIONS);
  return loans.map((ead, k) => {
    const facility = random.pick(Object.keys(FACILITIES));
    const terms = { count: 1, ead, pd: RATINGS[rating], lgd: FACILITIES[facility], rho: SECTORS[sector].rho };
    return { id: `${obligor}-${k + 1}`, obligor, sector, region, rating, facility, ...terms, factor: sector };
  });
});

const poolRows = POOLS.map(({ id, ...terms }) => {
  const sector = "Households";
  return { id, obligor: id, sector, region: "National", rating: "Retail", ...terms, factor: sector };
});

const correlation = Object.values(SECTORS).map((a) =>
  Object.values(SECTORS).map((b) =>
    a === b ? 1 : Number((a.cycle * b.cycle + a.property * b.property).toFixed(2)),
  ),
);

const job = {
  portfolio: "bank.csv",
  model: { factors: { names: Object.keys(SECTORS), correlation } },
  levels: [0.99, 0.999],
  thresholds: [100e6, 200e6, 300e6],
  contributions: { by: "sector" },
  optimize: { by: "sector", maximumChange: 0.5 },
};

/**
 * An obligor's loans three months ago. Since then some have been repaid in part or in full, and some are new. Property
 * has had a bad quarter: many of its ratings have fallen, and so has the value of its collateral.
 */
function lastQuarter(loans) {
  const { sector, rating: today } = loans[0];
  const isProperty = SECTORS[sector].property >= 0.5;
  const luck = random.between(0, 1);
  const notches = luck < (isProperty ? 0.2 : 0.04) ? -1 : luck > 0.96 ? 1 : 0;
  const rating = ratings[ratings.indexOf(today) + notches] ?? today;
  return loans.flatMap((loan) => {
    const ead = 1000 * Math.round((loan.ead * random.between(1, 1.04)) / 1000);
    const lgd = isProperty && loan.facility === "Secured loan" ? 0.22 : loan.lgd;
    const before = { ...loan, rating, ead, pd: RATINGS[rating], lgd };
    const fate = random.between(0, 1);
    if (fate < 0.05) return [];
    return fate > 0.97 ? [before, { ...before, id: `${loan.id}R` }] : [before];
  });
}

const write = (name, text) => writeFileSync(new URL(name, import.meta.url), text);
const writeBook = (name, rows) => write(name, toCsv([...rows, ...poolRows].map(withReturn)));

writeBook("bank.csv", corporateRows);
writeBook(
  "bank-last-quarter.csv",
  Map.groupBy(corporateRows, ({ obligor }) => obligor)
    .values()
    .flatMap(lastQuarter),
);
const sectors = Object.keys(SECTORS);
const correlationRow = (sector, i) => ({
  sector,
  ...Object.fromEntries(sectors.map((other, j) => [other, correlation[i][j]])),
});
write("bank-correlation.csv", toCsv(sectors.map(correlationRow)));

/** The same loan to the largest property firm, to a new one, and to a new firm in a sector that the bank has little of. */
const newLoan = (id, obligor, sector) => {
  const terms = { ead: 5e6, pd: RATINGS["BB+"], lgd: FACILITIES["Term loan"], rho: SECTORS[sector].rho };
  return { id, obligor, sector, ...terms, factor: sector, maturity: 3, offeredRate: 0.041 };
};
const newLoans = [
  newLoan("Office", "C0001", "Real estate"),
  newLoan("Flats", "N0001", "Real estate"),
  newLoan("Dairy", "N0002", "Agriculture"),
];
write("bank-new-loans.csv", toCsv(newLoans));
write("bank-terms.csv", toCsv([{ fundingRate: 0.03, targetReturn: 0.15, riskFreeReturn: 0.03 }]));
const limits = [
  { by: "sector", on: "", exposure: "", riskShare: 0.25 },
  { by: "sector", on: "Real estate", exposure: 1500e6, riskShare: 0.55 },
  { by: "obligor", on: "C0001", exposure: 142e6, riskShare: "" },
];
write("bank-limits.csv", toCsv(limits));

const flatListsOnOneLine = (json) =>
  json.replace(/\[\s+([^[\]]+?)\s+\]/g, (_, list) => `[${list.replace(/\s+/g, " ")}]`);
write("bank.json", `${flatListsOnOneLine(JSON.stringify(job, null, 2))}\n`);
