// Shocks to the PDs of a book that has a transition matrix.
import type { CheckedJob } from "../job/check.js";
import { knownColumn } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import { contentsOf } from "../job/portfolio.js";
import { withColumns } from "../job/with-columns.js";
import { finder, show, suggest } from "../job/wording.js";
import { readRatings } from "../model/migration/ratings.js";
import type { Scale, Shock } from "./shocks.js";

/**
 * A shock to the whole book changes every row of the matrix. Over one year, a segment's loans get PDs of their own. Over
 * any other horizon a loan has the PDs of the ratings that it moves to, so a shock to a rating changes that rating's row.
 * `byRow` gives each row's multiplier under some of the shocks.
 */
export function withShockedMatrix(
  job: CheckedJob,
  shocks: Shock[],
  byRow: (shocks: Shock[]) => Float64Array,
  scale: Scale,
): CheckedJob {
  const { portfolio, model } = job;
  const contents = contentsOf(portfolio);
  const { names, pds, matrix, ofRow } = readRatings(contents, model, [])!;
  const { years = 1, periods = 1 } = model.horizon ?? {};
  const isCarried = years !== 1 || periods !== 1;

  const ofRatings = names.map(() => 1);
  let ofAll = 1;
  const ofSegments: Shock[] = [];
  for (const shock of shocks) {
    if (shock.on === undefined) ofAll *= shock.pd!;
    else if (isCarried && knownColumn(shock.by ?? "id") === "rating")
      ofRatings[placeOfRating(names, String(shock.on))] *= shock.pd!;
    else ofSegments.push(shock);
  }
  if (isCarried && ofSegments.length > 0)
    throw new CreditTailError(
      "invalid-option",
      "Over this horizon, a shock to PDs must be to a rating or to the whole book.",
    );
  const own = byRow(ofSegments);

  const pd = own.map((multiplier, row) => {
    const given = contents.numbers.pd?.[row] ?? NaN;
    const rating = ofRow[row];
    const old = given >= 0 ? given : multiplier === 1 ? NaN : pds[rating];
    return scale(old, ofAll * (ofRatings[rating] ?? 1) * multiplier);
  });
  const shocked = matrix!
    .slice(0, -1)
    .map((row, rating) => withPd(row, scale(pds[rating], ofAll * ofRatings[rating])));
  return {
    ...job,
    portfolio: withColumns(portfolio, { pd }),
    model: { ...model, migration: { ...model.migration!, matrix: shocked, notRated: undefined } },
  };
}

function placeOfRating(ratings: readonly string[], on: string): number {
  const place = finder(ratings)(on);
  if (place !== undefined) return place;
  const message = `A shock is on ${show(on)}, which is no rating of model.migration. ${suggest(on, ratings)}`;
  throw new CreditTailError("invalid-option", message);
}

/** A row of the matrix with another PD, and the rest in the same proportions. */
function withPd(row: number[], pd: number): number[] {
  const old = row[row.length - 1];
  const survival = old < 1 ? (1 - pd) / (1 - old) : 0;
  return [...row.slice(0, -1).map((chance) => chance * survival), pd];
}
