import { CreditTailError } from "../job/errors.js";
import { Faults } from "../job/faults.js";
import type { AssetCorrelation } from "../job/job.js";
import type { Contents } from "../job/portfolio.js";
import { show, suggest } from "../job/wording.js";
import type { Factors } from "./book.js";
import { CorrelationMatrix } from "./correlation.js";
import type { Loadings } from "./loadings.js";

const PATH = "model.assetCorrelation";

/**
 * A matrix of correlations between obligors, as a factor model that has just those. Every obligor keeps the matrix's
 * lowest eigenvalue as its own variance, and gets a factor of its own for the rest.
 */
export function factorsOfObligors(
  contents: Contents,
  given: AssetCorrelation,
): Loadings & { factors: Factors } {
  const keys = Array.from({ length: contents.size }, (_, row) => keyOf(contents, row));
  const names = given.ids?.map((id) => String(id).trim()) ?? [...new Set(keys)];
  const places = new Map(names.map((name, place) => [name, place]));
  if (places.size < names.length) {
    const repeated = names.find((name, place) => places.get(name) !== place);
    throw new CreditTailError(
      "invalid-job",
      `${PATH}.ids has ${show(repeated)} twice. List each obligor once.`,
    );
  }
  checkRows(contents, keys, places);
  const matrix = new CorrelationMatrix(given.matrix, names, `${PATH}.matrix`, given.ids ? "ids" : "obligors");
  const { rows, ownVariance } = matrix.leastRoot();
  const rank = Math.max(rows[0].length, 1);
  const root = new Float64Array(names.length * rank);
  rows.forEach((row, factor) => {
    const length = Math.sqrt(row.reduce((sum, entry) => sum + entry * entry, 0));
    root.set(length > 0 ? row.map((entry) => entry / length) : [1], factor * rank);
  });
  const start = Int32Array.from({ length: names.length + 1 }, (_, index) => index);
  return {
    factors: { names, rank, root },
    directions: { start, factor: start.slice(0, -1), weight: new Float64Array(names.length).fill(1) },
    direction: Int32Array.from(keys, (key) => places.get(key)!),
    rho: new Float64Array(contents.size).fill(1 - ownVariance),
    factorless: [],
  };
}

function keyOf({ columns }: Contents, row: number): string {
  return columns.get("obligor")?.text(row) || columns.get("id")?.text(row) || String(row + 1);
}

function checkRows(contents: Contents, keys: string[], places: Map<string, number>): void {
  const faults = new Faults(contents);
  const { count } = contents.numbers;
  const isJoined = new Map<string, boolean>();
  keys.forEach((key, row) => {
    const hasObligor = Boolean(contents.columns.get("obligor")?.text(row));
    if (!places.has(key)) {
      faults.add(row, () => `${show(key)} is not in ${PATH}.ids. ${suggest(key, [...places.keys()])}`);
    } else if (isJoined.has(key) && !(hasObligor && isJoined.get(key))) {
      faults.add(row, () => `${show(key)} names two obligors, which ${PATH} cannot tell apart. Rename one.`);
    } else if (count && count[row] > 1) {
      faults.add(
        row,
        () => `count is ${count[row]}, but ${PATH} is between single obligors. Use model.factors.`,
      );
    }
    isJoined.set(key, hasObligor);
  });
  faults.throwIfAny();
}
