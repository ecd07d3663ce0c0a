import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { ratingName } from "../../job/migration-options.js";
import { between, keys, listOf, oneOf } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, significant } from "../../job/wording.js";
import { sum } from "../../model/sum.js";
import { callExtra } from "../../wasm/extras.js";
import { MOST_PERIODS } from "./counts.js";
import {
  eventsByObligor,
  recordSchema,
  timeSchema,
  UNRATED,
  yearsOf,
  type RatingEvent,
  type RatingRecord,
  type Time,
} from "./rating-events.js";
import { checkDistinct, ratingsSchema } from "./rating-scale.js";

export interface TransitionInput {
  /** From the best to default. */
  ratings: readonly string[];
  history: readonly RatingRecord[];
  /** "cohort" (default) compares ratings `years` apart; "duration" uses the time of every move. */
  method?: "cohort" | "duration";
  /** The matrix's horizon. Default: 1. */
  years?: number;
  /** Of the observation. Default: the earliest and the latest record. */
  start?: Time;
  end?: Time;
  /** The rating that ends an obligor's observation. Default: "NR". */
  withdrawn?: string;
}

/** A matrix has a row for each rating but default. */
export interface MigrationResult {
  formatVersion: 1;
  model: { migration: { ratings: string[]; matrix: number[][] } };
  warnings: Warning[];
}

export interface TransitionFit extends MigrationResult {
  matrixError: number[][];
  /** With "cohort": the counts of each period, laid out as the matrix. */
  cohorts?: number[][][];
}

const CALLER = "fitTransitions";
/** Times this close are the same: a sum of twelfths is not exact. */
const SAME_TIME = 1e-8;
const FEW_OBSERVATIONS = 30;

const schema = keys({
  ratings: ratingsSchema,
  history: listOf(recordSchema, 1, 1e7),
  method: v.optional(oneOf(["cohort", "duration"]), "cohort"),
  years: v.optional(between(0.001, 100), 1),
  start: v.optional(timeSchema),
  end: v.optional(timeSchema),
  withdrawn: v.optional(ratingName, "NR"),
});

interface Study {
  obligors: RatingEvent[][];
  ratings: string[];
  start: number;
  end: number;
  years: number;
  warnings: Warning[];
}

/**
 * A transition matrix from the ratings that obligors had over time.
 *
 * - "cohort" counts a default even if it is cured, and leaves an obligor out of a period that it ends unrated. Its
 *   errors allow for moves that cluster in periods.
 * - "duration" estimates rates from the time of every move. Its errors take moves as independent.
 *
 * Obligors and ratings match whatever their case and spaces, and an agency's rating falls back on the nearest listed
 * one. Of two actions on one day the later holds, but a default counts in any case. The later is told by a time of
 * day, or else by the order of the records, which may be newest first.
 */
export function fitTransitions(input: TransitionInput): TransitionFit {
  const { ratings, history, method, years, withdrawn, ...window } = checkArguments(CALLER, schema, input);
  checkDistinct(CALLER, ratings);
  if (ratings.includes(withdrawn))
    throw badArgument(
      CALLER,
      `ratings holds ${show(withdrawn)}, which marks a withdrawn rating. Remove it, or give withdrawn another name.`,
    );
  for (const [key, time] of Object.entries(window))
    if (time !== undefined && typeof time !== typeof history[0].time)
      throw badArgument(
        CALLER,
        `${key} is ${show(time)}, but the history has times such as ${show(history[0].time)}. Give only years, or only dates.`,
      );
  const warnings: Warning[] = [];
  const obligors = eventsByObligor(CALLER, history, ratings, withdrawn, warnings);
  const start =
    window.start === undefined
      ? obligors.reduce((least, [first]) => Math.min(least, first.time), Infinity)
      : yearsOf(window.start);
  const end =
    window.end === undefined
      ? obligors.reduce((most, events) => Math.max(most, events[events.length - 1].time), -Infinity)
      : yearsOf(window.end);
  if (end <= start + SAME_TIME)
    throw insufficientData(
      CALLER,
      "the observation ends no later than it starts. Add later records, or set start and end.",
    );

  const study = { obligors, ratings, start, end, years, warnings };
  const { matrix, ...fit } = method === "cohort" ? byCohorts(study) : byDurations(study);
  const neverDefaulting = ratings.filter((_, from) => matrix[from]?.[ratings.length - 1] === 0);
  if (neverDefaulting.length > 0)
    warnings.push({
      code: "no-defaults",
      message: `The matrix gives ${showAll(neverDefaulting)} a PD of 0, since no default was seen. Set a floor, or take PDs from ${method === "cohort" ? 'the method "duration" or ' : ""}a rating curve.`,
    });
  return { formatVersion: 1, model: { migration: { ratings, matrix } }, ...fit, warnings };
}

const zeros = (ratings: string[]) => ratings.slice(1).map(() => ratings.map(() => 0));

