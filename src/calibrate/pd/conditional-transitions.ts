// The CRE model's transition matrix for the next period: Wehrspohn I.B.7.a.5.
import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { ratingName } from "../../job/migration-options.js";
import { keys, listOf, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, suggest } from "../../job/wording.js";
import { sum } from "../../model/sum.js";
import { mean, variance } from "../moments.js";
import { MOST_OBLIGORS, MOST_PERIODS } from "./counts.js";
import {
  boundedPd,
  factorsSchema,
  LaggedFactors,
  pdBoundsSchema,
  type MacroFactors,
} from "./macro-factors.js";
import { checkDistinct, ratingsSchema } from "./rating-scale.js";
import { Design, isConstant, type Estimate } from "./regression.js";
import type { MigrationResult } from "./transitions.js";

export interface ConditionalTransitionInput {
  /** From the best to default. */
  ratings: readonly string[];
  /** For each period, oldest first, the counts of moves: a row for each rating but default. */
  cohorts: readonly (readonly (readonly number[])[])[];
  factors: MacroFactors;
  /** How many periods a factor takes to act. Default: 1. */
  lag?: number;
  /** Those whose rows follow the factors. Default: those with defaults in at least half of the periods. */
  cyclicalRatings?: readonly string[];
  /** The least and the greatest PD of a cyclical rating. Default: 0 and 1. */
  pdBounds?: readonly [least: number, most: number];
}

export interface ConditionalTransitionFit extends MigrationResult {
  /** The mean of the periods' frequencies. */
  meanMatrix: number[][];
  /** The change in each entry when its row's PD goes from its mean to twice that; 0 unless the row is cyclical. */
  sensitivities: number[][];
  sensitivitiesError: number[][];
  /** Of each row's PD. */
  pdError: number[];
}

const CALLER = "fitConditionalTransitions";

const schema = keys({
  ratings: ratingsSchema,
  cohorts: listOf(listOf(listOf(wholeNumber(0, MOST_OBLIGORS), 2, 100), 1, 100), 2, MOST_PERIODS),
  factors: factorsSchema,
  lag: v.optional(wholeNumber(1, 100), 1),
  cyclicalRatings: v.optional(listOf(ratingName, 1, 100)),
  pdBounds: pdBoundsSchema,
});

/** What the periods saw of one rating. */
interface Observed {
  rating: string;
  /** Those that began with an obligor in it. */
  periods: number[];
  /** For each rating that it may move to, the share that did so in each of those periods. */
  frequencies: number[][];
  means: number[];
  defaultRates: number[];
}

interface FittedRow {
  chances: number[];
  sensitivities: Estimate[];
  pdError: number;
}

const NO_SENSITIVITY: Estimate = { value: 0, error: 0 };

/**
 * The transition matrix that the economy's present state implies for the period after the history. Each cyclical
 * rating gets a PD from the linear macro model, and the rest of its row moves in line with that PD. Other rows are the
 * mean ones. `cohorts` are those that `fitTransitions` gives.
 */
export function fitConditionalTransitions(input: ConditionalTransitionInput): ConditionalTransitionFit {
  const { ratings, cohorts, factors, lag, cyclicalRatings, pdBounds } = check(input);
  const warnings: Warning[] = [];
  const lagged = new LaggedFactors(CALLER, factors, cohorts.length, lag, warnings);
  // This refuses unusable factors even if no rating is cyclical.
  lagged.design();
  lagged.warnIfUnseen(lagged.next, warnings);

  const observed = ratings.slice(0, -1).map((rating, from) =>
    observe(
      rating,
      cohorts.map((cohort) => cohort[from]),
      lagged,
    ),
  );
  const isCyclical = ({ rating, defaultRates }: Observed) =>
    cyclicalRatings?.includes(rating) ??
    2 * defaultRates.filter((rate) => rate > 0).length >= defaultRates.length;
  const rows = observed.map((row) =>
    isCyclical(row) ? cyclicalRow(row, lagged, pdBounds, warnings) : meanRow(row),
  );
  const steady = observed.filter((row) => !isCyclical(row)).map(({ rating }) => rating);
  if (!cyclicalRatings && steady.length > 0)
    warnings.push({
      code: "not-cyclical",
      message: `${showAll(steady)} had defaults in fewer than half of the periods. Such a row is the mean one, whatever the economy.`,
    });
  return {
    formatVersion: 1,
    model: { migration: { ratings, matrix: rows.map(({ chances }) => chances) } },
    meanMatrix: observed.map(({ means }) => means),
    sensitivities: rows.map(({ sensitivities }) => sensitivities.map(({ value }) => value)),
    sensitivitiesError: rows.map(({ sensitivities }) => sensitivities.map(({ error }) => error)),
    pdError: rows.map(({ pdError }) => pdError),
    warnings,
  };
}

