import { compare } from "credit-tail";
import { makeBook } from "../books.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

export const title = "Every method";

const LEVEL = 0.999;

/** Twenty invented names, each a fifth smaller than the last, over a pool of small loans. */
const CONCENTRATED = [
  ...Array.from({ length: 20 }, (_, rank) => ({
    ead: Math.round(400 * 0.8 ** rank),
    pd: [0.001, 0.004, 0.01][rank % 3],
    lgd: 0.5,
    rho: 0.25,
  })),
  { count: 300, ead: 2, pd: 0.01, lgd: 0.5, rho: 0.2 },
];

const percent = (share) => `${(100 * share).toFixed(2)}%`;

export async function run() {
  console.log(`In one warm process, at the level ${LEVEL} and a tolerance of 0.2%, without contributions.`);
  await compare({ portfolio: CONCENTRATED, levels: [LEVEL] }, { threads: 1 });
  const books = {
    "concentrated 21": { portfolio: CONCENTRATED },
    [`rated ${count(OBLIGORS)}`]: makeBook("rated", OBLIGORS),
  };
  for (const [name, book] of Object.entries(books)) {
    const { reference, methods, skipped } = await compare(
      { ...book, levels: [LEVEL], tolerance: 0.002 },
      { threads: 1 },
    );
    console.log(`\nOn ${name}, errors are from ${reference}.`);
    printTable(
      methods.map(({ method, seconds, distances: [distance], analysis }) => ({
        Method: method,
        ms: figure(1000 * seconds),
        "VaR error": percent(distance.valueAtRisk),
        "ES error": percent(distance.expectedShortfall),
        Warnings: [...new Set(analysis.warnings.map(({ code }) => code))].join(", "),
      })),
    );
    for (const { method, reason } of skipped) console.log(`Skipped ${method}: ${reason}.`);
  }
}
