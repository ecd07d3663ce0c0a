import { CreditTailError } from "../job/errors.js";
import { show, significant } from "../job/wording.js";
import type { Book, Factors } from "../model/book.js";
import { onNetwork } from "../model/contagion/contagion.js";
import { finish } from "../job/steps.js";
import { pivotedCholesky } from "../model/cholesky.js";
import { settleNames } from "../model/dependence/credit-risk-plus.js";
import { dot } from "../model/dot.js";
import type { LoadingVectors } from "../wasm/boundary.js";
import type { Engine } from "../wasm/engine.js";
import { callExtra } from "../wasm/extras.js";

/** By the place of a factor: its value in each period. */
export type Fixed = Map<number, number[]>;

/** In period `t`, factor `f` is `means[t][f]` plus `rows[f]` times independent standard normals. */
export interface ConditionalFactors {
  means: Float64Array[];
  rows: Float64Array[];
}

/** A variance below this is what rounding left of none. */
const NO_VARIANCE = 1e-10;

/**
 * Fixes the factors one at a time, and regresses the others on each. The covariance over factors and periods is a
 * Kronecker product, so a fixed path moves the other factors in each period only through its value in that period.
 */
export function conditionOn(
  { names, rank, root }: Factors,
  fixed: Fixed,
  periods: number,
): ConditionalFactors {
  const rows = names.map((_, factor) => root.slice(factor * rank, (factor + 1) * rank));
  const means = Array.from({ length: periods }, () => new Float64Array(names.length));
  for (const [factor, path] of fixed) {
    const pivot = rows[factor].slice();
    const variance = dot(pivot, pivot);
    const surprises = path.map((value, period) => value - means[period][factor]);
    if (variance <= NO_VARIANCE) {
      const period = surprises.findIndex((surprise) => Math.abs(surprise) >= 1e-6);
      if (period < 0) continue;
      const message = `${show(names[factor])} is ${path[period]}, but its correlation with the other fixed factors makes it ${significant(means[period][factor], 8)}. Leave it out.`;
      throw new CreditTailError("invalid-option", message);
    }
    rows.forEach((row, other) => {
      const slope = dot(row, pivot) / variance;
      surprises.forEach((surprise, period) => (means[period][other] += slope * surprise));
      pivot.forEach((entry, j) => (row[j] -= slope * entry));
    });
  }
  return { means, rows: rows.map((row) => (dot(row, row) > NO_VARIANCE ? row : row.fill(0))) };
}

function eachTerm(
  { start, factor, weight }: LoadingVectors,
  visit: (loadingVector: number, factor: number, weight: number, term: number) => void,
): void {
  for (let loadingVector = 0; loadingVector + 1 < start.length; loadingVector++)
    for (let term = start[loadingVector]; term < start[loadingVector + 1]; term++)
      visit(loadingVector, factor[term], weight[term], term);
}

/** The same vectors in an orthonormal basis of their span: a root of their inner products, which always have one. */
function inOwnSpan(rows: Float64Array[]): Float64Array[] {
  const products = rows.map((row) => rows.map((other) => dot(row, other)));
  return finish(pivotedCholesky(products, NO_VARIANCE))!.map((row) => Float64Array.from(row));
}

/** Under the Gaussian copula the stressed book is again Gaussian, with other PDs and correlations and fewer factors. */
export function stressedGaussianBook(book: Book, conditional: ConditionalFactors): Book {
  const rows = inOwnSpan(conditional.rows);
  const rank = rows[0].length;
  const count = book.factorLoadings.start.length - 1;
  const means = new Float64Array(count);
  const vectors = Array.from(means, () => new Float64Array(rank));
  eachTerm(book.factorLoadings, (loadingVector, factor, weight) => {
    means[loadingVector] += weight * conditional.means[0][factor];
    rows[factor].forEach((entry, j) => (vectors[loadingVector][j] += weight * entry));
  });
  const variances = Float64Array.from(vectors, (vector) => dot(vector, vector)).map((variance) =>
    variance > NO_VARIANCE ? variance : 0,
  );
  const { pd, rho, loadingVector } = book.names;
  const names = callExtra("conditionalNames", {
    oldPd: pd,
    oldRho: rho,
    loadingVector,
    means,
    variances,
  });

  // What is left of each free factor is scaled to variance 1 and is a factor again. With none, any one will do.
  const free = rows.flatMap((row, factor) => (dot(row, row) > 0 ? [factor] : []));
  const places = new Map(free.map((factor, place) => [factor, place]));
  const deviations = rows.map((row) => Math.sqrt(dot(row, row)));
  const terms = Array.from(means, (): [factor: number, weight: number][] => []);
  eachTerm(book.factorLoadings, (loadingVector, factor, weight) => {
    if (variances[loadingVector] > 0 && places.has(factor))
      terms[loadingVector].push([
        places.get(factor)!,
        (weight * deviations[factor]) / Math.sqrt(variances[loadingVector]),
      ]);
  });
  const start = new Int32Array(count + 1);
  terms.forEach((own, loadingVector) => {
    if (own.length === 0) own.push([0, 1]);
    start[loadingVector + 1] = start[loadingVector] + own.length;
  });
  const root = Float64Array.from(
    free.flatMap((factor) => [...rows[factor].map((entry) => entry / deviations[factor])]),
  );
  return {
    ...book,
    names: { ...book.names, ...names },
    factorLoadings: {
      start,
      factor: Int32Array.from(terms.flat(), ([factor]) => factor),
      weight: Float64Array.from(terms.flat(), ([, weight]) => weight),
    },
    factors:
      rank > 0
        ? { names: free.map((factor) => book.factors.names[factor]), rank, root }
        : { names: book.factors.names.slice(0, 1), rank: 1, root: Float64Array.of(1) },
  };
}

/** Under CreditRisk+ the share of a fixed sector becomes specific, at the sector's value. */
export function stressedSectorBook(book: Book, fixed: Fixed, engine: Engine): Book {
  const { factorLoadings, names } = book;
  const growth = new Float64Array(factorLoadings.start.length - 1).fill(1);
  eachTerm(
    factorLoadings,
    (loadingVector, sector, share) => (growth[loadingVector] += share * ((fixed.get(sector)?.[0] ?? 1) - 1)),
  );
  const weight = new Float64Array(factorLoadings.weight.length);
  eachTerm(factorLoadings, (loadingVector, sector, share, term) => {
    if (!fixed.has(sector) && share > 0) weight[term] = Math.min(share / growth[loadingVector], 1);
  });
  const intensity = names.intensity!.map((mean, name) =>
    // A loan that has defaulted stays so.
    mean === 1 && !names.mostDefaults ? 1 : mean * Math.max(growth[names.loadingVector[name]], 0),
  );
  const stressed = {
    ...book,
    names: { ...names, pd: intensity, intensity },
    factorLoadings: { ...factorLoadings, weight },
  };
  settleNames(stressed, engine);
  return onNetwork(stressed, engine);
}
