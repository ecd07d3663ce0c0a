import { Matrix } from "ml-matrix";
import { checkArguments } from "../../job/arguments.js";
import { badArgument } from "../../job/refusals.js";
import { listOf, numberWhere } from "../../job/schema-parts.js";
import { correlationOf, eigenOf } from "./matrices.js";

export interface NearestCorrelation {
  formatVersion: 1;
  matrix: number[][];
  /** The root of the sum of the squared changes. */
  distance: number;
  largestChange: number;
  /** Of the matrix that was given. */
  lowestEigenvalue: number;
}

const CALLER = "nearestCorrelation";
const MOST_ROWS = 1000;
/** Estimates from unlike periods may stray past 1, but percentages go much further. */
const entry = numberWhere((value) => Math.abs(value) <= 2, "a correlation, such as 0.3 for 30%");
const schema = listOf(listOf(entry, 1, MOST_ROWS), 1, MOST_ROWS);

const SETTLED = 1e-11;
/** A singular matrix's zero eigenvalues come out this far either side of 0. A job allows more. */
const ROUNDING = 1e-13;
/** Long steps usually settle in a few dozen. After this many only the plain step, which always converges, is taken. */
const LONG_STEPS = 300;
const MOST_STEPS = 3000;

/**
 * The correlation matrix with the least sum of squared differences from a square `matrix`. The result is as a rule
 * singular. It takes up to 1,000 rows, in a time that grows as their cube.
 */
export function nearestCorrelation(matrix: readonly (readonly number[])[]): NearestCorrelation {
  const rows = checkArguments(CALLER, schema, matrix, "matrix");
  const ragged = rows.findIndex((row) => row.length !== rows.length);
  if (ragged >= 0) {
    const reason = `matrix[${ragged}] has ${rows[ragged].length} entries, but there are ${rows.length} rows. Give a square matrix.`;
    throw badArgument(CALLER, reason);
  }
  const given = new Matrix(rows);
  const symmetric = Matrix.add(given, given.transpose()).div(2);
  const nearest = nearestTo(symmetric);
  const change = Matrix.sub(given, nearest);
  return {
    formatVersion: 1,
    matrix: nearest,
    distance: change.norm("frobenius"),
    largestChange: change.abs().max(),
    lowestEigenvalue: Math.min(...eigenOf(symmetric).realEigenvalues),
  };
}

/**
 * The answer is the semidefinite part of the matrix with some other diagonal, and the excess of that part's diagonal over
 * 1 is the gradient of a convex function of it. Steps of length 1 down that gradient are Higham's alternating
 * projections; these have Barzilai and Borwein's length.
 */
export function nearestTo(symmetric: Matrix): number[][] {
  const trial = symmetric.clone();
  for (let i = 0; i < trial.rows; i++) trial.set(i, i, 1);
  let part = semidefinitePart(trial);
  let excess = Matrix.rowVector(part.diag()).sub(1);
  for (let steps = 0, length = 1; steps < MOST_STEPS && Matrix.abs(excess).max() > SETTLED; steps++) {
    for (let i = 0; i < trial.rows; i++) trial.set(i, i, trial.get(i, i) - length * excess.get(0, i));
    part = semidefinitePart(trial);
    const next = Matrix.rowVector(part.diag()).sub(1);
    const fall = excess.dot(Matrix.sub(excess, next));
    length =
      steps < LONG_STEPS && fall > 0 ? Math.min((length * excess.dot(excess)) / fall, 2 * trial.rows) : 1;
    excess = next;
  }
  return correlationOf(part);
}

function semidefinitePart(symmetric: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = eigenOf(symmetric);
  if (Math.min(...realEigenvalues) > -ROUNDING) return symmetric.clone();
  const root = eigenvectorMatrix.mulRowVector(realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0))));
  return root.mmul(root.transpose());
}
