import type { CreditTailError } from "../job/errors.js";
import { jobError, keysOf } from "../job/faults.js";
import type { Steps } from "../job/steps.js";
import { show } from "../job/wording.js";
import { pivotedCholesky } from "./cholesky.js";
import { Bracket } from "./root.js";

/** How far rounding may take a matrix from being symmetric, of unit diagonal and positive semidefinite. */
const ROUNDING = 1e-10;
/** Up to this size, the lowest eigenvalue is found so nearly that the rank falls with it. */
const LARGEST_PRECISE = 100;

type Matrix = readonly (readonly number[])[];

/** A correlation matrix that a job, or `CALLER: `, gave at `path`, with a row for each of `names`, which messages call `kind`. */
export class CorrelationMatrix {
  readonly #matrix: number[][];
  readonly #path: string;

  constructor(matrix: Matrix, names: readonly string[], path: string, kind: string) {
    this.#path = path;
    const size = names.length;
    if (matrix.length !== size || matrix.some((row) => row.length !== size)) {
      throw this.#invalid(`must have ${size} rows of ${size} numbers, one for each of the ${kind}.`);
    }
    const entry = (a: number, b: number) => `${matrix[a][b]} for ${show(names[a])} with ${show(names[b])}`;
    for (let a = 0; a < size; a++) {
      if (Math.abs(matrix[a][a] - 1) > ROUNDING)
        throw this.#invalid(`has ${entry(a, a)}. Write 1 on the diagonal.`, a, a);
      for (let b = 0; b < a; b++) {
        if (Math.abs(matrix[a][b] - matrix[b][a]) > ROUNDING) {
          throw this.#invalid(`has ${entry(b, a)}, but ${entry(a, b)}. Make it symmetric.`, a, b);
        }
        if (Math.abs(matrix[a][b]) > 1 + ROUNDING)
          throw this.#invalid(`has ${entry(a, b)}. Write a number from -1 to 1.`, a, b);
      }
    }
    this.#matrix = names.map((_, a) =>
      names.map((_, b) => (a === b ? 1 : matrix[Math.max(a, b)][Math.min(a, b)])),
    );
  }

  /** The rows of a root, as long as the rank. */
  *root(): Steps<number[][]> {
    const rows = yield* this.#shiftedRoot(0);
    if (rows) return rows;
    const lowest = (yield* this.#lowestEigenvalue()).toPrecision(3);
    throw this.#invalid(
      `is not positive semidefinite: its lowest eigenvalue is ${lowest}, so nothing can have these ` +
        "correlations. Move them toward 0, or get the nearest valid matrix from nearestCorrelation in " +
        "credit-tail/calibrate, or from `credit-tail calibrate nearest-correlation`.",
    );
  }

  /** A root of what is left when as much as possible, `ownVariance`, is taken off the diagonal. */
  *leastRoot(): Steps<{ rows: number[][]; ownVariance: number }> {
    let rows = yield* this.root();
    if (yield* this.#shiftedRoot(-1)) return { rows: rows.map(() => []), ownVariance: 1 };
    const variance = new Bracket(0, 1);
    while (variance.width > (rows.length <= LARGEST_PRECISE ? ROUNDING / 1000 : 0.02)) {
      const found = yield* this.#shiftedRoot(-variance.next);
      rows = found ?? rows;
      variance.narrow(found ? -Infinity : Infinity);
    }
    const low = variance.low.x;
    return { rows, ownVariance: low > 100 * ROUNDING ? low : 0 };
  }

  /** Of an indefinite matrix, to four digits: minus the least shift of the diagonal that gives it a root. */
  *#lowestEigenvalue(): Steps<number> {
    const size = this.#matrix.length;
    const shift = new Bracket(ROUNDING / size, size);
    while (shift.width > 1e-4 * shift.low.x)
      shift.narrow((yield* this.#shiftedRoot(shift.next)) ? Infinity : -Infinity);
    return -shift.high.x;
  }

  #shiftedRoot(shift: number): Steps<number[][] | undefined> {
    return pivotedCholesky(this.#matrix, ROUNDING, shift);
  }

  #invalid(problem: string, ...entry: number[]): CreditTailError {
    return jobError(
      "invalid-correlation",
      [...keysOf(this.#path.split(": ").at(-1)!), ...entry],
      `${this.#path} ${problem}`,
    );
  }
}
