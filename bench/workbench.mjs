import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeBook, toCsv } from "./books.mjs";
import { mean, medianRun, timeAnalyze } from "./measure.mjs";
import { count, figure } from "./report.mjs";
import { hasCCruncher, timeCCruncher } from "./yardstick/ccruncher.mjs";
import { timePlainLoop } from "./yardstick/plain-loop.mjs";

export const OBLIGORS = 10_000;

/** A few seconds of each book: long enough that starting the process is a small part. */
const PLAIN_SCENARIOS = { rated: 4_000_000, scored: 3_000_000, global: 750_000 };

/** Returns the path of a job whose book is a CSV file beside it. */
export function writeJob(folder, name, { portfolio, model }) {
  writeFileSync(join(folder, `${name}.csv`), toCsv(portfolio));
  writeFileSync(join(folder, `${name}.json`), JSON.stringify({ portfolio: `${name}.csv`, model }));
  return join(folder, `${name}.json`);
}

/** What the sections share. Each thing is made or measured once, when it is first asked for. */
export function workbench(folder, files) {
  const job = remembered((kind, obligors = OBLIGORS) =>
    writeJob(folder, `${kind}-${obligors}`, makeBook(kind, obligors)),
  );

  /** Plain Monte Carlo at the levels 99% and 99.9%, on three seeds. */
  const plainRun = remembered((kind) =>
    medianRun(3, (seed) =>
      timeAnalyze(job(kind), { method: "monte-carlo", scenarios: PLAIN_SCENARIOS[kind], seed }),
    ),
  );

  /** `{ name, secondsPerScenario }` of the peer on the rated book. */
  const yardstick = remembered(() =>
    timePeer(makeBook("rated", OBLIGORS), folder, plainRun("rated").analysis.risk[0]),
  );

  return { folder, files, job, plainRun, yardstick };
}

/** Times the peer on a rated book, and holds its answer against our `risk`. */
export function quietPeer(book, folder, risk) {
  const peer = hasCCruncher() ? timeCCruncher(book, folder) : timePlainLoop(book);
  return { ...peer, finding: checkAgreement(peer, risk) };
}

/** The same, and says what it found. */
export function timePeer(book, folder, risk) {
  const peer = quietPeer(book, folder, risk);
  const nanoseconds = (1e9 * peer.secondsPerScenario) / OBLIGORS;
  console.log(`The yardstick is ${peer.description}.`);
  console.log(`It takes ${figure(nanoseconds)} ns an obligor and scenario on rated ${count(OBLIGORS)}.`);
  console.log(`Its ${peer.finding}.`);
  return peer;
}

/** A ratio of times means nothing unless both programs solve the same problem. */
function checkAgreement({ name, losses }, { level, valueAtRisk, expectedShortfall }) {
  const excesses = losses.map((loss) => Math.max(0, loss - valueAtRisk) / (1 - level));
  const meanExcess = mean(excesses);
  const error = Math.sqrt(mean(excesses.map((excess) => (excess - meanExcess) ** 2)) / losses.length);
  // Expected shortfall is flat in the value at risk, so ours can stand in for the peer's.
  const gap = valueAtRisk + meanExcess - expectedShortfall;
  const percent = (amount) => `${figure((100 * Math.abs(amount)) / expectedShortfall)}%`;
  const finding = `${100 * level}% ES is ${percent(gap)} from ours, with a standard error of ${percent(error)}`;
  if (!(Math.abs(gap) <= 4 * error)) throw new Error(`We disagree with ${name}: its ${finding}.`);
  return finding;
}

function remembered(make) {
  const made = new Map();
  return (...args) => {
    const key = args.join();
    if (!made.has(key)) made.set(key, make(...args));
    return made.get(key);
  };
}
