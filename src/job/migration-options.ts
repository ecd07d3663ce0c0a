import * as v from "valibot";
import { between, keys, limitedCount, listOf, oneOf, recordOf, text } from "./schema-parts.js";

const MOST_RATINGS = 100;
const LONGEST_CURVE = 100;

export const ratingName = v.pipe(text("a rating, as text"), v.trim());

function byRating<Entry extends v.GenericSchema>(entry: Entry) {
  return v.optional(recordOf(entry, "an object with a key for each rating"));
}

const matrixRow = listOf(between(0, 100, "0.02"), 2, MOST_RATINGS + 1);

/** The keys of `model` that deal with ratings and time. */
export const MIGRATION_KEYS = {
  pdByRating: byRating(between(0, 1, "0.02 for 2%")),
  ratingAliases: byRating(ratingName),
  migration: v.optional(
    keys({
      ratings: listOf(ratingName, 2, MOST_RATINGS),
      matrix: listOf(matrixRow, 1, MOST_RATINGS),
      repair: v.optional(oneOf(["diagonal", "proportional"])),
      notRated: v.optional(oneOf(["diagonal", "proportional", "downgrades"])),
      values: byRating(between(0, 10, "0.98 for 98% of ead")),
      forwardCurves: byRating(listOf(between(-0.5, 1, "0.04 for 4%"), 1, LONGEST_CURVE)),
      hazardVolatility: byRating(between(0, 3, "0.8")),
    }),
  ),
  horizon: v.optional(
    keys({
      years: between(0.001, 100, "3"),
      periods: v.optional(limitedCount(1, 120), 1),
      autocorrelation: v.optional(between(0, 0.99, "0.5"), 0),
    }),
  ),
};

type ByRating<Entry> = Readonly<Record<string, Entry>>;

/** With neither `values` nor `forwardCurves`, only defaults lose, and the matrix gives their probabilities. */
export interface MigrationModel {
  /** From the best to default. */
  ratings: readonly string[];
  /** A row for each rating but default: the probabilities of each rating at the horizon. */
  matrix: readonly (readonly number[])[];
  /** Where to put what a row lacks of 1. Without it, only rounding is repaired. */
  repair?: "diagonal" | "proportional";
  /** Says that each row ends with one more entry, for withdrawn ratings, and where to put it. */
  notRated?: "diagonal" | "proportional" | "downgrades";
  /** What a unit of `ead` is worth at the horizon. */
  values?: ByRating<number>;
  /** Annual zero rates for 1, 2, ... years from the horizon, on which each row is a bond of face `ead`. */
  forwardCurves?: ByRating<readonly number[]>;
  /** The deviation of an obligor's own gamma hazard rate, over its mean. */
  hazardVolatility?: ByRating<number>;
}

export interface Horizon {
  years: number;
  /** Equal periods, each with a draw of the factors. Default: 1. */
  periods?: number;
  /** Of each factor from one period to the next. Default: 0. */
  autocorrelation?: number;
}
