import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { ratingName } from "../../job/migration-options.js";
import { between, keys, listOf, numberWhere, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { show } from "../../job/wording.js";
import { callExtra } from "../../wasm/extras.js";
import { jackknife } from "../jackknife.js";
import { mean } from "../moments.js";
import { checkCount, ratesOf, type DefaultCount } from "./counts.js";
import { gordyMoments } from "./default-history.js";
import { checkDistinct } from "./rating-scale.js";

/** Give either `ratings` or `history`. */
export interface GammaHazardInput {
  /** One-year PDs, and the hazard rate's deviation over its mean. */
  ratings?: readonly { rating: string; pd: number; volatility: number }[];
  /** An entry for each rating and year. */
  history?: readonly { rating: string; obligors: number; defaults: number }[];
}

export interface GammaHazardFit {
  formatVersion: 1;
  /** For `model.migration`. */
  hazardVolatility: Record<string, number>;
  ratings: {
    rating: string;
    pd: number;
    pdError?: number;
    /** The hazard rate's deviation over its mean. */
    volatility: number;
    volatilityError?: number;
    mean: number;
    deviation: number;
    /** Of the gamma law. Both are absent if the hazard rate is constant. */
    shape?: number;
    rate?: number;
  }[];
  warnings: Warning[];
}

type Moments = Omit<GammaHazardFit["ratings"][number], "mean" | "deviation">;

const CALLER = "fitGammaHazards";
/** The most that a job allows. */
const MOST_VOLATILITY = 3;
const LEAST_YEARS = 3;
const JACKKNIFE_BLOCKS = 40;

const given = keys({
  rating: ratingName,
  pd: numberWhere((value) => value >= 0 && value < 1, "a number from 0 to below 1"),
  volatility: between(0, MOST_VOLATILITY),
});
const schema = keys({
  ratings: v.optional(listOf(given, 1, 100)),
  history: v.optional(
    listOf(
      keys({ rating: ratingName, obligors: wholeNumber(2, 1e9), defaults: wholeNumber(0, 1e9) }),
      1,
      1e5,
    ),
  ),
});

/**
 * Masala's gamma law of each rating's hazard rate. The hazard rate's `mean` is `-log(1 - pd)`, and the result is laid
 * out as Masala's Table 2. From a `history` of 3 or more years for each rating, `volatility` matches Gordy's estimate
 * of the PD's variance.
 */
export function fitGammaHazards(data: GammaHazardInput): GammaHazardFit {
  const { ratings, history } = checkArguments(CALLER, schema, data);
  if (!ratings === !history) throw badArgument(CALLER, "give either ratings or history.");
  const warnings: Warning[] = [];
  const moments = ratings ?? fromHistory(history!, warnings);
  checkDistinct(
    CALLER,
    moments.map(({ rating }) => rating),
    (i) => `ratings[${i}].rating`,
  );
  return {
    formatVersion: 1,
    hazardVolatility: Object.fromEntries(moments.map(({ rating, volatility }) => [rating, volatility])),
    ratings: moments.map((row) => {
      const { pd, volatility } = row;
      const { shape, rate, ...hazard } = callExtra("gammaHazard", { pd, volatility });
      return { ...row, ...hazard, ...(Number.isFinite(rate) && { shape, rate }) };
    }),
    warnings,
  };
}

function fromHistory(history: (DefaultCount & { rating: string })[], warnings: Warning[]): Moments[] {
  history.forEach((count, i) => checkCount(CALLER, `history[${i}]`, count));
  return [...new Set(history.map(({ rating }) => rating))].map((rating) => {
    const years = history.filter((year) => year.rating === rating);
    if (years.length < LEAST_YEARS)
      throw insufficientData(
        CALLER,
        `each rating needs at least ${LEAST_YEARS} years, and ${show(rating)} has ${years.length}.`,
      );
    const [pd, volatility] = estimate(years);
    if (pd === 1)
      throw insufficientData(CALLER, `every obligor rated ${show(rating)} defaulted. Leave that rating out.`);
    const warn = (reason: string) =>
      warnings.push({ code: "estimate-at-bound", message: `For ${show(rating)}, ${reason}` });
    if (pd === 0) warn("there are no defaults, so pd and volatility are 0. Take them from a longer history.");
    else if (volatility === 0)
      warn("the years differ no more than chance would make them, so volatility is 0.");
    else if (volatility === MOST_VOLATILITY)
      warn(`volatility is set to ${MOST_VOLATILITY}, the most that a job allows.`);
    const errors = pd > 0 ? jackknife(years, JACKKNIFE_BLOCKS, estimate, warnings) : undefined;
    const isInside = volatility > 0 && volatility < MOST_VOLATILITY;
    return {
      rating,
      pd,
      ...(errors && { pdError: errors[0] }),
      volatility,
      ...(errors && isInside && { volatilityError: errors[1] }),
    };
  });
}

function estimate(years: DefaultCount[]): [pd: number, volatility: number] {
  const pd = mean(ratesOf(years));
  const { pdVariance } = gordyMoments(years);
  if (!(pdVariance > 1e-12 * pd * pd)) return [pd, 0];
  const volatility = callExtra("hazardVolatility", {
    pd,
    variance: pdVariance,
  });
  return [pd, volatility < MOST_VOLATILITY ? volatility : MOST_VOLATILITY];
}
