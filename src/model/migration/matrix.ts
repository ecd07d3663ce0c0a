import { COSTS } from "../../costs.js";
import { jobError, throwPathFaults } from "../../job/faults.js";
import type { MigrationModel } from "../../job/migration-options.js";
import type { Steps } from "../../job/steps.js";
import { isDefaultName, isExitName } from "../../job/rating-names.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, significant } from "../../job/wording.js";
import { sum } from "../sum.js";

/** Square, with rows that sum to 1. The last rating is default, which nobody leaves. */
export type Matrix = number[][];

/** A row may miss 1 by half a last digit for each entry, within these bounds, and count as rounded. */
const ROUNDING = { least: 0.001, most: 0.03 };
const MOST_REPAIRED = 0.5;
const EXACT = 1e-9;
const ROOT_TERMS = 2000;

const short = (value: number) => significant(value, 6);
const PATH = ["model", "migration", "matrix"];
const invalid = (problem: string, ...row: number[]) =>
  jobError("invalid-matrix", [...PATH, ...row], `The job's model.migration.matrix ${problem}`);

export function repairedMatrix(migration: MigrationModel, warnings: Warning[]): Matrix {
  const { ratings, repair, notRated } = migration;
  const last = ratings.length - 1;
  checkLastIsDefault(migration);
  checkShape(migration);
  const isPercent = migration.matrix.every((row) => sum(row) > 10);
  if (isPercent)
    warnings.push({ code: "matrix-in-percent", message: "model.migration.matrix is read as percentages." });
  const rows = migration.matrix.map((row) => row.map((entry) => (isPercent ? entry / 100 : entry)));
  if (rows[last]?.some((entry, to) => entry > 0 !== (to === last))) {
    throw invalid(
      `has a row for ${show(ratings[last])} that does not stay there. The last rating is default, which is final: remove that row.`,
      last,
    );
  }
  rows.length = last;

  const gaps = rows.map((row) => 1 - sum(row));
  warnings.push(...checkSums(migration, gaps, repair ? MOST_REPAIRED : roundingOf(rows), isPercent));
  rows.forEach((row, from) => {
    spread(row, from, gaps[from], Math.abs(gaps[from]) > EXACT ? (repair ?? "diagonal") : "proportional");
    if (notRated) spread(row, from, row.pop()!, notRated);
    if (!row.every((entry) => entry >= 0))
      throw invalid(
        `cannot be repaired in that way in the row of ${show(ratings[from])}. Correct the row.`,
        from,
      );
  });
  return [...rows, ratings.map((_, to) => Number(to === last))];
}

/** Refuses rows whose gap to a sum of 1 is above `allowance`, and warns of any other gap. */
function checkSums(
  { ratings, matrix, repair }: MigrationModel,
  gaps: number[],
  allowance: number,
  isPercent: boolean,
): Warning[] {
  const off = [...gaps.keys()].filter((from) => Math.abs(gaps[from]) > EXACT);
  if (off.length === 0) return [];
  const refused = off.filter((from) => Math.abs(gaps[from]) > allowance + EXACT);
  if (refused.length > 0) {
    const remedy = repair
      ? "That is beyond repair: correct it."
      : 'That is more than rounding: correct it, or set model.migration.repair to "diagonal" or "proportional".';
    const describe = (from: number) =>
      `In model.migration.matrix, the row of ${show(ratings[from])} sums to ${short(sum(matrix[from]))}, not ${isPercent ? 100 : 1}. ${remedy}`;
    throwPathFaults(
      "invalid-matrix",
      refused.map((from) => [[...PATH, from], () => describe(from)]),
    );
  }
  const how = repair === "proportional" ? "Each was scaled" : "The chance of keeping the rating was changed";
  const worst = short(Math.max(...gaps.map(Math.abs)));
  const message = `In model.migration.matrix, the rows of ${showAll(off.map((from) => ratings[from]))} miss a sum of 1 by up to ${worst}. ${how} to mend that.`;
  return [{ code: "matrix-repaired", message }];
}

/** A column of repaid or withdrawn loans often stands last, where its chances would be taken for PDs. */
function checkLastIsDefault({ ratings, matrix }: MigrationModel): void {
  const last = ratings[ratings.length - 1];
  const isFinal = (from: number) => matrix[from]?.every((entry, to) => entry > 0 === (to === from));
  const earlier = ratings.slice(0, -1).some((name, from) => isDefaultName(name) && isFinal(from));
  if (isExitName(last) || (earlier && !isDefaultName(last)))
    throw invalid(
      `ends with ${show(last)}, but the last rating must be default. If that is for repaid or withdrawn loans, remove it from model.migration.ratings, and set model.migration.notRated.`,
    );
}

