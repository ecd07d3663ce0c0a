import { analyze } from "credit-tail";
import { makeBook } from "../books.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS } from "../workbench.mjs";

const LONG_TOLERANCE = 0.0005;

export const title = "Error of contributions";

export async function run() {
  const job = { ...makeBook("scored", OBLIGORS), contributions: true };
  const sharesOf = async (more) =>
    (await analyze({ ...job, ...more })).contributions.rows.map((row) => row.expectedShortfall);
  const truths = await sharesOf({ tolerance: LONG_TOLERANCE, seed: 2 });
  const errors = (await sharesOf({})).map((share, row) => Math.abs(share / truths[row] - 1));
  const rising = [...truths.keys()].sort((a, b) => truths[a] - truths[b]);
  console.log(
    `ES contributions of scored ${count(OBLIGORS)} at the default tolerance, against a run at ${LONG_TOLERANCE}.`,
  );
  printTable(
    Object.entries({ All: rising, "The smallest tenth": rising.slice(0, OBLIGORS / 10) }).map(
      ([name, rows]) => {
        const sorted = rows.map((row) => errors[row]).sort((a, b) => a - b);
        const percentAt = (share) => `${figure(100 * sorted[Math.floor(share * sorted.length)])}%`;
        return { Loans: name, "Median error": percentAt(0.5), "95th percentile": percentAt(0.95) };
      },
    ),
  );
}
