import * as v from "valibot";
import { checkArguments, fraction } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { ratingName } from "../../job/migration-options.js";
import { keys, listOf, numberWhere, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, suggest } from "../../job/wording.js";
import type { RatingCurve } from "../../wasm/boundary.js";
import { callExtra } from "../../wasm/extras.js";
import { mean } from "../moments.js";
import { checkCount } from "./counts.js";
import { checkDistinct } from "./rating-scale.js";

export interface RatingCurveInput {
  /** Every notch from best to worst, with counts, with a rate, or with neither if the curve should only pass through it. */
  ratings: readonly { rating: string; obligors?: number; defaults?: number; defaultRate?: number }[];
  /** A point that the curve must pass through. */
  anchor?: { rating: string; pd: number };
}

export interface RatingCurveFit {
  formatVersion: 1;
  /** The rise in the log of the PD from one notch to the next. */
  slope: number;
  slopeError: number;
  ratings: { rating: string; pd: number; pdError: number }[];
  model: { pdByRating: Record<string, number> };
  warnings: Warning[];
}

const CALLER = "fitRatingCurve";
/** Pearson's statistic over its degrees of freedom, above which the curve is said to miss the counts. */
const POOR_FIT = 4;

const schema = keys({
  ratings: listOf(
    keys({
      rating: ratingName,
      obligors: v.optional(wholeNumber(0, 1e10)),
      defaults: v.optional(wholeNumber(0, 1e10)),
      defaultRate: v.optional(fraction),
    }),
    2,
    100,
  ),
  anchor: v.optional(
    keys({
      rating: ratingName,
      pd: numberWhere((value) => value >= 1e-9 && value < 1, "a number from 1e-9 to below 1"),
    }),
  ),
});

/**
 * A PD for every rating that grows by one factor a notch, so that ratings without defaults get one too. Counts are
 * fitted by Poisson likelihood, and rates by least squares on their logs.
 */
export function fitRatingCurve(input: RatingCurveInput): RatingCurveFit {
  const { ratings, anchor } = checkArguments(CALLER, schema, input);
  const names = ratings.map(({ rating }) => rating);
  checkDistinct(CALLER, names, (i) => `ratings[${i}].rating`);
  if (anchor && !names.includes(anchor.rating))
    throw badArgument(CALLER, `anchor.rating is ${show(anchor.rating)}. ${suggest(anchor.rating, names)}`);
  const warnings: Warning[] = [];
  const { points, isCounted } = observations(ratings, warnings);

  const centre = anchor ? names.indexOf(anchor.rating) : mean(points.map(({ notch }) => notch));
  const informative = points.filter(({ notch, rate }) => rate > 0 && !(anchor && notch === centre));
  const least = (anchor ? 1 : 2) + (isCounted ? 0 : 1);
  if (informative.length < least)
    throw insufficientData(
      CALLER,
      `the curve needs defaults in ${least} of the ratings${anchor ? " other than the anchor" : ""}, and ${informative.length} have any. Add history${anchor ? "" : ", or give an anchor"}.`,
    );
  // An anchor takes the place of the intercept. The notch is scaled so that the slope on it is near 1.
  const rowAt = (notch: number) => [...(anchor ? [] : [1]), (notch - centre) / names.length];
  const answer = callExtra("ratingCurve", {
    design: Float64Array.from(points.flatMap(({ notch }) => rowAt(notch))),
    scale: Float64Array.from([...names.keys()].flatMap(rowAt)),
    rates: Float64Array.from(points, ({ rate }) => rate),
    base: anchor?.pd ?? mean(points.map(({ rate }) => rate)),
    obligors: isCounted ? Float64Array.from(points, ({ obligors }) => obligors) : undefined,
  });
  if (!answer?.errors.every(Number.isFinite))
    throw insufficientData(
      CALLER,
      "no one curve fits the defaults best. Check the counts and the order of the ratings.",
    );

  warnings.push(...curveWarnings(answer, names));
  const fitted = names.map((rating, i) => ({
    rating,
    pd: Math.min(answer.pds[i], 1),
    pdError: answer.errors[i],
  }));
  return {
    formatVersion: 1,
    slope: answer.slope / names.length,
    slopeError: answer.slopeError / names.length,
    ratings: fitted,
    model: { pdByRating: Object.fromEntries(fitted.map(({ rating, pd }) => [rating, pd])) },
    warnings,
  };
}

function observations(ratings: RatingCurveInput["ratings"], warnings: Warning[]) {
  const isCounted = ratings.some(({ obligors }) => obligors !== undefined);
  const points = ratings.flatMap(({ obligors, defaults, defaultRate }, notch) => {
    const path = `ratings[${notch}]`;
    if (isCounted && defaultRate !== undefined)
      throw badArgument(
        CALLER,
        `${path}.defaultRate is ${defaultRate}, but there are also counts. Give only counts, or only rates.`,
      );
    if ((obligors === undefined) !== (defaults === undefined))
      throw badArgument(
        CALLER,
        `${path}.${obligors === undefined ? "obligors" : "defaults"} is missing. Give both counts, or neither.`,
      );
    if (obligors === undefined || defaults === undefined)
      return defaultRate ? [{ notch, rate: defaultRate, obligors: 0 }] : [];
    checkCount(CALLER, path, { obligors, defaults });
    return obligors > 0 ? [{ notch, rate: defaults / obligors, obligors }] : [];
  });
  const zeros = ratings.filter(({ defaultRate }) => defaultRate === 0).map(({ rating }) => rating);
  if (zeros.length > 0)
    warnings.push({
      code: "zero-rates-left-out",
      message: `The rates of ${showAll(zeros)} are 0, which has no logarithm, so the curve is fitted without them. Give counts to use them.`,
    });
  return { points, isCounted };
}

function* curveWarnings(
  { pds, slope, slopeError, dispersion }: RatingCurve,
  names: string[],
): Generator<Warning> {
  const capped = names.filter((_, i) => pds[i] > 1);
  if (capped.length > 0)
    yield {
      code: "pd-bounded",
      message: `The curve passes 1 at ${showAll(capped)}, where the PD was set to 1.`,
    };
  if (slope <= 2 * slopeError)
    yield {
      code: "curve-not-rising",
      message:
        "The defaults do not show that the PD rises along the ratings. Check that they run from best to worst.",
    };
  if (dispersion > POOR_FIT)
    yield {
      code: "poor-fit",
      message: `The counts stray from the curve ${Math.sqrt(dispersion).toFixed(1)} times as far as chance explains, and the errors are widened by as much. Compare each PD with its observed rate.`,
    };
}
