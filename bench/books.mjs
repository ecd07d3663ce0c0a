import { readFileSync } from "node:fs";
import { randomSource } from "./random.mjs";

const GRADE_PDS = [3, 4, 6, 10, 16, 28, 50, 90, 170, 310, 450, 600, 800, 1100, 2000].map(
  (points) => points / 1e4,
);
const LGDS = [0.25, 0.45, 0.45, 0.75];

/**
 * The invented books, from the easiest to the hardest:
 * - rated: 15 grades and 10 correlated sectors, so that obligors fall into 150 classes;
 * - scored: also a PD and an asset correlation for each obligor;
 * - global: also weights for each obligor, on up to 3 of 40 factors.
 */
export const KINDS = {
  rated: { factors: 10, traits: [oneFactor] },
  scored: { factors: 10, traits: [ownScore, oneFactor] },
  global: { factors: 40, traits: [ownScore, ownWeights] },
};

/** A job's `portfolio` and `model`. The same arguments give the same book. */
export function makeBook(kind, obligors, seed = 3) {
  const random = randomSource(seed);
  const names = Array.from({ length: KINDS[kind].factors }, (_, k) => `F${k + 1}`);
  const correlation = names.map((_, i) => names.map((_, j) => (i === j ? 1 : (i + j) % 2 ? 0.4 : 0.6)));

  const portfolio = Array.from({ length: obligors }, (_, i) => {
    const grade = random.place(6, 2.6, GRADE_PDS.length);
    const sector = random.pick(names);
    const row = {
      id: `L${i + 1}`,
      // Lognormal, and smaller for worse grades.
      ead: Math.round(Math.exp(Math.log(1e6) - 0.12 * grade + 1.4 * random.normal())),
      pd: GRADE_PDS[grade],
      lgd: random.pick(LGDS),
      rho: (120 + 14 * (names.indexOf(sector) % 10)) / 1000,
    };
    for (const trait of KINDS[kind].traits) trait(row, { sector, names, random });
    return row;
  });
  return { portfolio, model: { factors: { names, correlation } } };
}

function oneFactor(row, { sector }) {
  row.factor = sector;
}

function ownScore(row, { random }) {
  row.pd = Number((row.pd * Math.exp(random.between(-0.25, 0.25))).toPrecision(5));
  row.rho = Number((row.rho + random.between(-0.03, 0.03)).toFixed(4));
}

function ownWeights(row, { sector, names, random }) {
  for (const name of names) row[name] = name === sector ? 1 : 0;
  for (const most of [1, 0.5]) {
    const name = random.pick(names);
    row[name] = Number((row[name] + random.between(0, most)).toFixed(3));
  }
}

/** Rows as CSV. No cell of an invented book needs quotes. */
export const toCsv = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(",")}\n`).join("");

/** A book on one factor, from a CSV file without quotes. It has the columns id, ead, pd, lgd and rho, with one rho. */
export function readBook(path) {
  const [header, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const portfolio = lines.map((cells) => {
    const cell = (name) => cells[header.indexOf(name)];
    const figures = ["ead", "pd", "lgd", "rho"].map((name) => [name, Number(cell(name))]);
    return { id: cell("id"), ...Object.fromEntries(figures), factor: "F1" };
  });
  if (portfolio.some(({ rho }) => rho !== portfolio[0].rho))
    throw new Error(`${path} needs one rho in every row.`);
  return { portfolio, model: { factors: { names: ["F1"], correlation: [[1]] } } };
}

/**
 * A book from `makeBook`, a quarter later. One loan in 20 has left and as many are new, nine exposures in ten have moved by
 * about 5%, three PDs in ten have moved by about a grade, one LGD in five has changed, and the factors are more correlated.
 */
export function quarterLater(kind, { portfolio, model }, seed = 4) {
  const random = randomSource(seed);
  const happens = (chance) => random.uniform() < chance;
  const kept = portfolio
    .filter(() => !happens(0.05))
    .map((row) => {
      const later = { ...row };
      if (happens(0.9)) later.ead = Math.round(row.ead * Math.exp(0.05 * random.normal()));
      if (happens(0.3)) later.pd = movedPd(row.pd, random);
      if (happens(0.2)) later.lgd = Number((row.lgd + random.between(-0.08, 0.12)).toFixed(2));
      return later;
    });
  const added = makeBook(kind, portfolio.length / 20, seed + 1).portfolio.map((row) => ({
    ...row,
    id: `New ${row.id}`,
  }));
  const correlation = model.factors.correlation.map((row) => row.map((entry) => Math.min(entry + 0.05, 1)));
  return { portfolio: [...kept, ...added], model: { factors: { ...model.factors, correlation } } };
}

/** More often down a grade than up. */
function movedPd(pd, random) {
  const step = random.uniform() < 0.6 ? 1 : -1;
  const grade = GRADE_PDS.indexOf(pd);
  return grade >= 0 ? (GRADE_PDS[grade + step] ?? pd) : Number((pd * 1.7 ** step).toPrecision(5));
}