/** `moves` has the rating's row of counts for each period. */
function observe(rating: string, moves: number[][], lagged: LaggedFactors): Observed {
  const periods = lagged.periods.filter((t) => sum(moves[t]) > 0);
  if (periods.length < 2)
    throw insufficientData(
      CALLER,
      `fewer than 2 periods begin with an obligor in ${show(rating)}. Merge it with a neighbour.`,
    );
  const frequencies = moves[0].map((_, to) => periods.map((t) => moves[t][to] / sum(moves[t])));
  return {
    rating,
    periods,
    frequencies,
    means: frequencies.map(mean),
    defaultRates: frequencies[frequencies.length - 1],
  };
}

const meanRow = ({ means, defaultRates }: Observed): FittedRow => ({
  chances: [...means],
  sensitivities: means.map(() => NO_SENSITIVITY),
  pdError: Math.sqrt(variance(defaultRates) / defaultRates.length),
});

/** The PD is linear in the factors, and every other entry in that PD over its mean. */
function cyclicalRow(
  { rating, periods, frequencies, means, defaultRates }: Observed,
  lagged: LaggedFactors,
  pdBounds: number[] | undefined,
  warnings: Warning[],
): FittedRow {
  const meanPd = mean(defaultRates);
  if (meanPd === 0 || meanPd === 1)
    throw insufficientData(
      CALLER,
      `${meanPd ? "every" : "no"} obligor in ${show(rating)} defaulted, so its PD cannot follow the factors. Leave it out of cyclicalRatings.`,
    );
  const design = lagged.design(periods);
  const line = design.leastSquares(defaultRates);
  const forecast = design.predict(line, lagged.next);
  const pd = boundedPd(forecast.value, pdBounds, show(rating), warnings);

  const ratios = defaultRates.map((rate, t) => (rate - line.residuals[t]) / meanPd);
  const cycle = isConstant(ratios)
    ? undefined
    : new Design(CALLER, [{ label: "the PD", values: ratios }], ratios.length);
  const slopes = frequencies
    .slice(0, -1)
    .map((shares) => cycle?.slopes(cycle.leastSquares(shares))[0] ?? NO_SENSITIVITY);
  const moved = slopes.map(({ value }, to) => means[to] + value * (pd / meanPd - 1));
  return {
    chances: completeRow(moved, pd, rating, warnings),
    sensitivities: [...slopes, { value: meanPd, error: 0 }],
    pdError: forecast.error,
  };
}

/** The survivors' chances, kept from 0 to 1 and scaled to what the PD leaves, and then the PD. */
function completeRow(chances: number[], pd: number, rating: string, warnings: Warning[]): number[] {
  if (pd === 1) return [...chances.map(() => 0), 1];
  const bounded = chances.map((chance) => Math.min(Math.max(chance, 0), 1));
  if (bounded.some((chance, to) => Math.abs(chance - chances[to]) > 1e-12))
    warnings.push({
      code: "matrix-repaired",
      message: `In the row of ${show(rating)}, a line left the range from 0 to 1. It was moved to the bound, and the row scaled.`,
    });
  return [...bounded.map((chance) => (chance * (1 - pd)) / sum(bounded)), pd];
}

function check(input: ConditionalTransitionInput) {
  const checked = checkArguments(CALLER, schema, input);
  const { ratings, cohorts, cyclicalRatings = [] } = checked;
  checkDistinct(CALLER, ratings);
  const living = ratings.slice(0, -1);
  const wrong = cohorts.findIndex(
    (rows) => rows.length !== living.length || rows.some((row) => row.length !== ratings.length),
  );
  if (wrong >= 0)
    throw badArgument(
      CALLER,
      `cohorts[${wrong}] has the wrong shape. Give it ${living.length} rows of ${ratings.length} counts.`,
    );
  const unknown = cyclicalRatings.find((rating) => !living.includes(rating));
  if (unknown)
    throw badArgument(CALLER, `cyclicalRatings holds ${show(unknown)}. ${suggest(unknown, living)}`);
  return checked;
}
