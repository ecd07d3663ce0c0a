// What `prepare` works out once, so that a change to the book needs no new run. It follows the book's own analysis: if
// that is read from sector tables, the tables are stored, and otherwise the worst scenarios of importance sampling.
import type { CheckedJob } from "../job/check.js";
import { contentsOf } from "../job/portfolio.js";
import type { Analysis } from "../measures/analysis.js";
import type { RiskEstimate } from "../measures/estimate.js";
import { sum } from "../model/sum.js";
import { chooseMethod } from "./choose.js";
import { storeTables, type StoredTables } from "./laplace-inversion/stored-tables.js";
import type { Problem } from "./method.js";
import { storeTail, type StoredTail } from "./simulation/stored-tail.js";
import { solve } from "./solve.js";

type Figures = Pick<Analysis, "method" | "exposure" | "expectedLoss" | "expectedLossInterval" | "warnings">;

export type StoredBook = Figures & { scenarios: number; risk: RiskEstimate[] } & (
    { tables: StoredTables; tail?: undefined } | { tail: StoredTail; tables?: undefined }
  );

/** A book with fewer obligors is too lumpy. */
const FEWEST_OBLIGORS = 200;

/** The job that is stored: this one with nothing to find but VaR and ES. Nothing for a small book, or another method. */
export function storedJob(job: CheckedJob): CheckedJob | undefined {
  const { count } = contentsOf(job.portfolio).numbers;
  if (!["auto", "importance-sampling"].includes(job.method.type)) return undefined;
  if ((count ? sum(count) : job.portfolio.size) < FEWEST_OBLIGORS) return undefined;
  return { ...job, thresholds: [], contributions: undefined, downturnLgd: false, warnings: [] };
}

/** `problem` is of a `storedJob`. A caller that has no use for scenarios can spare their run. */
export async function storeBook(
  problem: Problem,
  { wantsTail = true } = {},
): Promise<StoredBook | undefined> {
  const method = chooseMethod(problem);
  // Under protection the tables are those of another book, the net one.
  const inverted = method === "laplace-inversion" && !problem.book.covers && (await storeTables(problem));
  if (inverted) {
    const { exposure, expectedLoss } = problem.totals;
    return { method, scenarios: 0, exposure, expectedLoss, warnings: problem.warnings, ...inverted };
  }
  const tail = wantsTail && (await storeTail(problem));
  if (!tail) return undefined;
  const { exposure, expectedLoss, expectedLossInterval, risk, warnings } = await solve(
    "importance-sampling",
    problem,
  );
  return {
    method: "importance-sampling",
    scenarios: tail.scenarios,
    exposure,
    expectedLoss,
    expectedLossInterval,
    risk,
    warnings,
    tail,
  };
}
