import { basename } from "node:path";
import { makeBook, readBook } from "../books.mjs";
import { timeAnalyze } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { timeAnswer } from "../time-to-answer.mjs";
import { quietPeer, writeJob } from "../workbench.mjs";

/** Obligors, and the seed of the book. The other sections use 10,000 and seed 3. */
const BOOKS = [
  [1_000, 11],
  [3_000, 12],
  [10_000, 13],
  [10_000, 14],
  [30_000, 15],
  [100_000, 16],
];

/** About four seconds of each kind, for a book of 10,000. */
const PLAIN_SCENARIOS = { rated: 4e6, scored: 3e6, global: 1e6 };
/** However small a book is, a scenario costs as much as this many obligors do. */
const FIXED_COST = 1_000;

export const title = "Other seeds, sizes and books";

export function run({ folder, files }) {
  const plainRun = (job, kind, obligors) => {
    const scenarios = Math.round((PLAIN_SCENARIOS[kind] * (10_000 + FIXED_COST)) / (obligors + FIXED_COST));
    return timeAnalyze(job, { method: "monte-carlo", scenarios });
  };
  const timesPeer = (peer, { seconds, analysis }) =>
    figure((peer.secondsPerScenario * analysis.scenarios) / seconds);

  /** The first columns of a book that the peer can express. */
  const compare = (name, book) => {
    const job = writeJob(folder, "variety", book);
    const plain = plainRun(job, "rated", book.portfolio.length);
    const peer = quietPeer(book, folder, plain.analysis.risk[0]);
    const answer = timeAnswer(job, [plain], peer, 3);
    const row = {
      Book: name,
      Obligors: count(book.portfolio.length),
      Method: answer.analysis.method,
      "Seconds to an answer": figure(answer.seconds),
      "Times sooner": figure(answer.peerSeconds / answer.seconds),
      Throughput: timesPeer(peer, plain),
    };
    return { row, peer };
  };

  console.log(
    "Against the yardstick on the same book: the time to an answer, whose time is extrapolated, and throughput.",
  );
  if (files.length > 0) return printTable(files.map((file) => compare(basename(file), readBook(file)).row));
  printTable(
    BOOKS.map(([obligors, seed]) => {
      const { row, peer } = compare(`rated, seed ${seed}`, makeBook("rated", obligors, seed));
      for (const kind of ["scored", "global"]) {
        const job = writeJob(folder, "variety", makeBook(kind, obligors, seed));
        row[`On ${kind}`] = timesPeer(peer, plainRun(job, kind, obligors));
      }
      return row;
    }),
  );
}
