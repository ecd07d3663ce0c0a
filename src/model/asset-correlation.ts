import { Faults, jobError } from "../job/faults.js";
import type { AssetCorrelation } from "../job/job.js";
import type { Contents } from "../job/portfolio.js";
import type { Steps } from "../job/steps.js";
import { show, suggest } from "../job/wording.js";
import { CorrelationMatrix } from "./correlation.js";
import { factorsFromRoot } from "./factors.js";
import type { Systematic } from "./loadings.js";
import { firstRepeat } from "./repeats.js";
import { sum } from "./sum.js";

const PATH = "model.assetCorrelation";

/**
 * A matrix of correlations between obligors, as a factor model that has just those. Every obligor keeps the matrix's
 * lowest eigenvalue as its own variance, and gets a factor of its own for the rest.
 */
export function* factorsOfObligors(contents: Contents, given: AssetCorrelation): Steps<Systematic> {
  const keys = Array.from({ length: contents.size }, (_, row) => keyOf(contents, row));
  const names = given.ids?.map((id) => String(id).trim()) ?? [...new Set(keys)];
  const repeat = firstRepeat(names.length, (place) => names[place]);
  if (repeat >= 0) {
    const message = `${PATH}.ids has ${show(names[repeat])} twice. List each obligor once.`;
    throw jobError("invalid-job", ["model", "assetCorrelation", "ids", repeat], message);
  }
  const places = new Map(names.map((name, place) => [name, place]));
  checkRows(contents, keys, places);
  const matrix = new CorrelationMatrix(given.matrix, names, `${PATH}.matrix`, given.ids ? "ids" : "obligors");
  const { rows, ownVariance } = yield* matrix.leastRoot();
  const start = Int32Array.from({ length: names.length + 1 }, (_, index) => index);
  return {
    factors: factorsFromRoot(names, rows.map(unitRow)),
    factorLoadings: { start, factor: start.slice(0, -1), weight: new Float64Array(names.length).fill(1) },
    loadingVector: Int32Array.from(keys, (key) => places.get(key)!),
    rho: new Float64Array(contents.size).fill(1 - ownVariance),
    factorless: [],
  };
}

/** An obligor that depends on no other still needs a factor of variance 1. */
function unitRow(row: number[]): number[] {
  const length = Math.sqrt(sum(row.map((entry) => entry * entry)));
  return length > 0 ? row.map((entry) => entry / length) : [1];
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
