import { inverse, Matrix } from "ml-matrix";
import { checkArguments } from "../../job/arguments.js";
import { insufficientData } from "../../job/refusals.js";
import { keys, oneOf } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import type { EllipticalFit } from "../../wasm/boundary.js";
import { finish } from "../../job/steps.js";
import { pivotedCholesky } from "../../model/cholesky.js";
import { callExtra } from "../../wasm/extras.js";
import { correlationOf, crossProduct } from "./matrices.js";
import { matrixOf, requirePeriods, returnsSchema, trendWarnings, type Returns } from "./returns.js";

export interface DependenceInput {
  type: "student-t" | "nig";
  returns: Returns;
}

export interface DependenceFit {
  formatVersion: 1;
  model: { dependence: { type: "student-t"; df: number } | { type: "nig"; alpha: number; delta: number } };
  df?: number;
  dfError?: number;
  /** Only `alpha delta` shapes the copula, so `delta` is set to 1. */
  alpha?: number;
  alphaError?: number;
  names: string[];
  correlation: number[][];
  correlationError: number[][];
  logLikelihood: number;
  /** Of the normal law that fits best, which has one parameter less. */
  gaussianLogLikelihood: number;
  warnings: Warning[];
}

const CALLER = "fitDependence";
const SHAPES = {
  "student-t": { name: "df", least: 0.5, most: 1000 },
  nig: { name: "alpha", least: 0.001, most: 1000 },
};
const schema = keys({ type: oneOf(["student-t", "nig"]), returns: returnsSchema });

const MOST_STEPS = 200;
/** A gain in log-likelihood that moves no estimate by more than a few thousandths of its error. */
const SETTLED = 1e-6;
/** Normal returns gain more than this once in twenty times: half the 90% point of chi-square, as normal is an edge. */
const SIGNIFICANT_GAIN = 1.353;

/**
 * A multivariate Student t or symmetric NIG law of returns, by maximum likelihood in all its parameters. The returns
 * may be assets' or factors'. It needs 8 periods, and 2 more for each series. The errors take periods as independent.
 * `df` is sought from 0.5 to 1,000, and `alpha` from 0.001 to 1,000. `names` and `correlation` suit `model.factors` or
 * `model.assetCorrelation`.
 */
export function fitDependence(data: DependenceInput): DependenceFit {
  const { type, returns: series } = checkArguments(CALLER, schema, data);
  const returns = matrixOf(CALLER, "returns", series);
  requirePeriods(CALLER, returns, 2 * returns.columns + 8);
  const { step, scatter, gaussianLogLikelihood } = maximizeLikelihood(type, returns);
  const { shape, shapeError, logLikelihood, inflation } = step;
  const { name, least, most } = SHAPES[type];
  const warnings = trendWarnings(series);
  if (logLikelihood - gaussianLogLikelihood < SIGNIFICANT_GAIN) {
    const message = `The returns fit a normal law about as well, so they put no upper bound on ${name}. The Gaussian copula will do.`;
    warnings.push({ code: "no-heavy-tails", message });
  }
  if (shape < 1.01 * least) {
    const message = `${name} is at its least, ${least}. Look for stale prices and wrong returns.`;
    warnings.push({ code: "estimate-at-bound", message });
  }
  const hasError = shapeError > 0 && shape > 1.01 * least && shape < 0.99 * most;
  const correlation = correlationOf(scatter);
  return {
    formatVersion: 1,
    model: { dependence: type === "nig" ? { type, alpha: shape, delta: 1 } : { type, df: shape } },
    [name]: shape,
    ...(hasError && { [`${name}Error`]: shapeError }),
    names: Object.keys(series),
    correlation,
    correlationError: correlation.map((row) =>
      row.map((r) => (1 - r * r) * Math.sqrt(inflation / returns.rows)),
    ),
    logLikelihood,
    gaussianLogLikelihood,
    warnings,
  };
}

/** Liu and Rubin's ECME: the kernel finds the best shape and scale, and its weights give the next centre and scatter. */
function maximizeLikelihood(type: keyof typeof SHAPES, returns: Matrix) {
  const { least, most } = SHAPES[type];
  let last: EllipticalFit | undefined;
  let gaussianLogLikelihood: number | undefined;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const shares = Matrix.columnVector(last ? [...last.weights] : Array<number>(returns.rows).fill(1));
    shares.div(shares.sum());
    const residuals = returns.clone().subRowVector(crossProduct(shares, returns));
    const weighted = residuals.clone().mulColumnVector(shares.sqrt());
    const scatter = crossProduct(weighted, weighted);
    const root = fullRoot(scatter);
    if (!root) {
      if (last) break;
      throw insufficientData(CALLER, "one series of returns is a combination of the others. Leave it out.");
    }
    const pivots = Float64Array.from(root, (row) => row.findLast((entry) => entry !== 0)!);
    const whitened = residuals.mmul(inverse(new Matrix(root)).transpose());
    const distances = Float64Array.from(Matrix.mul(whitened, whitened).sum("row"));
    const step = callExtra("tailShape", {
      isNig: type === "nig",
      least,
      most,
      distances,
      pivots,
      place: last?.place ?? 0,
    });
    gaussianLogLikelihood ??= step.gaussian;
    if (!Number.isFinite(step.logLikelihood + step.inflation) || hasCollapsed(step)) break;
    if (last && step.logLikelihood - last.logLikelihood < SETTLED)
      return { step, scatter, gaussianLogLikelihood };
    last = step;
  }
  throw insufficientData(
    CALLER,
    "the likelihood has no peak, as happens when many returns are exactly equal. Leave out stale prices, or take longer periods.",
  );
}

/** The rows of a root, each ending in its pivot and then zeros, or nothing if the scatter is singular. */
function fullRoot(scatter: Matrix): number[][] | undefined {
  const rows = finish(pivotedCholesky(correlationOf(scatter), 1e-12));
  if (rows?.[0].length !== scatter.rows) return undefined;
  return rows.map((row, a) => row.map((entry) => entry * Math.sqrt(scatter.get(a, a))));
}

/** A law that closes in on tied returns leaves the others with no weight. */
function hasCollapsed({ weights }: EllipticalFit): boolean {
  const largest = weights.reduce((a, b) => Math.max(a, b));
  return weights.filter((weight) => weight < 1e-9 * largest).length > weights.length / 10;
}
