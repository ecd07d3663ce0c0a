// One set of standard normals that gives every book its state, so that the books' states are as alike as their models allow.
import { COSTS } from "../../costs.js";
import type { Steps } from "../../job/steps.js";
import { addScaled } from "../../model/add-scaled.js";
import type { Book, Factors } from "../../model/book.js";
import { dot } from "../../model/dot.js";
import { isSame } from "./is-same.js";

export interface CommonStates {
  dimension: number;
  books: {
    /** The book's own factors, from another root. */
    factors: Factors;
    /** For each normal of its state, the place among the common ones. */
    normals: Int32Array;
    /** Whether those normals give the same state as in the book before. */
    hasSameStates: boolean;
  }[];
}

/** A root of the factors' correlations, and what the normal behind each of its columns stands for. */
interface LabelledRoot {
  factors: Factors;
  labels: string[];
}

const WHOLE_BOOK = "index of the whole book";
const MIXING = "mixing variable";
/** A factor whose deviation, given the earlier ones, is below this needs no normal of its own. */
const NEGLIGIBLE = 1e-7;

export function* commonStates(books: Book[]): Steps<CommonStates> {
  const areAlike = books.every(({ factors }) => isSame(factors, books[0].factors));
  const order = [...new Set(books.flatMap(({ factors }) => factors.names))];
  const places = new Map<string, number>();
  const placeOf = (label: string) => places.get(label) ?? places.set(label, places.size).size - 1;
  const states: CommonStates["books"] = [];
  let root!: LabelledRoot;
  for (const [place, book] of books.entries()) {
    const before = books[place - 1] as Book | undefined;
    if (!before || !isSame(book.factors, before.factors) || isGamma(book) !== isGamma(before))
      root = areAlike || isGamma(book) ? asGiven(book) : yield* aligned(book, order);
    const normals = Int32Array.from(normalLabels(book, root.labels), placeOf);
    const hasSameStates = Boolean(before) && isSame(stateLaw(book), stateLaw(before!));
    states.push({ factors: root.factors, normals, hasSameStates });
  }
  return { dimension: places.size, books: states };
}

const isGamma = ({ dependence }: Book) => Boolean(dependence.gammaSectors);

const stateLaw = ({ factors, dependence, migration }: Book) => [
  factors,
  dependence,
  migration?.periods,
  migration?.autocorrelation,
];

/** In the order of assembly/model/model.ts: period by period, and then the copy of the factors that LGDs may follow. */
function normalLabels({ dependence, migration, randomLgd }: Book, ofRoot: string[]): string[] {
  const periods = Array.from({ length: migration?.periods ?? 1 }, (_, period) => period);
  const ofPeriod = dependence.copula?.mixing ? [...ofRoot, MIXING] : ofRoot;
  const ofLgds = randomLgd && Math.abs(randomLgd.factorCorrelation) < 1 ? ofRoot : [];
  return [
    ...periods.flatMap((period) => ofPeriod.map((label) => `${period} defaults: ${label}`)),
    ...periods.flatMap((period) => ofLgds.map((label) => `${period} LGDs: ${label}`)),
  ];
}

/** A sector of CreditRisk+ has a normal of its own, so its label is right. Any other is only a name for the column. */
function asGiven({ factors }: Book): LabelledRoot {
  return { factors, labels: factors.names.slice(0, factors.rank).map((name) => `factor ${name}`) };
}

/**
 * Rotates the root by Gram and Schmidt's process. Its first normal becomes the index of the whole book, which decides most
 * of the loss, and each further one is what a factor adds to those before it, in the same `order` for all books.
 */
function* aligned(book: Book, order: string[]): Steps<LabelledRoot> {
  const { names, rank, root } = book.factors;
  const rows = names.map((_, factor) => root.subarray(factor * rank, (factor + 1) * rank));
  const byName = new Map(names.map((name, factor) => [name, rows[factor]]));
  const candidates: [string, Float64Array | undefined][] = [
    [WHOLE_BOOK, wholeIndex(book, rows)],
    ...order.map((name): [string, Float64Array | undefined] => [`factor ${name}`, byName.get(name)]),
  ];
  const basis: Float64Array[] = [];
  const labels: string[] = [];
  for (const [label, candidate] of candidates) {
    if (!candidate || basis.length === rank) continue;
    const rest = candidate.slice();
    // Twice is enough to make it orthogonal to the last bit.
    for (const axis of [...basis, ...basis]) addScaled(rest, -dot(rest, axis), axis);
    const length = Math.sqrt(dot(rest, rest));
    if (length > NEGLIGIBLE) {
      basis.push(rest.map((entry) => entry / length));
      labels.push(label);
    }
    yield COSTS.book.root * rank * basis.length;
  }
  const rotated = new Float64Array(names.length * basis.length);
  for (const [factor, row] of rows.entries()) {
    basis.forEach((axis, column) => (rotated[factor * basis.length + column] = dot(row, axis)));
    yield COSTS.book.root * rank * basis.length;
  }
  return { factors: { names, rank: basis.length, root: rotated }, labels };
}

/** The obligors' indices, weighted by about what each loses in a bad year, as a vector of the root's normals. */
function wholeIndex({ rows, names, factorLoadings }: Book, ofFactors: Float64Array[]): Float64Array {
  const { start, factor, weight } = factorLoadings;
  const weights = new Float64Array(ofFactors.length);
  let total = 0;
  rows.name.forEach((name, row) => {
    const size = names.count[name] * rows.ead[row] * rows.lgd[row] * Math.sqrt(names.pd[name]);
    const vector = names.loadingVector[name];
    for (let k = start[vector]; k < start[vector + 1]; k++) weights[factor[k]] += size * weight[k];
    total += Math.abs(size);
  });
  const index = new Float64Array(ofFactors[0].length);
  if (total > 0) ofFactors.forEach((row, place) => addScaled(index, weights[place] / total, row));
  return index;
}
