import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** Columns of mean 0, whose products are the covariances. */
export const centered = (returns: Matrix) =>
  returns
    .clone()
    .subRowVector(returns.mean("column"))
    .div(Math.sqrt(returns.rows - 1));

export const columnSquares = (matrix: Matrix) => Matrix.mul(matrix, matrix).sum("column");

/** Columns of mean 0, whose products are the correlations. One that is constant becomes 0. */
export function standardized(returns: Matrix): Matrix {
  const columns = centered(returns);
  return columns.divRowVector(columnSquares(columns).map((square) => Math.sqrt(square) || 1));
}

export const crossProduct = (left: Matrix, right: Matrix) => left.transpose().mmul(right);

/** Its eigenvalues rise. */
export const eigenOf = (symmetric: Matrix) =>
  new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });

/** Exactly symmetric, with exactly 1 on the diagonal. */
export function correlationOf(covariance: Matrix): number[][] {
  const variances = covariance.diag();
  return variances.map((first, a) =>
    variances.map((second, b) => {
      const value = covariance.get(Math.max(a, b), Math.min(a, b)) / Math.sqrt(first * second);
      return a === b ? 1 : Math.min(Math.max(value, -1), 1);
    }),
  );
}
