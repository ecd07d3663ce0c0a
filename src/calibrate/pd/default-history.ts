import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { between, keys, oneOf } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { significant } from "../../job/wording.js";
import type { ProbitFit } from "../../wasm/boundary.js";
import { callExtra } from "../../wasm/extras.js";
import { nameSchema } from "../arguments.js";
import { jackknife } from "../jackknife.js";
import { mean, variance } from "../moments.js";
import {
  checkHistory,
  countArrays,
  ratesOf,
  requireScatter,
  thinHistoryWarnings,
  USE_MEAN_VALUE,
  type DefaultCount,
} from "./counts.js";

interface PdFit {
  formatVersion: 1;
  /** Over one period. */
  pd: number;
  pdError: number;
  warnings: Warning[];
}

interface FitsByMethod {
  "maximum-likelihood": PdFit & {
    rho: number;
    rhoError: number;
    /** At 95%, from the profile likelihood. */
    rhoInterval: [low: number, high: number];
  };
  "mean-value": PdFit & {
    /** Only for a history without defaults: the PD that would give one with a chance of 5%. */
    pdUpperBound?: number;
  };
  "credit-risk-plus": PdFit & {
    /** Gordy's estimate of the PD's variance, which may be negative. */
    pdVariance: number;
    pdVolatility: number;
    /** Of a gamma sector of mean 1. */
    sectorVariance: number;
    sectorVarianceError?: number;
    model: { dependence: { type: "credit-risk-plus"; variances: Record<string, number> } };
  };
}

type Method = keyof FitsByMethod;

export type DefaultHistoryFit<Chosen extends Method = "maximum-likelihood"> = FitsByMethod[Chosen];

export interface DefaultHistoryOptions<Chosen extends Method = Method> {
  /** Default: "maximum-likelihood". */
  method?: Chosen;
  /** For "mean-value": the asset correlation that its error assumes. Without it, the rates' scatter gives the error. */
  rho?: number;
  /** For "credit-risk-plus": the sector's name in `model`. Default: "sector". */
  sector?: string;
}

const CALLER = "fitDefaultHistory";
const JACKKNIFE_BLOCKS = 200;

const schema = keys({
  method: v.optional(oneOf(["maximum-likelihood", "mean-value", "credit-risk-plus"]), "maximum-likelihood"),
  rho: v.optional(between(0, 0.99)),
  sector: v.optional(nameSchema),
});

/**
 * The PD of a grade or segment, and how its defaults cluster, from its counts in independent periods.
 *
 * - "maximum-likelihood" fits `pd` and `rho` of the Gaussian one-factor model.
 * - "mean-value" takes the mean of the rates.
 * - "credit-risk-plus" is Gordy's estimator of the PD's variance. A negative estimate is reported, warned of, and
 *   taken as 0.
 *
 * A period has up to 10 million obligors.
 */
export function fitDefaultHistory<Chosen extends Method = "maximum-likelihood">(
  history: readonly DefaultCount[],
  options: DefaultHistoryOptions<Chosen> = {},
): DefaultHistoryFit<Chosen> {
  const counts = checkHistory(CALLER, history);
  const { method, rho, sector } = checkArguments(CALLER, schema, options, "options");
  if (rho !== undefined && method !== "mean-value")
    throw badArgument(CALLER, `rho is read only by the method "mean-value". Choose that, or remove rho.`);
  if (sector !== undefined && method !== "credit-risk-plus")
    throw badArgument(
      CALLER,
      `sector is read only by the method "credit-risk-plus". Choose that, or remove sector.`,
    );
  const warnings = thinHistoryWarnings(counts);
  const fits = {
    "maximum-likelihood": () => byLikelihood(counts, warnings),
    "mean-value": () => byMeanValue(counts, rho, warnings),
    "credit-risk-plus": () => byGordy(counts, sector ?? "sector", warnings),
  };
  return { formatVersion: 1, ...fits[method](), warnings } as DefaultHistoryFit<Chosen>;
}

