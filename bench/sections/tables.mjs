import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as current from "credit-tail";
import { makeBook, toCsv } from "../books.mjs";
import { weighNode } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { timeAnswer } from "../time-to-answer.mjs";

export const title = "Sector tables";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** A job is repeated, with a new seed each time, until it has had one of these. */
const ENOUGH = { calls: 20, seconds: 2.5 };
const ASKED = { levels: [0.999], tolerance: 0.001 };
const STUDENT_T = { dependence: { type: "student-t", df: 6 } };
const named = (method) => ["rated", 10_000, "ES to 0.2%", { method, tolerance: 0.002 }];

const COMPARED = [
  ["rated", 10_000, "ES to 0.1%"],
  ["scored", 1_000, "ES to 0.1%"],
  ["scored", 10_000, "ES to 0.1%, every contribution", { contributions: true }],
  ["global", 10_000, "ES to 0.1%, every contribution", { contributions: true }],
  ["scored", 5_000, "Student t, ES to 0.1%", { model: STUDENT_T }],
  named("laplace-inversion"),
  named("saddlepoint"),
];
const OTHERS = [
  named("large-deviations"),
  named("asymptotic"),
  ["scored", 100_000, "ES to 0.5%, every contribution", { tolerance: 0.005, contributions: true }],
];

/** The median processor time of a warm call on one thread, from a book that is already read. */
async function timeWarm({ analyze, readPortfolio }, { portfolio: rows, model }, settings) {
  const file = new TextEncoder().encode(toCsv(rows));
  const job = { ...ASKED, ...settings, model: { ...model, ...settings?.model } };
  const runs = [];
  for (let spent = 0; runs.length < ENOUGH.calls && spent < ENOUGH.seconds; spent += runs.at(-1).seconds) {
    // A portfolio remembers its labels and hashes, so each call gets a new one.
    const portfolio = await readPortfolio(file);
    const start = process.cpuUsage();
    const { method } = await analyze({ ...job, portfolio, seed: runs.length + 1 }, { threads: 1 });
    const { user, system } = process.cpuUsage(start);
    runs.push({ method, seconds: (user + system) / 1e6 });
  }
  // The first calls also compile.
  const warm = runs.slice(runs.length >> 1);
  return warm.sort((a, b) => a.seconds - b.seconds)[warm.length >> 1];
}

const besideBaseline = (ours, theirs, unit, perSecond) => ({
  [`Baseline, ${unit}`]: theirs ? figure(perSecond * theirs.seconds) : "",
  "Times quicker": theirs ? figure(theirs.seconds / ours.seconds) : "",
});

/** Returns the seconds of the first job. */
async function warmCalls(baseline) {
  const other = baseline && (await import(pathToFileURL(join(resolve(baseline), "dist/node/index.js"))));
  const rows = [];
  let first;
  for (const entry of [...COMPARED, ...OTHERS]) {
    const [kind, obligors, asked, settings] = entry;
    const book = makeBook(kind, obligors);
    const ours = await timeWarm(current, book, settings);
    const theirs = other && COMPARED.includes(entry) && (await timeWarm(other, book, settings));
    first ??= ours.seconds;
    rows.push({
      Book: `${kind} ${count(obligors)}`,
      Job: asked,
      Method: ours.method,
      ms: figure(1000 * ours.seconds),
      ...(other && besideBaseline(ours, theirs, "ms", 1000)),
    });
  }
  console.log("Processor time of a warm call at the level 0.999; the median over seeds.");
  printTable(rows);
  return first;
}

function besidePeer({ job, plainRace }, warmSeconds) {
  const { peer, rated } = plainRace();
  const { seconds, peerSeconds } = timeAnswer(job("rated"), rated.runs, peer, 5);
  console.log(
    `\nThe first of those jobs, beside the ${figure(peerSeconds)} s extrapolated for ${peer.name}.`,
  );
  printTable(
    Object.entries({ "Whole command": seconds, Warm: warmSeconds }).map(([timed, time]) => ({
      Timed: timed,
      ms: figure(1000 * time),
      "Times sooner": figure(peerSeconds / time),
    })),
  );
}

function million({ job, folder, baseline }) {
  const flags = [
    "analyze",
    job("scored", 1_000_000),
    "--out",
    join(folder, "contributions.csv"),
    "--threads",
  ];
  const weigh = (root, threads) => weighNode([join(root, "dist/cli.cjs"), ...flags, threads]);
  const theirs = baseline && weigh(baseline, 1);
  console.log("\nA million scored obligors, from CSV to every contribution written; one run of each.");
  printTable(
    [1, 2].map((threads) => {
      const ours = weigh(ROOT, threads);
      return {
        Threads: count(threads),
        Seconds: figure(ours.seconds),
        "Peak resident MB": figure(ours.megabytes),
        ...(theirs && besideBaseline(ours, threads === 1 && theirs, "s", 1)),
      };
    }),
  );
}

export async function run(workbench) {
  besidePeer(workbench, await warmCalls(workbench.baseline));
  million(workbench);
}
