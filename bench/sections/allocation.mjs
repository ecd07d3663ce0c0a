import { analyze } from "credit-tail";
import { makeBook } from "../books.mjs";
import { count, figure, printTable } from "../report.mjs";

export const title = "Saddlepoint contributions";

const NAMES = 1000;

export async function run() {
  const portfolio = makeBook("scored", NAMES).portfolio.map(({ ead, pd, lgd, rho }) => ({
    ead,
    pd,
    lgd,
    rho,
  }));
  const runs = [];
  for (const allocation of ["per-name", "hermite", "martin-thompson"]) {
    const job = {
      portfolio,
      method: { type: "saddlepoint", allocation },
      levels: [0.999],
      contributions: true,
    };
    await analyze({ ...job, portfolio: portfolio.slice(0, 200) }, { threads: 1 });
    const start = performance.now();
    const { contributions } = await analyze(job, { threads: 1 });
    runs.push({ allocation, time: performance.now() - start, rows: contributions.rows });
  }

  const [exact] = runs;
  const worst = (rows) =>
    Math.max(...rows.map((row, i) => Math.abs(row.expectedShortfall / exact.rows[i].expectedShortfall - 1)));
  console.log(`The whole analysis of ${count(NAMES)} scored names on one factor, in one warm process.`);
  printTable(
    runs.map(({ allocation, time, rows }) => ({
      Allocation: allocation,
      ms: figure(time),
      "Times quicker": figure(exact.time / time),
      "Largest gap in an ES contribution": `${(100 * worst(rows)).toFixed(2)}%`,
    })),
  );
}
