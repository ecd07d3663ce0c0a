// Shocks to the PDs of a book that has a transition matrix.
import type { CheckedJob, CheckedModel } from "../job/check.js";
import { knownColumn } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import { checkedPortfolio, contentsOf, type Portfolio } from "../job/portfolio.js";
import { readingWarnings, withColumns } from "../job/with-columns.js";
import { finder, show, suggest } from "../job/wording.js";
import { inRatingOrder, readRatings, SHOCKED_RATING, type Ratings } from "../model/migration/ratings.js";
import type { Scale, Shock } from "./shocks.js";

const MOST_RATINGS = 100;

/**
 * A shock to the whole book changes every row of the matrix. Over one year, a segment's loans get PDs of their own. Over
 * any other horizon a loan has the PDs of the ratings that it moves to. Then a shock to a rating changes that rating's row,
 * and any other segment gets a shocked copy of the ratings, among which alone its loans move.
 *
 * `byRow` gives each row's multiplier under some of the shocks.
 */
export function withShockedMatrix(
  job: CheckedJob,
  shocks: Shock[],
  byRow: (shocks: Shock[]) => Float64Array,
  scale: Scale,
): CheckedJob {
  const { model } = job;
  const contents = contentsOf(job.portfolio);
  const ratings = readRatings(contents, model, [])!;
  const { names, pds, ofRow } = ratings;
  const { years = 1, periods = 1 } = model.horizon ?? {};
  const isCarried = years !== 1 || periods !== 1;

  let ofAll = 1;
  const ofRatings = names.map(() => 1);
  const ofSegments: Shock[] = [];
  for (const shock of shocks) {
    if (shock.on === undefined) ofAll *= shock.pd!;
    else if (isCarried && knownColumn(shock.by ?? "id") === "rating")
      ofRatings[placeOfRating(names, String(shock.on))] *= shock.pd!;
    else ofSegments.push(shock);
  }
  const own = byRow(ofSegments);
  const shockedPd = (pd: number, rating: number, multiplier: number) =>
    scale(pd, ofAll * (ofRatings[rating] ?? 1) * multiplier);

  const pd = own.map((multiplier, row) => {
    const given = contents.numbers.pd?.[row] ?? NaN;
    const needsOwn = !isCarried && multiplier !== 1;
    return shockedPd(given >= 0 || !needsOwn ? given : pds[ofRow[row]], ofRow[row], multiplier);
  });
  const portfolio = withColumns(job.portfolio, { pd });
  const isMoved = (row: number) => isCarried && own[row] !== 1 && pds[ofRow[row]] < 1;
  const copies = [...new Set([1, ...own.filter((_, row) => isMoved(row))])];
  const migration = inCopies(model.migration!, ratings, copies, (rating, multiplier) =>
    shockedPd(pds[rating], rating, multiplier),
  );
  const labels = contents.columns.get("rating")!;
  const ratingOf = (row: number) => (isMoved(row) ? copyName(names[ofRow[row]], own[row]) : labels.text(row));
  return {
    ...job,
    portfolio: copies.length > 1 ? withRatings(portfolio, ratingOf) : portfolio,
    model: { ...model, migration },
  };
}

function placeOfRating(ratings: readonly string[], on: string): number {
  const place = finder(ratings)(on);
  if (place !== undefined) return place;
  const message = `a shock is on ${show(on)}, which is no rating of model.migration. ${suggest(on, ratings)}`;
  throw new CreditTailError("invalid-option", message);
}

const copyName = (rating: string, multiplier: number) =>
  multiplier === 1 ? rating : `${rating} times ${multiplier}`;

type Migration = NonNullable<CheckedModel["migration"]>;

/** A block of the matrix for each multiplier. A row gets another PD, and keeps the rest in the same proportions. */
function inCopies(
  migration: Migration,
  ratings: Ratings,
  multipliers: number[],
  pdOf: (rating: number, multiplier: number) => number,
): Migration {
  const live = ratings.names.slice(0, -1);
  const names = multipliers.flatMap((multiplier) => live.map((name) => copyName(name, multiplier)));
  if (names.length >= MOST_RATINGS) {
    const most = Math.floor((MOST_RATINGS - 1) / live.length) - 1;
    const message = `the shocks give segments ${multipliers.length - 1} different multipliers of the PD. Over this horizon each needs a copy of the ratings, and ${most} fit. Let more segments share a multiplier.`;
    throw new CreditTailError("limit-exceeded", message);
  }
  const matrix = multipliers.flatMap((multiplier, block) =>
    live.map((_, rating) => {
      const [old, pd] = [ratings.pds[rating], pdOf(rating, multiplier)];
      const row = [...names.map(() => 0), pd];
      for (let to = 0; old < 1 && to < live.length; to++)
        row[block * live.length + to] = ratings.matrix![rating][to] * ((1 - pd) / (1 - old));
      return row;
    }),
  );
  const copied = <Entry>(key: string, table: Record<string, Entry> | undefined) => {
    const entries = table && inRatingOrder(table, key, ratings);
    return entries && Object.fromEntries(names.map((name, place) => [name, entries[place % live.length]]));
  };
  return {
    ratings: [...names, ratings.names[live.length]],
    matrix,
    values: copied("values", migration.values),
    forwardCurves: copied("forwardCurves", migration.forwardCurves),
    hazardVolatility: copied("hazardVolatility", migration.hazardVolatility),
  };
}

function withRatings(portfolio: Portfolio, text: (row: number) => string): Portfolio {
  const contents = contentsOf(portfolio);
  const columns = new Map(contents.columns).set(SHOCKED_RATING, { text, number: () => NaN });
  return checkedPortfolio({ ...contents, columns }, readingWarnings(portfolio));
}