/** `observed` is each rating's obligors times their horizons. */
function checkObserved({ ratings, warnings }: Study, observed: number[]): void {
  const unseen = ratings.filter((_, from) => observed[from] === 0);
  if (unseen.length > 0)
    throw insufficientData(
      CALLER,
      `no obligor was observed in ${showAll(unseen)}, so the matrix has no row there. Merge such a rating with a neighbour.`,
    );
  const rare = ratings.filter((_, from) => observed[from] < FEW_OBSERVATIONS);
  if (rare.length > 0)
    warnings.push({
      code: "few-observations",
      message: `The rows of ${showAll(rare)} each rest on fewer than ${FEW_OBSERVATIONS} observations, so they and their errors are only a rough guide.`,
    });
}

function byCohorts(study: Study) {
  const { ratings, start, end, years, warnings } = study;
  const periods = Math.floor((end - start + SAME_TIME) / years);
  const span = Number((end - start).toFixed(3));
  if (periods < 1 || periods > MOST_PERIODS)
    throw insufficientData(
      CALLER,
      `the observation lasts ${span} years, which is ${periods} whole periods of ${years}, not 1 to ${MOST_PERIODS}. Change years, start or end.`,
    );
  const rest = end - start - periods * years;
  if (rest > 2 * SAME_TIME)
    warnings.push({
      code: "periods-left-out",
      message: `The last ${significant(rest, 2)} of the ${span} years make no whole period, and are left out. Set start or end to choose the periods.`,
    });

  const cohorts = countMoves(study, periods);
  const sizes = zeros(ratings).map((_, from) => cohorts.map((cohort) => sum(cohort[from])));
  checkObserved(study, sizes.map(sum));
  const matrix = sizes.map((size, from) =>
    ratings.map((_, to) => sum(cohorts.map((cohort) => cohort[from][to])) / sum(size)),
  );
  // Obligors move together, so periods can differ by more than chance. The error is the larger of the two estimates
  // below.
  const matrixError = matrix.map((row, from) => {
    const total = sum(sizes[from]);
    const filled = sizes[from].filter((size) => size > 0).length;
    return row.map((chance, to) => {
      const misses = cohorts.map((cohort, t) => cohort[from][to] - chance * sizes[from][t]);
      const scatter = filled > 1 ? (sum(misses.map((miss) => miss * miss)) * filled) / (filled - 1) : 0;
      return Math.sqrt(Math.max(scatter, total * chance * (1 - chance))) / total;
    });
  });
  return { matrix, matrixError, cohorts };
}

/** For each period, from each rating to each. A default counts even if it is cured before the period ends. */
function countMoves({ obligors, ratings, start, years }: Study, periods: number): number[][][] {
  const defaulted = ratings.length - 1;
  const cohorts = Array.from({ length: periods }, () => zeros(ratings));
  for (const events of obligors) {
    for (let edge = 0, next = 0, state = UNRATED; edge <= periods; edge++) {
      const from = state;
      let hasDefaulted = false;
      for (; next < events.length && events[next].time <= start + edge * years + SAME_TIME; next++) {
        state = events[next].state;
        hasDefaulted ||= state === defaulted;
      }
      const to = hasDefaulted ? defaulted : state;
      if (from !== UNRATED && from !== defaulted && to !== UNRATED) cohorts[edge - 1][from][to]++;
    }
  }
  return cohorts;
}

function byDurations(study: Study) {
  const { obligors, ratings, start, end, years, warnings } = study;
  const size = ratings.length;
  const moves = new Float64Array(size * size);
  const spells = new Float64Array(size);
  let lateDefaults = 0;
  for (const events of obligors) {
    events.forEach(({ time, state }, i) => {
      const next: RatingEvent | undefined = events[i + 1];
      const isSeen =
        next && next.time > start + SAME_TIME && next.time <= end + SAME_TIME && next.state !== state;
      if (state === UNRATED && isSeen && next.state === size - 1) lateDefaults++;
      if (state === UNRATED || state === size - 1) return;
      spells[state] += Math.max(Math.min(next?.time ?? end, end) - Math.max(time, start), 0) / years;
      if (isSeen && next.state !== UNRATED) moves[state * size + next.state]++;
    });
  }
  checkObserved(study, Array.from(spells.subarray(0, -1)));
  if (lateDefaults > 0)
    warnings.push({
      code: "defaults-left-out",
      message: `${lateDefaults} of the defaults came after a rating was withdrawn, and are left out. To count one, remove the withdrawal before it.`,
    });
  const { matrix, errors } = callExtra("transitionsFromRates", {
    moves,
    spells,
  });
  const rowsOf = (flat: Float64Array) =>
    zeros(ratings).map((row, from) => row.map((_, to) => flat[from * size + to]));
  return {
    matrix: rowsOf(matrix).map((row) => row.map((chance) => chance / sum(row))),
    matrixError: rowsOf(errors),
  };
}
