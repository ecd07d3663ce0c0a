import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeBook, toCsv } from "./books.mjs";
import { timeAnalyze } from "./measure.mjs";
import { describePeer, race } from "./yardstick/race.mjs";

export const OBLIGORS = 10_000;

/** A few seconds of each book: long enough that starting the process is a small part. */
export const PLAIN_SCENARIOS = { rated: 4_000_000, scored: 3_000_000, global: 750_000 };

/** Returns the path of a job whose book is a CSV file beside it. */
export function writeJob(folder, name, { portfolio, ...job }) {
  writeFileSync(join(folder, `${name}.csv`), toCsv(portfolio));
  writeFileSync(join(folder, `${name}.json`), JSON.stringify({ portfolio: `${name}.csv`, ...job }));
  return join(folder, `${name}.json`);
}

/** What the sections share. Each thing is made or measured once, when it is first asked for. */
export function workbench(folder, files) {
  const job = remembered((kind, obligors = OBLIGORS) =>
    writeJob(folder, `${kind}-${obligors}`, makeBook(kind, obligors)),
  );

  /** The `peer` on the rated book, and plain Monte Carlo on each kind, at the levels 99% and 99.9%. */
  const plainRace = remembered(() => {
    const ours = Object.entries(PLAIN_SCENARIOS).map(([kind, scenarios]) => [
      kind,
      (seed) => timeAnalyze(job(kind), { method: "monte-carlo", scenarios, seed }),
    ]);
    const runs = race(makeBook("rated", OBLIGORS), folder, Object.fromEntries(ours));
    describePeer(runs.peer);
    return runs;
  });

  return { folder, files, job, plainRace };
}

function remembered(make) {
  const made = new Map();
  return (...args) => {
    const key = args.join();
    if (!made.has(key)) made.set(key, make(...args));
    return made.get(key);
  };
}
