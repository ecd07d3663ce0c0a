import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { badArgument } from "../../job/refusals.js";
import { keys, wholeNumber } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { showAll } from "../../job/wording.js";
import { nameSchema } from "../arguments.js";
import { jackknife } from "../jackknife.js";
import type { FactorEstimate } from "./factor-estimate.js";
import { indexFactors } from "./index-factors.js";
import { latentFactors } from "./latent-factors.js";
import { panelFactors, type Cells, type Panel } from "./panel-factors.js";
import { byName, matrixOf, requirePeriods, returnsSchema, trendWarnings, type Returns } from "./returns.js";

/** Give at most one of `factors`, `indices` and `cells`. */
export interface FactorInput {
  returns: Returns;
  /** How many latent factors to find. Default: 1. */
  factors?: number;
  /** The returns of the factors themselves. */
  indices?: Returns;
  /** Each asset's industry and region. Every pair that occurs becomes a factor. */
  cells?: Cells;
}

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
const JACKKNIFE_BLOCKS = 20;
/** Below this many periods, a correlation's standard error is above 0.15 or so. */
const FEW_PERIODS = 36;

const schema = keys({
  returns: returnsSchema,
  factors: v.optional(wholeNumber(1, 50)),
  indices: v.optional(returnsSchema),
  cells: v.optional(
    byName(keys({ industry: nameSchema, region: nameSchema }), "an object with an entry for each asset"),
  ),
});

/**
 * Factors, and each asset's loadings on them, from returns.
 *
 * - Latent factors are independent, and are found by maximum likelihood. `factor1` is the strongest.
 * - `indices` are fitted by least squares. With these or latent factors, `rho` is the adjusted R squared, and the
 *   loadings are scaled to match it.
 * - With `cells`, a firm's return is its cell's effect plus its own noise. A cell's effect is `beta` times its
 *   region's factor, plus a residual with one volatility throughout the region. Each cell needs two firms, and its
 *   factor is named `industry/region`.
 *
 * Standard errors are by the jackknife over 20 blocks of periods, so they allow for heavy tails. Each is itself
 * uncertain by about a sixth.
 */
export function fitFactors(data: FactorInput): FactorFit {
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
    ...assetWarnings(ids, found.rho, returns.rows),
  ];
  const refit = (kept: number[]) => flatten(estimator.estimate(returns.subMatrixRow(kept), kept));
  const flatErrors = jackknife(periods, JACKKNIFE_BLOCKS, refit, warnings);
  const errors = flatErrors && shapedLike(found, flatErrors);
  const byFactor = (values: number[]) => Object.fromEntries(names.map((name, f) => [name, values[f]]));
  return {
    formatVersion: 1,
    model: { factors: { names, correlation: found.correlation, weights: "loadings" } },
    ...(errors && (indices ?? cells) && { correlationError: errors.correlation }),
    assets: ids.map((id, asset) => {
      const rho = Math.min(Math.max(found.rho[asset], 0), 1);
      // Adding 0 turns -0 into 0.
      const loadings = found
        .direction(asset)
        .map(([f, weight]) => [names[f], weight * Math.sqrt(rho) + 0] as const);
      const own = errors?.others.slice(asset * names.length, (asset + 1) * names.length);
      return {
        id,
        rho,
        ...(errors && { rhoError: errors.rho[asset] }),
        loadings: Object.fromEntries(loadings),
        ...(indices && own && { loadingsError: byFactor(own) }),
      };
    }),
    ...(panel && { panel: panel.describe(found.others!, errors?.others) }),
    warnings,
  };
}

const flatten = ({ rho, correlation, others = [] }: FactorEstimate) => [
  ...rho,
  ...correlation.flat(),
  ...others,
];

/** The inverse of `flatten`. */
function shapedLike({ rho, correlation }: FactorEstimate, flat: number[]) {
  let end = 0;
  const take = ({ length }: number[]) => flat.slice(end, (end += length));
  return { rho: take(rho), correlation: correlation.map(take), others: flat.slice(end) };
}

function assetWarnings(ids: string[], rho: number[], periods: number): Warning[] {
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
