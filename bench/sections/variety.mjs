import { basename } from "node:path";
import { KINDS, makeBook, readBook } from "../books.mjs";
import { timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { timeAnswer } from "../time-to-answer.mjs";
import { OBLIGORS, PLAIN_SCENARIOS, writeJob } from "../workbench.mjs";
import { race } from "../yardstick/race.mjs";

/** Obligors, and the seed of the book. The other sections use 10,000 and seed 3. */
const BOOKS = [
  [1_000, 11],
  [3_000, 12],
  [10_000, 13],
  [30_000, 15],
  [100_000, 16],
];

/** However small a book is, a scenario costs as much as this many obligors do. */
const FIXED_COST = 1_000;

export const title = "Other seeds, sizes and books";

export function run({ folder, files }) {
  console.log(
    "Against the yardstick on the rated book: the time to an answer, whose time is extrapolated, and throughput.",
  );
  const invented = ([obligors, seed]) => {
    const books = Object.keys(KINDS).map((kind) => [kind, makeBook(kind, obligors, seed)]);
    return compare(`Seed ${seed}`, Object.fromEntries(books), folder);
  };
  const given = (file) => compare(basename(file), { rated: readBook(file) }, folder);
  printTable(files.length > 0 ? files.map(given) : BOOKS.map(invented));
}

/** A row of the table, for `books` of one size by their kind. */
function compare(name, books, folder) {
  const obligors = books.rated.portfolio.length;
  const byKind = (make) => Object.fromEntries(Object.keys(books).map((kind) => [kind, make(kind)]));
  const jobs = byKind((kind) => writeJob(folder, `variety-${kind}`, books[kind]));
  const plainRun = (kind) => (seed) => {
    const scenarios = Math.round((PLAIN_SCENARIOS[kind] * (OBLIGORS + FIXED_COST)) / (obligors + FIXED_COST));
    return timeAnalyze(jobs[kind], { method: "monte-carlo", scenarios, seed });
  };
  const { peer, ...runs } = race(books.rated, folder, byKind(plainRun));
  const answer = timeAnswer(jobs.rated, runs.rated.runs, peer, 3);
  const throughputs = Object.entries(runs).map(([kind, { seconds, analysis }]) => [
    `Throughput, ${kind}`,
    figure((peer.secondsPerScenario * analysis.scenarios) / seconds),
  ]);
  return {
    Book: name,
    Obligors: count(obligors),
    Method: answer.analysis.method,
    "Seconds to an answer": figure(answer.seconds),
    "Times sooner": figure(answer.peerSeconds / answer.seconds),
    ...Object.fromEntries(throughputs),
  };
}
