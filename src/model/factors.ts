import { CreditTailError } from "../job/errors.js";
import type { FactorModel } from "../job/job.js";
import { show } from "../job/wording.js";
import type { Factors } from "./book.js";

/** How far rounding may take a matrix from being symmetric, of unit diagonal and positive semidefinite. */
const ROUNDING = 1e-10;

export const COMMON_FACTOR: FactorModel = { names: ["common"], correlation: 1 };

export function buildFactors(model: FactorModel): Factors {
  const names = [...model.names];
  const repeated = names.find((name, factor) => names.indexOf(name) !== factor);
  if (repeated !== undefined) {
    const message = `model.factors.names has ${show(repeated)} twice. Give each factor a name of its own.`;
    throw new CreditTailError("invalid-job", message);
  }
  const matrix = correlationMatrix(model);
  const rows = pivotedCholesky(matrix, 0);
  if (!rows) {
    const lowest = lowestEigenvalue(matrix).toPrecision(3);
    throw invalid(
      `is not positive semidefinite: its lowest eigenvalue is ${lowest}, so no factors can have these ` +
        "correlations. Move them toward 0, or use the nearest valid matrix.",
    );
  }
  const rank = rows[0].length;
  const root = new Float64Array(names.length * rank);
  rows.forEach((row, factor) => root.set(row, factor * rank));
  return { names, rank, root };
}

export function correlationOf({ correlation }: FactorModel, a: number, b: number): number {
  if (a === b) return 1;
  return typeof correlation === "number" ? correlation : correlation[Math.max(a, b)][Math.min(a, b)];
}

function correlationMatrix(model: FactorModel): number[][] {
  const { names, correlation } = model;
  if (typeof correlation !== "number") checkEntries(names, correlation);
  return names.map((_, a) => names.map((_, b) => correlationOf(model, a, b)));
}

function checkEntries(names: readonly string[], matrix: readonly (readonly number[])[]): void {
  const size = names.length;
  if (matrix.length !== size || matrix.some((row) => row.length !== size)) {
    throw invalid(`must have ${size} rows of ${size} numbers, one for each of model.factors.names.`);
  }
  const entry = (a: number, b: number) => `${matrix[a][b]} for ${show(names[a])} with ${show(names[b])}`;
  for (let a = 0; a < size; a++) {
    if (Math.abs(matrix[a][a] - 1) > ROUNDING) throw invalid(`has ${entry(a, a)}. Write 1 on the diagonal.`);
    for (let b = 0; b < a; b++) {
      if (Math.abs(matrix[a][b] - matrix[b][a]) > ROUNDING) {
        throw invalid(`has ${entry(b, a)}, but ${entry(a, b)}. Make it symmetric.`);
      }
      if (Math.abs(matrix[a][b]) > 1 + ROUNDING)
        throw invalid(`has ${entry(a, b)}. Write a number from -1 to 1.`);
    }
  }
}

/**
 * The rows of a root of `matrix + shift I`, as long as its rank, or nothing if it is indefinite. Taking the largest
 * variance left as each pivot reveals the rank, and needs only operations that every engine rounds alike.
 */
function pivotedCholesky(matrix: number[][], shift: number): number[][] | undefined {
  const rest = matrix.map((row, a) =>
    Float64Array.from(row, (entry, b) => (a === b ? entry + shift : entry)),
  );
  const root = matrix.map((): number[] => []);
  let open = matrix.map((_, factor) => factor);
  while (open.length > 0) {
    const pivot = open.reduce((best, a) => (rest[a][a] > rest[best][best] ? a : best));
    if (rest[pivot][pivot] <= ROUNDING) break;
    const deviation = Math.sqrt(rest[pivot][pivot]);
    const column = new Float64Array(matrix.length);
    for (const a of open) column[a] = a === pivot ? deviation : rest[a][pivot] / deviation;
    root.forEach((row, a) => row.push(column[a]));
    open = open.filter((a) => a !== pivot);
    for (const a of open) for (const b of open) rest[a][b] -= column[a] * column[b];
  }
  const explained = open.every((a) => open.every((b) => Math.abs(rest[a][b]) <= 2 * ROUNDING));
  return explained ? root : undefined;
}

/** Of an indefinite matrix, to four digits: minus the least shift of the diagonal that gives it a root. */
function lowestEigenvalue(matrix: number[][]): number {
  let [low, high] = [ROUNDING / matrix.length, matrix.length];
  while (high > 1.0001 * low) {
    const shift = Math.sqrt(low * high);
    if (pivotedCholesky(matrix, shift)) high = shift;
    else low = shift;
  }
  return -high;
}

function invalid(problem: string): CreditTailError {
  return new CreditTailError("invalid-correlation", `model.factors.correlation ${problem}`);
}
