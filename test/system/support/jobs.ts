import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../cli/command.js";

/** An entry of the built package. */
export const built = (name: string) => import(pathToFileURL(join(root, `dist/node/${name}.js`)).href);

/** An invented book. */
export const book = (rows: number) =>
  Array.from({ length: rows }, (_, i) => ({
    id: `Loan ${i}`,
    ead: 100 + ((i * 7919) % 1009),
    pd: 0.002 + (i % 37) / 1000,
    lgd: 0.3 + (i % 5) / 10,
    rho: 0.1 + (i % 3) / 20,
    factor: ["Steel", "Shops", "Ships"][i % 3],
  }));

export const factors = { names: ["Steel", "Shops", "Ships"], correlation: 0.4 };

/** The job that every runtime must answer with the same bytes. It takes several rounds, each of several tasks. */
export const job = {
  portfolio: book(300).map((row) => ({ ...row, lgdSd: 0.2 })),
  model: { factors, dependence: { type: "student-t", df: 6 } },
  method: "importance-sampling",
  thresholds: [50_000],
  contributions: true,
  tolerance: 0.005,
};

let inline: Promise<string> | undefined;

/** The job's result on the calling thread of this process. */
export const inlineBytes = () =>
  (inline ??= built("index").then(async ({ analyze }) => JSON.stringify(await analyze(job, { threads: 1 }))));
