import type { CheckedJob } from "../job/check.js";
import { contentsOf, type Portfolio } from "../job/portfolio.js";
import { withProblem } from "../manage/common.js";
import { finish } from "../job/steps.js";
import { outstandingShares } from "../model/exposure/repayments.js";
import { matrixPowers } from "../model/migration/matrix.js";
import { readRatings } from "../model/migration/ratings.js";
import { readTerm } from "../model/migration/terms.js";
import type { RunOptions } from "../run/options.js";

/** A row as the job's model sees it over one year. */
interface Borrower {
  exposure: number;
  /** The mean given default. */
  lgd: number;
  /** Whether contagion may add to its PD. */
  canBeCaught: boolean;
  /** In proportion to what is owed at the start of each year. */
  notionals: readonly number[];
  /** Each year's PD given survival. `expectedLoss` is the row's from one year's defaults in the book. */
  yearlyPds(years: number, expectedLoss: number): number[];
}

/** The last row of the job's book, which is `loan`. `given` notionals take the place of its own. */
export function lastBorrower(
  job: CheckedJob,
  loan: Portfolio,
  given: readonly number[] | undefined,
  options: RunOptions,
): Promise<Borrower> {
  const oneYear = { ...job, model: { ...job.model, horizon: undefined } };
  return withProblem(oneYear, options, async ({ book, runner }) => {
    const { rows, names, contagion, repayments, discountFactor } = book;
    const contents = contentsOf(job.portfolio);
    const row = contents.size - 1;
    const pd = Math.min(names.pd[rows.name[row]], 1);
    const exposure = rows.exposure[row] * names.count[rows.name[row]];
    const lgd = rows.lgd[row];
    const { matrix, ofRow, pds } = readRatings(contents, job.model, []) ?? {};
    const rating = ofRow?.[row] ?? -1;
    const followsMatrix = matrix && rating >= 0 && Math.abs(pds![rating] - pd) <= 1e-12;

    function yearlyPds(years: number, expectedLoss: number): number[] {
      // A row's own PD holds only while its country is intact, and only the expected loss tells the rest.
      const firstPd =
        contagion && lgd > 0 ? Math.min(expectedLoss / (exposure * discountFactor * lgd), 1) : pd;
      if (!followsMatrix) return new Array<number>(years).fill(firstPd);
      const survival = finish(matrixPowers(matrix, years, [])).map(
        (power) => 1 - power[rating][matrix.length - 1],
      );
      const yearSurvival = (year: number) => (survival[year] > 0 ? survival[year + 1] / survival[year] : 0);
      const contagionSurvival = firstPd > pd ? (1 - firstPd) / (1 - pd) : 1;
      return Array.from({ length: years }, (_, year) => 1 - contagionSurvival * yearSurvival(year));
    }
    function notionals(): number[] {
      const [maturity] = readTerm(contentsOf(loan), "maturity", () => 1, []);
      return Array.from({ length: Math.max(Math.ceil(maturity), 1) }, (_, year) =>
        repayments && year > 0 ? outstandingShares(repayments, () => year, runner.engine)[row] : 1,
      );
    }
    return { exposure, lgd, canBeCaught: Boolean(contagion), yearlyPds, notionals: given ?? notionals() };
  });
}
