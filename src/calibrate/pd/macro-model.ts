import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { keys, oneOf, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { callExtra } from "../../wasm/extras.js";
import { fitProcesses, nextMean, type FactorProcess } from "./autoregression.js";
import {
  checkHistory,
  countArrays,
  ratesOf,
  requireScatter,
  thinHistoryWarnings,
  type DefaultCount,
} from "./counts.js";
import {
  boundedPd,
  factorsSchema,
  LaggedFactors,
  pdBoundsSchema,
  type MacroFactors,
} from "./macro-factors.js";
import { simulatePaths, forecastSchema, type MacroPaths } from "./macro-paths.js";
import type { Coefficients, Design } from "./regression.js";

export interface MacroModelInput {
  history: readonly DefaultCount[];
  factors: MacroFactors;
  /** "logit" (default) is Credit Portfolio View, and "linear" the CRE model. */
  link?: "logit" | "linear";
  /** How many periods a factor takes to act. Default: 0 for "logit", and 1, its least, for "linear". */
  lag?: number;
  /** For "logit": of each factor's autoregression. Default: 2. */
  order?: number;
  /** For "logit": simulates so many periods ahead. By default there are 1,000 paths, and the seed is fixed. */
  forecast?: { periods: number; paths?: number; seed?: number };
  /** For "linear": the least and the greatest PD. Default: 0 and 1. */
  pdBounds?: readonly [least: number, most: number];
}

/** The PD, or its logit, is `intercept`, plus each `coefficient` times its factor, plus a residual. */
export interface MacroModelFit extends Partial<MacroPaths> {
  formatVersion: 1;
  /** Of the period after the history. */
  pd: number;
  pdError: number;
  intercept: number;
  interceptError: number;
  factors: { name: string; coefficient: number; coefficientError: number }[];
  residualDeviation: number;
  /** This and the rest come with the logit link. */
  residualDeviationError?: number;
  processes?: FactorProcess[];
  /** Its volatility is all that is not yet known of the next period's logit. */
  model?: { dependence: { type: "logit"; volatility: number } };
  warnings: Warning[];
}

const CALLER = "fitMacroModel";
/** A standardised coefficient with a larger error than this is on its way to infinity. */
const WIDEST_ERROR = 50;

const schema = keys({
  history: v.unknown(),
  factors: factorsSchema,
  link: v.optional(oneOf(["logit", "linear"]), "logit"),
  lag: v.optional(wholeNumber(0, 100)),
  order: v.optional(wholeNumber(0, 12)),
  forecast: v.optional(forecastSchema),
  pdBounds: pdBoundsSchema,
});

const LINK_OF = { order: "logit", forecast: "logit", pdBounds: "linear" } as const;

/** The periods of a history whose factors are known. */
interface Sample {
  counts: DefaultCount[];
  design: Design;
  lagged: LaggedFactors;
  lag: number;
  warnings: Warning[];
}

/**
 * How a segment's PD follows the economy, and its PD for the next period: Wehrspohn I.B.6 and I.B.7.
 *
 * - "logit": the PD's logit is linear in the factors, plus a normal residual, by maximum likelihood on the counts.
 *   Each factor is autoregressive. `pd` and `model` go into a job together.
 * - "linear": the default rate is linear in factors that are already known, by least squares.
 *
 * A positive coefficient raises the PD. The paths of a forecast ignore the error of all estimates, and `pdError`
 * ignores that of the autoregressions.
 */
export function fitMacroModel(macro: MacroModelInput): MacroModelFit {
  const options = checkArguments(CALLER, schema, macro);
  const history = checkHistory(CALLER, options.history);
  const { link, lag = link === "linear" ? 1 : 0 } = options;
  for (const [key, only] of Object.entries(LINK_OF))
    if (options[key as keyof typeof LINK_OF] !== undefined && link !== only)
      throw badArgument(
        CALLER,
        `${key} is read only with the link "${only}". Choose that, or remove ${key}.`,
      );
  if (link === "linear" && lag === 0)
    throw badArgument(
      CALLER,
      "lag is 0, but the linear model forecasts from factors already known. Write 1 or more.",
    );

  const warnings: Warning[] = [];
  const lagged = new LaggedFactors(CALLER, options.factors, history.length, lag, warnings);
  const design = lagged.design();
  const counts = lagged.periods.map((period) => history[period]);
  requireScatter(CALLER, counts, lagged.names.length + 2);
  warnings.push(...thinHistoryWarnings(counts));
  const sample = { counts, design, lagged, lag, warnings };
  const fit = link === "linear" ? fitLinear(sample, options.pdBounds) : fitLogit(sample, options);
  return { formatVersion: 1, ...fit, warnings };
}

function describe({ design, lagged }: Sample, fit: Coefficients) {
  const intercept = design.intercept(fit);
  const factors = design
    .slopes(fit)
    .map(({ value, error }, i) => ({ name: lagged.names[i], coefficient: value, coefficientError: error }));
  return { intercept: intercept.value, interceptError: intercept.error, factors };
}

function fitLinear(sample: Sample, pdBounds: number[] | undefined) {
  const { counts, design, lagged, warnings } = sample;
  const fit = design.leastSquares(ratesOf(counts));
  const next = lagged.next;
  lagged.warnIfUnseen(next, warnings);
  const { value, error } = design.predict(fit, next);
  return {
    pd: boundedPd(value, pdBounds, "the next period", warnings),
    pdError: error,
    ...describe(sample, fit),
    residualDeviation: Math.sqrt(fit.variance),
  };
}

function fitLogit(sample: Sample, { order = 2, forecast }: v.InferOutput<typeof schema>) {
  const { counts, design, lagged, lag, warnings } = sample;
  // This refuses factors that are not independent, by name.
  design.leastSquares(ratesOf(counts));
  const processes = fitProcesses(CALLER, lagged.names, lagged.series, order, warnings);
  const next = lag > 0 ? lagged.next : processes.map((factor, i) => nextMean(factor, lagged.series[i]));
  lagged.warnIfUnseen(next, warnings);
  const { deviations } = design;
  // Of the next period's row of the design. Its leading 1 is certain, and so is a factor that acts with a lag.
  const nextCovariance = [
    [0, ...next.map(() => 0)],
    ...processes.map(({ covariances }, i) => [
      0,
      ...covariances.map((covariance, j) => (lag > 0 ? 0 : covariance / (deviations[i] * deviations[j]))),
    ]),
  ];
  const answer = callExtra("logitDefaultHistory", {
    ...countArrays(counts),
    design: design.matrix,
    nextMean: Float64Array.from(design.rowOf(next)),
    nextCovariance: Float64Array.from(nextCovariance.flat()),
  });
  const fit = answer && { coefficients: answer.estimates, covariance: answer.covariance };
  if (!fit || design.slopes(fit).some(({ error }, i) => !(error * deviations[i] < WIDEST_ERROR)))
    throw insufficientData(
      CALLER,
      "the likelihood has no peak, as when a factor parts the periods with defaults from those without. Add periods, or remove a factor.",
    );

  const { pd, pdError, residualDeviation, residualDeviationError, volatility } = answer;
  if (residualDeviation === 0)
    warnings.push({
      code: "no-residual",
      message:
        "The factors and chance explain all the scatter of the default rates, so the residual deviation comes out at 0. That is common in a short history, and understates the tail.",
    });
  const line = describe(sample, fit);
  const coefficients = line.factors.map(({ coefficient }) => coefficient);
  const logit = {
    intercept: line.intercept,
    coefficients,
    residualDeviation,
    lag,
    processes,
    series: lagged.series,
  };
  return {
    pd,
    pdError,
    ...line,
    residualDeviation,
    residualDeviationError,
    processes,
    model: { dependence: { type: "logit" as const, volatility } },
    ...(forecast && simulatePaths(CALLER, logit, forecast)),
  };
}
