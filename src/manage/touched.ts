// The obligors that a change touches, as two small books of their own: before it and after it. If they are independent of
// all others given the state, those two books and the stored one say all about the change.
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import { groupingColumn } from "../job/portfolio.js";
import type { Warning } from "../job/warning.js";
import { fold } from "../job/wording.js";
import type { Problem } from "../methods/method.js";
import { poseProblem } from "../methods/problem.js";
import type { Need } from "../model/book.js";
import { exposuresOf, withExposures } from "../model/exposure/amounts.js";
import { groupTotals } from "../model/totals.js";
import type { Runner } from "../run/runner.js";
import type { Edit } from "./book-edit.js";
import { indexOf, labelOf, obligorRows, rowsOfObligor, rowsSpeltLike } from "./book-index.js";
import type { TailRisk } from "./differences.js";
import { joined, pickRows } from "./edit.js";
import { areTied } from "./ties.js";
import { fitsMatrix, onOwnFactors } from "./obligor-matrix.js";

export interface Part extends Problem {
  /** By name: the most by which one default, or one obligor's migration, can move the loss. */
  swings: Float64Array;
}

export interface Touched {
  /** The rows of the whole book that are in `before`. Without any, there is no such part. */
  rows: number[];
  before?: Part;
  after: Part;
  warnings: Warning[];
}

/** What a change does at each level. Without `after`, that is the stored book's risk plus the change. */
export interface Effect {
  changes: Required<TailRisk>[];
  after?: Required<TailRisk>[];
}

/** What a model may need, and still give each obligor a short list of outcomes in each state. */
const CARRIED: Need[] = ["dependence", "intensities", "outcomes"];
/** The first row of each part. It is one of the whole book's, without exposure, and brings its columns and currency. */
const ANCHOR = "(the book)";

/** By a checked job's model, which is its own: the warnings of the part that has only the first row. */
const anchorWarnings = new WeakMap<object, Warning[]>();

/** Nothing if the model ties one of them to another obligor, or a new row's labels call for a warning. */
export function touchedRows(job: CheckedJob, { scales, added }: Edit): number[] | undefined {
  const book = job.portfolio;
  const touched = new Set([...scales.keys()].flatMap((row) => obligorRows(book, row)));
  for (let row = 0; added && row < added.size; row++) {
    const obligor = labelOf(added, "obligor", row);
    const [twin] = indexOf(book, "id").rowsOf.get(labelOf(added, "id", row)) ?? [];
    const others = rowsOfObligor(book, obligor);
    if (twin !== undefined && scales.get(twin) !== 0) return undefined;
    if (rowsSpeltLike(book, "obligor", obligor).length > others.length) return undefined;
    for (const other of others) touched.add(other);
  }
  return areTied(job, touched, added) ? undefined : [...touched];
}

/** The job of these rows alone, after `edit` if there is one. Links and protection are left out, since none names them. */
export function partJob(job: CheckedJob, rows: number[], edit?: Edit): CheckedJob {
  const { portfolio: book } = job;
  const { contagion, groups } = job.model;
  const model = { ...job.model, protection: undefined, contagion: contagion && { ...contagion, links: [] } };
  const kept = rows.filter((row) => edit?.scales.get(row) !== 0);
  const blankInAnchor = [
    "obligor",
    ...(groups ? [groupingColumn(book, groups.by)] : []),
    ...(contagion ? book.columns.filter((name) => fold(name) === "country") : []),
  ].map((column) => [column, ["", ...kept.map((row) => labelOf(book, column, row))]]);
  const { ids } = indexOf(book, "id");
  const labels = { ...Object.fromEntries(blankInAnchor), id: [ANCHOR, ...kept.map((row) => ids[row])] };
  const holding = { portfolio: pickRows(book, [0, ...kept], labels), model };
  const exposures = exposuresOf(holding).map((amount, place) =>
    place > 0 ? amount * (edit?.scales.get(kept[place - 1]) ?? 1) : 0,
  );
  const portfolio = withExposures(holding, exposures);
  return { ...job, model, portfolio: edit?.added ? joined(portfolio, edit.added) : portfolio };
}

export async function posePart(job: CheckedJob, rows: number[], edit: Edit | undefined, runner: Runner) {
  const part = partJob(job, rows, edit);
  const problem = await poseProblem(
    job.model.assetCorrelation ? await onOwnFactors(job, part, runner) : part,
    runner,
  );
  const { book } = problem;
  const { pd, count, mostDefaults = count } = book.names;
  const ids = new Array<string>(pd.length);
  const { largestLoss, leastLoss } = groupTotals(book, { by: "obligor", ids, group: book.rows.name });
  const swings = largestLoss.map((most, name) => (most - leastLoss[name]) / (mostDefaults[name] || 1));
  return { ...problem, swings };
}

/** Nothing if they are not independent given the state. It throws if they are faulty. */
export async function touchedBy(job: CheckedJob, edit: Edit, runner: Runner): Promise<Touched | undefined> {
  const rows = touchedRows(job, edit);
  if (!rows || (job.model.assetCorrelation && !(await fitsMatrix(job, rows, edit.added, runner))))
    return undefined;
  const before = rows.length > 0 ? await posePart(job, rows, undefined, runner) : undefined;
  const after = await posePart(job, rows, edit, runner);
  const needs = [...(before?.book.needs ?? []), ...after.book.needs];
  if (!needs.every((need) => CARRIED.includes(need))) return undefined;
  if (!before && !anchorWarnings.has(job.model))
    anchorWarnings.set(job.model, (await posePart(job, [], undefined, runner)).warnings);
  const known = before?.warnings ?? anchorWarnings.get(job.model)!;
  const warnings = after.warnings
    .filter(({ code, message }) => code !== "unused-country" && known.every((old) => old.message !== message))
    .map(({ code, message }) => ({
      code,
      message: `Among the changed loans alone: ${withoutAnchor(message)}`,
    }));
  return { rows, before, after, warnings };
}

/** What the change does to one of the exact totals. */
export const changeIn = ({ before, after }: Touched, total: keyof Problem["totals"]): number =>
  after.totals[total] - (before?.totals[total] ?? 0);

/** The vectors of factor loadings of the names that can move the loss. */
export const movingVectors = ({ book, swings }: Part): Set<number> =>
  new Set(book.names.loadingVector.filter((_, name) => swings[name] !== 0));

export const largestSwing = (part?: Part): number =>
  part?.swings.reduce((most, swing) => Math.max(most, swing), 0) ?? 0;

/** For a `catch`. A fault in a part of the book is best told by a run of the whole, which may not even have it. */
export function unlessFaulty(error: unknown): undefined {
  if (!(error instanceof CreditTailError) || error.code === "limit-exceeded") throw error;
}

/** A count of a part's rows includes its first, which is no loan. */
const withoutAnchor = (message: string): string =>
  message.replace(/(?<= of )\d+(?= rows)/, (count) => String(Number(count) - 1));
