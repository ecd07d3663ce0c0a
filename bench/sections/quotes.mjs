import { join, resolve } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { pathToFileURL } from "node:url";
import { analyze, createPool, createPortfolio, prepare } from "credit-tail";
import { whatIf } from "credit-tail/manage";
import { priceNewLoan } from "credit-tail/pricing";
import { makeBook, toCsv } from "../books.mjs";
import { median } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

export const title = "Quotes on a prepared book";

const LOANS = 41;
const QUOTES = 10_000;
const REQUESTS = 20;
const LONG_TOLERANCE = 0.0005;
const ONE = { threads: 1 };
const TERMS = { fundingRates: 0.03, targetReturn: 0.1, riskFreeReturn: 0.03 };

async function timed(call) {
  const start = performance.now();
  const result = await call();
  return { milliseconds: performance.now() - start, result };
}

const medianTime = (runs) => median(runs.map(({ milliseconds }) => milliseconds));

/** Each is asked twice, and the second round counts. */
async function warm(items, ask) {
  const runs = [];
  for (const item of [...items, ...items]) runs.push(await timed(() => ask(item)));
  return runs.slice(items.length);
}

export async function run({ baseline }) {
  const books = [];
  for (const kind of ["scored", "global"]) books.push(await timeQuotes(kind));
  console.log(`Milliseconds on ${count(OBLIGORS)} loans: the median over ${LOANS} of them, warm.`);
  console.log(
    "The error is that of the rise in ES at 99.9%, against the loan's Euler contribution in a long run.",
  );
  printTable(books.map(({ row }) => row));
  if (baseline) await compareWith(baseline, books);
  await timeLargeChanges();
  await timeService();
}

async function timeQuotes(kind) {
  const { portfolio: all, model } = makeBook(kind, OBLIGORS + LOANS);
  const [held, fresh] = [all.slice(0, OBLIGORS), all.slice(OBLIGORS)];
  const job = { portfolio: await createPortfolio(held), model };
  const [{ milliseconds, result: book }] = await warm([job], () => prepare(job, ONE));
  const ask = (loans, changesOf) => warm(loans, (loan) => whatIf(book, changesOf(loan), ONE));
  const some = held.slice(0, LOANS);
  const added = await ask(fresh, (loan) => ({ add: [loan] }));
  const times = {
    Prepare: milliseconds,
    Add: medianTime(added),
    Price: medianTime(await warm(fresh, (loan) => priceNewLoan(book, loan, TERMS, ONE))),
    Resize: medianTime(await ask(some, ({ id }) => ({ resize: { [id]: 2 } }))),
    Remove: medianTime(await ask(some, ({ id }) => ({ remove: [id] }))),
    Update: medianTime(await ask(some, ({ id, pd }) => ({ update: [{ id, pd: 2 * pd }] }))),
  };
  const long = await analyze({
    portfolio: all,
    model,
    contributions: true,
    tolerance: LONG_TOLERANCE,
    seed: 2,
  });
  const rises = added.map(({ result }, place) => ({
    ...result.change.risk.at(-1),
    euler: long.contributions.rows[OBLIGORS + place].expectedShortfall,
  }));
  const errors = rises.map(({ expectedShortfall, euler }) => Math.abs(expectedShortfall / euler - 1));
  const inside = rises.filter(
    ({ expectedShortfallInterval: [low, high], euler }) => low <= euler && euler <= high,
  );
  const row = {
    Book: kind,
    ...Object.fromEntries(Object.entries(times).map(([name, time]) => [name, figure(time)])),
    "Median error": `${figure(100 * median(errors))}%`,
    "Largest error": `${figure(100 * Math.max(...errors))}%`,
    "Inside the interval": `${inside.length} of ${LOANS}`,
  };
  return { row, times, held, model, loan: fresh[0] };
}

/** The baseline need not have `prepare` or `update`: there a loan is updated by removing it and adding it again. */
async function compareWith(baseline, books) {
  const load = (name) => import(pathToFileURL(join(resolve(baseline), `dist/node/${name}.js`)));
  const [{ readPortfolio }, other] = [await load("index"), await load("manage")];
  const rows = [];
  for (const { row, times, held, model, loan } of books) {
    const job = { portfolio: await readPortfolio(toCsv(held)), model };
    const [old] = held;
    const changes = {
      Add: { add: [loan] },
      Resize: { resize: { [old.id]: 2 } },
      Remove: { remove: [old.id] },
      Update: { remove: [old.id], add: [{ ...old, pd: 2 * old.pd }] },
    };
    const runs = await warm(Object.values(changes), (change) => other.whatIf(job, change, ONE));
    const ratios = Object.keys(changes).map((name, place) => [
      name,
      count(Math.round(runs[place].milliseconds / times[name])),
    ]);
    rows.push({
      Book: row.Book,
      "Baseline's add, ms": figure(runs[0].milliseconds),
      ...Object.fromEntries(ratios),
    });
  }
  console.log("\nTimes quicker than the baseline's whatIf, warm.");
  printTable(rows);
}

async function timeLargeChanges() {
  const { portfolio: loans, model } = makeBook("scored", 2 * OBLIGORS);
  const job = { portfolio: await createPortfolio(loans), model };
  const book = await prepare(job, ONE);
  const ids = loans.toSorted((a, b) => b.ead * b.lgd - a.ead * a.lgd).map(({ id }) => id);
  const asking = (changes) => () => whatIf(book, changes, ONE);
  const calls = {
    analyze: () => analyze(job, ONE),
    prepare: () => prepare(job, ONE),
    "Remove the largest loan": asking({ remove: [ids[0]] }),
    "Triple it": asking({ resize: { [ids[0]]: 3 } }),
    "Remove the largest 20": asking({ remove: ids.slice(0, 20) }),
    "Remove a sector": asking({ remove: ["F1"], by: "factor" }),
    "Raise every PD by a fifth": asking({ update: loans.map(({ id, pd }) => ({ id, pd: 1.2 * pd })) }),
  };
  const rows = [];
  for (const [name, call] of Object.entries(calls))
    rows.push({ Call: name, Milliseconds: figure(medianTime(await warm([1, 2, 3], call))) });
  console.log(`\nLarge changes to scored, with ${count(loans.length)} loans.`);
  printTable(rows);
}

async function timeService() {
  const { portfolio: loans, model } = makeBook("scored", OBLIGORS);
  const job = { portfolio: await createPortfolio(loans), model };
  const executor = createPool({ threads: 1 });
  const requests = () =>
    Promise.all(Array.from({ length: REQUESTS }, (_, seed) => analyze({ ...job, seed }, { executor })));
  await requests();
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await requests();
  delay.disable();
  await executor.close();
  const [usual, most] = [delay.percentile(99), delay.max].map((nanoseconds) => figure(nanoseconds / 1e6));
  console.log(
    `\n${REQUESTS} analyses at once on a pool delay the event loop by ${usual} ms at the 99th percentile, and at most ${most}.`,
  );

  const book = await prepare(job);
  const megabytes = [];
  for (let quote = 1; quote <= QUOTES; quote++) {
    await whatIf(book, { add: [{ ...loans[quote % OBLIGORS], id: "new", ead: 1e5 }] }, ONE);
    if (quote % (QUOTES / 5) === 0) megabytes.push(Math.round(process.memoryUsage.rss() / 1e6));
  }
  console.log(`Resident megabytes after each fifth of ${count(QUOTES)} quotes: ${megabytes.join(", ")}.`);
}
