// node bench/page-tasks.mjs  prints how long `analyze` holds a page's thread. It needs a build, and Chromium.
import { build } from "esbuild";
import { fileURLToPath } from "node:url";
import { launchChromium } from "../scripts/chromium.mjs";
import { makeBook, toCsv } from "./books.mjs";
import { count, printTable } from "./report.mjs";

const RANDOM_LGD = { lgd: { type: "conditional-mean", slope: 0.3, dispersion: 4 } };
const CASES = [
  ["rated", 20_000],
  ["rated", 50_000],
  ["global", 50_000],
  ["rated", 20_000, RANDOM_LGD],
];
/** What browsers call a long task. */
const LONG_MILLISECONDS = 50;

const entryPoints = [fileURLToPath(new URL("../dist/web/index.js", import.meta.url))];
const library = (await build({ entryPoints, bundle: true, format: "esm", write: false })).outputFiles[0].text;
const browser = await launchChromium();

/** The CPU time of each task of the page's thread, which other programs on the machine hardly change. */
async function taskTimes(page, work, argument) {
  await browser.startTracing(page, { categories: ["toplevel"] });
  await page.evaluate(work, argument);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const threads = traceEvents.filter(({ args }) => args?.name === "CrRendererMain");
  return traceEvents
    .filter(({ name, tdur }) => name === "ThreadControllerImpl::RunTask" && tdur)
    .filter(({ pid, tid }) => threads.some((thread) => thread.pid === pid && thread.tid === tid))
    .map(({ tdur }) => tdur / 1000);
}

const rows = [];
for (const [kind, size, more] of CASES) {
  const { portfolio, model } = makeBook(kind, size);
  const page = await browser.newPage();
  await page.evaluate(
    async ([source, csv]) => {
      globalThis.library = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
      globalThis.csv = csv;
    },
    [library, toCsv(portfolio)],
  );
  const reading = await taskTimes(page, async () => {
    globalThis.portfolio = await globalThis.library.readPortfolio(globalThis.csv);
  });
  const job = { model: { ...model, ...more }, contributions: true, tolerance: 0.03 };
  const tasks = await taskTimes(
    page,
    async (job) => void (await globalThis.library.analyze({ ...job, portfolio: globalThis.portfolio })),
    job,
  );
  const [longest, next] = tasks.sort((a, b) => b - a);
  rows.push({
    Book: `${kind} ${count(size)}${more ? ", random LGD" : ""}`,
    "readPortfolio ms": Math.max(...reading).toFixed(0),
    "analyze ms": longest.toFixed(0),
    "Next longest ms": next.toFixed(0),
    "Long tasks": String(tasks.filter((time) => time > LONG_MILLISECONDS).length),
  });
  await page.close();
}
await browser.close();
printTable(rows);