function checkShape({ ratings, matrix, notRated }: MigrationModel): void {
  const size = ratings.length;
  if (matrix.length !== size - 1 && matrix.length !== size)
    throw invalid(
      `has ${matrix.length} rows. Give it ${size - 1}: one for each rating but the last, which is default.`,
    );
  const width = size + (notRated ? 1 : 0);
  const from = matrix.findIndex((row) => row.length !== width);
  if (from < 0) return;
  const extra = notRated ? ", and a last one for not rated" : "";
  const hint =
    !notRated && matrix[from].length === size + 1
      ? " If the last is for not rated, set model.migration.notRated."
      : "";
  throw invalid(
    `has ${matrix[from].length} entries in the row of ${show(ratings[from])}. Give it ${width}: one for each rating${extra}.${hint}`,
  );
}

/** How far a row may miss 1, judged from how many decimals the entries have. */
function roundingOf(rows: Matrix): number {
  let steps = 10;
  const isWhole = (entry: number) => Math.abs(entry * steps - Math.round(entry * steps)) < 1e-6;
  while (steps < 1e6 && !rows.flat().every(isWhole)) steps *= 10;
  return Math.min(Math.max(rows[0].length / (2 * steps), ROUNDING.least), ROUNDING.most);
}

/** Adds `amount` to the row of the rating `from`. */
function spread(row: number[], from: number, amount: number, how: MigrationModel["notRated"]): void {
  if (amount === 0) return;
  const first = how === "downgrades" ? from + 1 : 0;
  const base = sum(row.slice(first));
  if (how === "diagonal") row[from] += amount;
  else for (let to = first; to < row.length; to++) row[to] += (amount * row[to]) / base;
}

const identity = (like: Matrix): Matrix => like.map((row, from) => row.map((_, to) => Number(from === to)));

function* product(a: Matrix, b: Matrix): Steps<Matrix> {
  const size = a.length;
  yield COSTS.book.matrixProduct * size * size * size;
  return a.map((row) => {
    const totals = new Float64Array(size);
    row.forEach((entry, via) => {
      const onward = b[via];
      for (let to = 0; to < size; to++) totals[to] += entry * onward[to];
    });
    return Array.from(totals);
  });
}

/** A one-year matrix carried to 0, 1, 2, ... whole years, and last to `years` if that is not whole. */
export function* matrixPowers(annual: Matrix, years: number, warnings: Warning[]): Steps<Matrix[]> {
  const powers = [identity(annual)];
  for (let year = 1; year <= years; year++) powers.push(yield* product(powers[year - 1], annual));
  if (years % 1 > 0)
    powers.push(yield* product(powers[powers.length - 1], yield* root(annual, years % 1, warnings)));
  return powers;
}

/** The binomial series of `(I + A)^fraction`. Few real matrices have a root without negative entries. */
function* root(annual: Matrix, fraction: number, warnings: Warning[]): Steps<Matrix> {
  const change = annual.map((row, from) => row.map((entry, to) => entry - Number(from === to)));
  const total = identity(annual);
  let term = identity(annual);
  for (let k = 1; !term.flat().every((entry) => Math.abs(entry) < 1e-17); k++) {
    if (k > ROOT_TERMS)
      throw invalid(
        "has no root, since too few obligors keep their rating. Make each period of model.horizon a whole number of years.",
      );
    term = (yield* product(term, change)).map((row) => row.map((entry) => (entry * (fraction - k + 1)) / k));
    term.forEach((row, from) => row.forEach((entry, to) => (total[from][to] += entry)));
  }
  const lowest = Math.min(...total.flat());
  if (lowest < -1e-12) {
    const message = `The root of model.migration.matrix for ${short(fraction)} of a year has negative entries, down to ${significant(lowest, 2)}. They were set to 0, and their rows scaled to a sum of 1.`;
    warnings.push({ code: "matrix-root-repaired", message });
  }
  return total.map((row) => {
    const kept = row.map((entry) => Math.max(entry, 0));
    const whole = sum(kept);
    return kept.map((entry) => entry / whole);
  });
}
