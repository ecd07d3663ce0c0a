// Under `model.assetCorrelation` each obligor has a factor of its own, from a root of the whole matrix. A part of the book
// must have the same factors, and should not have to find that root again.
import type { CheckedJob } from "../job/check.js";
import { contentsOf, type Portfolio } from "../job/portfolio.js";
import { withColumns } from "../job/with-columns.js";
import { factorsOfObligors } from "../model/asset-correlation.js";
import type { Systematic } from "../model/loadings.js";
import type { Runner } from "../run/runner.js";
import { labelOf } from "./book-index.js";
import { pickRows } from "./edit.js";

interface Matrix extends Systematic {
  places: Map<string, number>;
}

/** By a checked job's model, which is its own. */
const known = new WeakMap<object, Matrix>();

async function matrixOf({ portfolio, model }: CheckedJob, runner: Runner): Promise<Matrix> {
  if (!known.has(model)) {
    const found = await runner.follow(factorsOfObligors(contentsOf(portfolio), model.assetCorrelation!));
    known.set(model, { ...found, places: new Map(found.factors.names.map((name, place) => [name, place])) });
  }
  return known.get(model)!;
}

const keyOf = (portfolio: Portfolio, row: number): string =>
  labelOf(portfolio, "obligor", row) || labelOf(portfolio, "id", row);

/** Whether each added row is one obligor of the matrix, which no row of the book is but for these `rows`. */
export async function fitsMatrix(
  job: CheckedJob,
  rows: number[],
  added: Portfolio | undefined,
  runner: Runner,
) {
  const { places, loadingVector } = await matrixOf(job, runner);
  if (!added) return true;
  // The whole book warns that it does not read these.
  if (["rho", "factor"].some((name) => added.columns.includes(name) && !job.portfolio.columns.includes(name)))
    return false;
  if (contentsOf(added).numbers.count?.some((count) => count > 1)) return false;
  const obligors = new Map<number, string>();
  return Array.from({ length: added.size }).every((_, row) => {
    const place = places.get(keyOf(added, row));
    if (place === undefined) return false;
    const obligor = labelOf(added, "obligor", row);
    if (obligors.has(place)) return obligor !== "" && obligors.get(place) === obligor;
    obligors.set(place, obligor);
    const holder = loadingVector.indexOf(place);
    return holder < 0 || (rows.includes(holder) && labelOf(job.portfolio, "obligor", holder) === obligor);
  });
}

/** A `part` of the job's book with its obligors' own factors by name. The stored states give their correlations. */
export async function onOwnFactors(job: CheckedJob, part: CheckedJob, runner: Runner): Promise<CheckedJob> {
  const { rho, factors } = await matrixOf(job, runner);
  const rows = Array.from({ length: part.portfolio.size }, (_, row) => row);
  // The first row has no exposure, so any factor will do.
  const factor = rows.map((row) => (row > 0 ? keyOf(part.portfolio, row) : factors.names[0]));
  const portfolio = withColumns(pickRows(part.portfolio, rows, { factor }), {
    rho: new Float64Array(rows.length).fill(rho[0]),
  });
  const own = { names: [...new Set(factor)], correlation: 0, weights: "relative" as const };
  return { ...part, portfolio, model: { ...part.model, assetCorrelation: undefined, factors: own } };
}
