import { marginalRisk, whatIf } from "credit-tail/manage";
import { makeBook } from "../books.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

export const title = "Marginal risk of every row, and one what-if, on one thread";

export async function run() {
  const job = { ...makeBook("rated", OBLIGORS), levels: [0.999] };
  const calls = {
    marginalRisk: () => marginalRisk(job, {}, { threads: 1 }),
    whatIf: () => whatIf(job, { remove: [job.portfolio[0].id] }, { threads: 1 }),
  };
  const rows = [];
  for (const [name, call] of Object.entries(calls)) {
    const start = performance.now();
    const { scenarios } = await call();
    const seconds = figure((performance.now() - start) / 1000);
    rows.push({ [`rated ${count(OBLIGORS)}`]: name, Scenarios: count(scenarios), Seconds: seconds });
  }
  printTable(rows);
}
