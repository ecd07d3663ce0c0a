import * as v from "valibot";
import { badArgument, checkArguments } from "../../job/arguments.js";
import { keys, mustBe, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { showAll } from "../../job/wording.js";
import { jackknife } from "../jackknife.js";
import type { FactorEstimate } from "./factor-estimate.js";
import { indexFactors } from "./index-factors.js";
import { latentFactors } from "./latent-factors.js";
import { panelFactors, type Cells, type Panel } from "./panel-factors.js";
import { byName, matrixOf, requirePeriods, returnsSchema, trendWarnings, type Returns } from "./returns.js";

export interface FactorFit {
  formatVersion: 1;
  model: { factors: { names: string[]; correlation: number[][]; weights: "loadings" } };
  /** Absent for latent factors, which are independent. */
  correlationError?: number[][];
  assets: {
    id: string;
    rho: number;
    rhoError?: number;
    /** By factor: the columns of the asset's rows in a book. */
    loadings: Record<string, number>;
    /** With `indices`. */
    loadingsError?: Record<string, number>;
  }[];
  /** With `cells`. */
  panel?: Panel;
  warnings: Warning[];
}

const CALLER = "fitFactors";
const RUNS = 20;
/** Below this many periods, a correlation's standard error is above 0.15 or so. */
const FEW_PERIODS = 36;

const label = v.custom<string>(
  (value) => typeof value === "string" && value !== "",
  mustBe("a name, as text"),
);
const schema = keys({
  returns: returnsSchema,
  factors: v.optional(wholeNumber(1, 50)),
  indices: v.optional(returnsSchema),
  cells: v.optional(
    byName(keys({ industry: label, region: label }), "an object with an entry for each asset"),
  ),
});

/** Factors, and each asset's loadings on them, from returns. Give at most one of `factors`, `indices` and `cells`. */
export function fitFactors(data: {
  returns: Returns;
  /** How many latent factors to find. Default: 1. */
  factors?: number;
  /** The returns of the factors themselves. */
  indices?: Returns;
  /** Each asset's industry and region. Every pair that occurs becomes a factor. */
  cells?: Cells;
}): FactorFit {
  const { returns: series, factors, indices, cells } = checkArguments(CALLER, schema, data);
  if ([factors, indices, cells].filter(Boolean).length > 1)
    throw badArgument(CALLER, "give only one of factors, indices and cells.");
  const ids = Object.keys(series);
  const returns = matrixOf(CALLER, "returns", series);
  const panel = cells && panelFactors(CALLER, ids, cells);
  const estimator = indices
    ? indexFactors(CALLER, Object.keys(indices), matrixOf(CALLER, "indices", indices, returns.rows))
    : (panel ?? latentFactors(CALLER, factors ?? 1, ids.length));
  requirePeriods(CALLER, returns, estimator.leastPeriods);

  const { names } = estimator;
  const periods = Array.from({ length: returns.rows }, (_, period) => period);
  const found = estimator.estimate(returns, periods);
  const warnings = [
    ...trendWarnings({ ...series, ...indices }),
    ...found.warnings,
    ...doubts(ids, found.rho, returns.rows),
  ];
  const again = (kept: number[]) => figuresOf(estimator.estimate(returns.subMatrixRow(kept), kept));
  const errors = jackknife(periods, RUNS, again, warnings);
  const otherErrors = errors?.slice(ids.length + names.length * names.length);
  return {
    formatVersion: 1,
    model: { factors: { names, correlation: found.correlation, weights: "loadings" } },
    ...(errors &&
      (indices ?? cells) && {
        correlationError: names.map((_, a) => names.map((_, b) => errors[ids.length + a * names.length + b])),
      }),
    assets: ids.map((id, asset) => {
      const rho = Math.min(Math.max(found.rho[asset], 0), 1);
      const loadings = found
        .direction(asset)
        .map(([factor, weight]) => [names[factor], weight * Math.sqrt(rho) + 0]);
      return {
        id,
        rho,
        ...(errors && { rhoError: errors[asset] }),
        loadings: Object.fromEntries(loadings) as Record<string, number>,
        ...(indices &&
          otherErrors && {
            loadingsError: Object.fromEntries(
              names.map((name, f) => [name, otherErrors[asset * names.length + f]]),
            ),
          }),
      };
    }),
    ...(panel && { panel: panel.describe(found.others!, otherErrors) }),
    warnings,
  };
}

const figuresOf = ({ rho, correlation, others = [] }: FactorEstimate) => [
  ...rho,
  ...correlation.flat(),
  ...others,
];

function doubts(ids: string[], rho: number[], periods: number): Warning[] {
  const warnings: Warning[] = [];
  const warnOf = (assets: string[], reason: string) => {
    if (assets.length > 0)
      warnings.push({ code: "estimate-at-bound", message: `For ${showAll(assets)}, ${reason}` });
  };
  warnOf(
    ids.filter((_, asset) => rho[asset] <= 0),
    "the factors explain no more than chance would, so rho is 0.",
  );
  warnOf(
    ids.filter((_, asset) => rho[asset] > 1 + 1e-9),
    "the returns vary less than their cell's effect does, so rho is 1. The panel does not suit firms of such unlike volatility.",
  );
  if (periods < FEW_PERIODS)
    warnings.push({
      code: "few-periods",
      message: `There are only ${periods} periods of returns, so the fit is rough.`,
    });
  return warnings;
}
