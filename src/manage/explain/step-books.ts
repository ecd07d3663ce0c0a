// The books on the way from one date to the other, each after one more kind of change.
import { CreditTailError } from "../../job/errors.js";
import type { Cells } from "../../job/table.js";
import type { Warning } from "../../job/warning.js";
import type { Problem } from "../../methods/method.js";
import { poseProblem } from "../../methods/problem.js";
import { isSame } from "../common-scenarios/is-same.js";
import type { KeyedBook } from "../common-scenarios/units.js";
import type { ExplainedStep } from "../explanation.js";
import { withRows } from "./kept-rows.js";
import { LaterCells } from "./later-cells.js";
import type { Matching } from "./matching.js";

export interface StepBooks {
  /** The earlier book first, and the later one last. A step that changes nothing adds none. */
  books: KeyedBook[];
  /** Each leads from the book at `from` to that at `to`. */
  steps: (Pick<ExplainedStep, "id" | "rows"> & { from: number; to: number })[];
  warnings: Warning[];
}

/** The columns of a step, and those that it takes along if the book would be invalid without them. */
const CELL_STEPS = [
  { id: "exposure", columns: ["ead", "undrawn", "count"], companions: ["ccf", "eadSd"] },
  { id: "pd", columns: ["pd", "rating"], companions: [] },
  { id: "lgd", columns: ["lgd"], companions: ["lgdSd"] },
] as const;

export async function stepBooks(before: Problem, after: Problem, matching: Matching): Promise<StepBooks> {
  const { earlier, later } = matching;
  const { runner } = after;
  const [sizeBefore, sizeAfter] = [before.job.portfolio.size, after.job.portfolio.size];
  const result: StepBooks = {
    books: [{ problem: before, rowKeys: Int32Array.from(before.book.rows.name.keys()) }],
    steps: [],
    warnings: [],
  };
  const take = (id: ExplainedStep["id"], rows: number, problem?: Problem, rowKeys = earlier) => {
    const from = result.books.length - 1;
    if (problem && !isSameBook(problem, result.books[from].problem)) result.books.push({ problem, rowKeys });
    result.steps.push({ id, rows, from, to: result.books.length - 1 });
  };

  const exits = sizeBefore - earlier.length;
  take("exits", exits, exits > 0 ? await poseProblem(withRows(before, earlier), runner) : undefined);

  const cells = new LaterCells(before, after, matching);
  let taken: Record<string, Cells> = {};
  for (const { id, columns, companions } of CELL_STEPS) {
    const attempt = async (changes: Record<string, Cells>) => {
      const problem = await poseProblem(withRows(before, earlier, { ...taken, ...changes }), runner);
      taken = { ...taken, ...changes };
      return problem;
    };
    const own = cells.of(columns);
    const rows = cells.changedRows(own);
    if (rows === 0) {
      take(id, 0);
      continue;
    }
    let problem = await attempt(own).catch(asRefusal);
    if (problem instanceof CreditTailError) {
      const refusal = problem;
      const others = cells.of(companions);
      if (Object.keys(others).length > 0) problem = await attempt({ ...own, ...others }).catch(asRefusal);
      result.warnings.push(
        stepMoved(id, refusal, problem instanceof CreditTailError ? [] : Object.keys(others)),
      );
    }
    if (problem instanceof CreditTailError) take(id, 0);
    else take(id, rows, problem);
  }

  const moved = result.steps.filter(({ rows }) => rows > 0).map(({ id }) => id);
  const applied = [
    ...Object.keys(taken),
    ...CELL_STEPS.flatMap(({ id, columns }) => (moved.includes(id) ? columns : [])),
  ];
  const rows = cells.changedRows(cells.of(cells.others(applied)));
  take("model", rows, await poseProblem(withRows(after, later), runner));

  const keys = Int32Array.from({ length: sizeAfter }, (_, row) => sizeBefore + row);
  later.forEach((row, loan) => (keys[row] = earlier[loan]));
  const arrivals = sizeAfter - later.length;
  take("new", arrivals, arrivals > 0 ? after : undefined, keys);
  return result;
}

/** Whether two problems have the same losses, in the same segments. */
function isSameBook(one: Problem, other: Problem): boolean {
  const essence = ({ model, book, contributions }: Problem) => [
    model,
    book.rows.exposure,
    contributions?.groups.ids,
    contributions?.groups.group,
  ];
  return isSame(essence(one), essence(other));
}

/** Only a book that its model refuses is worth another attempt. */
function asRefusal(error: unknown): CreditTailError {
  if (error instanceof CreditTailError && error.code !== "limit-exceeded") return error;
  throw error;
}

function stepMoved(id: string, refusal: CreditTailError, companions: string[]): Warning {
  const outcome =
    companions.length > 0
      ? `that step also takes the later ${companions.join(" and ")}`
      : "they count in the step model";
  const reason = refusal.places[0]?.message ?? refusal.message;
  const message = `The changes of the step ${id} do not suit the rest of the earlier job, so ${outcome}. ${reason}`;
  return { code: "step-merged", message };
}