/** The Gaussian one-factor model, by maximum likelihood. */
export function fitPdAndRho(caller: string, history: DefaultCount[], remedy: string): ProbitFit {
  requireScatter(caller, history, 2, remedy);
  const answer = callExtra("probitDefaultHistory", countArrays(history));
  if (answer && Number.isFinite(answer.rhoLow + answer.rhoHigh)) return answer;
  throw insufficientData(
    caller,
    `the likelihood has no peak at a rho below 0.99. Check the counts. ${remedy}`,
  );
}

function byLikelihood(history: DefaultCount[], warnings: Warning[]) {
  const { rhoLow, rhoHigh, ...fit } = fitPdAndRho(CALLER, history, USE_MEAN_VALUE);
  if (rhoLow === 0)
    warnings.push({
      code: "correlation-not-shown",
      message: `The history does not tell rho from 0, nor from ${rhoHigh.toPrecision(2)}. Capital rests on rho: do not take ${significant(fit.rho, 2)} on this evidence alone.`,
    });
  return { ...fit, rhoInterval: [rhoLow, rhoHigh] };
}

/** The share of one obligor's variance that stays in a period's default rate when obligors are independent. */
const granularity = (history: DefaultCount[]) => mean(history.map(({ obligors }) => 1 / obligors));

/** Wehrspohn I.B.4, with the error of its footnote 111 for periods of unequal size. */
function byMeanValue(history: DefaultCount[], rho: number | undefined, warnings: Warning[]) {
  const rates = ratesOf(history);
  const pd = mean(rates);
  if (pd === 0) {
    const pdUpperBound = callExtra("pdBoundWithoutDefaults", {
      ...countArrays(history),
      rho: rho ?? 0,
    });
    warnings.push({
      code: "no-defaults",
      message: `The history has no defaults, so its mean and error are 0, but the PD is not. At 95%, and with a rho of ${rho ?? 0}, it is below ${pdUpperBound.toPrecision(3)}.`,
    });
    return { pd, pdError: 0, pdUpperBound };
  }
  const share = granularity(history);
  const independent = share * pd * (1 - pd);
  if (rho === undefined && history.length < 2)
    throw insufficientData(CALLER, "one period has no scatter to give the mean an error. Give rho.");
  const rateVariance =
    rho === undefined
      ? Math.max(variance(rates), independent)
      : independent + (1 - share) * callExtra("defaultIndicatorCovariance", { pd, rho });
  return { pd, pdError: Math.sqrt(rateVariance / history.length) };
}

/** The scatter of the rates less the part that chance alone gives: Wehrspohn I.B.5.c. */
export function gordyMoments(history: DefaultCount[]) {
  const rates = ratesOf(history);
  const [pd, share] = [mean(rates), granularity(history)];
  const pdVariance = (variance(rates) - share * pd * (1 - pd)) / (1 - share);
  return { pdVariance, relativeVariance: pdVariance / (pd * pd) };
}

function byGordy(history: DefaultCount[], sector: string, warnings: Warning[]) {
  requireScatter(CALLER, history, 2);
  const { pdVariance, relativeVariance } = gordyMoments(history);
  if (pdVariance < 0)
    warnings.push({
      code: "negative-variance",
      message: `The default rates vary less than chance alone would make them, so the PD's variance comes out at ${pdVariance.toPrecision(3)}. It is taken as 0, which makes defaults independent: do not set capital by that.`,
    });
  const errors = jackknife(
    history,
    JACKKNIFE_BLOCKS,
    (kept) => [gordyMoments(kept).relativeVariance],
    warnings,
  );
  const sectorVariance = Math.max(relativeVariance, 0);
  return {
    ...byMeanValue(history, undefined, warnings),
    pdVariance,
    pdVolatility: Math.sqrt(Math.max(pdVariance, 0)),
    sectorVariance,
    ...(errors && { sectorVarianceError: errors[0] }),
    model: { dependence: { type: "credit-risk-plus", variances: { [sector]: sectorVariance } } },
  };
}
