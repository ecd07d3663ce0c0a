// The CRE model's transition matrix for the next period: Wehrspohn I.B.7.a.5.
import * as v from "valibot";
import { badArgument, checkArguments, insufficientData } from "../../job/arguments.js";
import { ratingName } from "../../job/migration-options.js";
import { keys, listOf, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, suggest } from "../../job/wording.js";
import { mean, variance } from "../jackknife.js";
import { MOST_OBLIGORS, MOST_PERIODS } from "./counts.js";
import {
  boundedPd,
  factorsSchema,
  LaggedFactors,
  pdBoundsSchema,
  type MacroFactors,
} from "./macro-factors.js";
import { checkDistinct, ratingsSchema } from "./rating-scale.js";
import { Design, isConstant } from "./regression.js";
import type { TransitionMatrix } from "./transitions.js";
import { sum } from "../../model/sum.js";

export interface CohortHistory {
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

export interface ConditionalTransitionFit extends TransitionMatrix {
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

/** The transition matrix that the economy's present state implies for the period after the history. */
export function fitConditionalTransitions(cohortHistory: CohortHistory): ConditionalTransitionFit {
  const { ratings, cohorts, factors, lag, cyclicalRatings, pdBounds } = check(cohortHistory);
  const last = ratings.length - 1;
  const warnings: Warning[] = [];
  const lagged = new LaggedFactors(CALLER, factors, cohorts.length, lag, warnings);
  const known = [...cohorts.keys()].slice(lagged.firstPeriod);
  // This refuses unusable factors even if no rating is cyclical.
  lagged.design(known);
  const next = lagged.at(cohorts.length);
  lagged.warnIfUnseen(next, known, warnings);
  const steady: string[] = [];

  const rows = ratings.slice(0, last).map((rating, from) => {
    const periods = known.filter((t) => sum(cohorts[t][from]) > 0);
    if (periods.length < 2)
      throw insufficientData(
        CALLER,
        `fewer than 2 periods begin with an obligor in ${show(rating)}. Merge it with a neighbour.`,
      );
    const frequencies = ratings.map((_, to) =>
      periods.map((t) => cohorts[t][from][to] / sum(cohorts[t][from])),
    );
    const rates = frequencies[last];
    const means = frequencies.map(mean);
    const none = means.map(() => ({ value: 0, error: 0 }));
    const meanRow = { row: means, means, weights: none, pdError: Math.sqrt(variance(rates) / rates.length) };
    if (!(cyclicalRatings?.includes(rating) ?? 2 * rates.filter((rate) => rate > 0).length >= rates.length)) {
      steady.push(rating);
      return meanRow;
    }
    if (means[last] === 0 || means[last] === 1)
      throw insufficientData(
        CALLER,
        `${means[last] ? "every" : "no"} obligor in ${show(rating)} defaulted, so its PD cannot follow the factors. Leave it out of cyclicalRatings.`,
      );

    const design = lagged.design(periods);
    const line = design.leastSquares(rates);
    const ratios = rates.map((rate, t) => (rate - line.residuals[t]) / means[last]);
    const forecast = design.predict(line, next);
    const pd = boundedPd(forecast.value, pdBounds, show(rating), warnings);
    const cycle = isConstant(ratios)
      ? undefined
      : new Design(CALLER, [{ label: "", values: ratios }], ratios.length);
    const weights = frequencies.map((observed, to) =>
      to === last
        ? { value: means[last], error: 0 }
        : (cycle?.slopes(cycle.leastSquares(observed))[0] ?? none[to]),
    );
    const moved = means
      .slice(0, last)
      .map((chance, to) => chance + weights[to].value * (pd / means[last] - 1));
    return { row: completeRow(moved, pd, rating, warnings), means, weights, pdError: forecast.error };
  });

  if (!cyclicalRatings && steady.length > 0)
    warnings.push({
      code: "mean-rows",
      message: `${showAll(steady)} had defaults in fewer than half of the periods. Such a row is the mean one, whatever the economy.`,
    });
  return {
    formatVersion: 1,
    model: { migration: { ratings, matrix: rows.map(({ row }) => row) } },
    meanMatrix: rows.map(({ means }) => means),
    sensitivities: rows.map(({ weights }) => weights.map(({ value }) => value)),
    sensitivitiesError: rows.map(({ weights }) => weights.map(({ error }) => error)),
    pdError: rows.map(({ pdError }) => pdError),
    warnings,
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

function check(cohortHistory: CohortHistory) {
  const checked = checkArguments(CALLER, schema, cohortHistory);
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
