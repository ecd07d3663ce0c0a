// Factor analysis by maximum likelihood. Principal components would count an asset's own noise as systematic.
import { inverse, Matrix, QrDecomposition } from "ml-matrix";
import { insufficientData } from "../../job/refusals.js";
import type { Warning } from "../../job/warning.js";
import { adjustedRSquared, directionOf, type FactorEstimator } from "./factor-estimate.js";
import { crossProduct, eigenOf, standardized } from "./matrices.js";

/** The likelihood may rise all the way to an asset with no noise of its own: Heywood's case. */
const LEAST_NOISE = 0.005;
/** A step that moves no asset's own variance by more than this ends the search. */
const SETTLED = 1e-6;
const MOST_STEPS = 1000;
const POWER_STEPS = 30;

/** Multiplies by the assets' correlation matrix. */
type Correlate = (columns: Matrix) => Matrix;

export function latentFactors(caller: string, count: number, assets: number): FactorEstimator {
  // Ledermann's bound: with fewer assets there are more loadings than correlations.
  const leastAssets = Math.ceil(count + (1 + Math.sqrt(1 + 8 * count)) / 2);
  if (assets < leastAssets) {
    const reason = `factors is ${count}, which needs at least ${leastAssets} assets, and returns has ${assets}. Give more assets, fewer factors, or indices.`;
    throw insufficientData(caller, reason);
  }
  // The fit to all periods, from which each of the jackknife's starts.
  let fullFit: Matrix | undefined;
  return {
    names: Array.from({ length: count }, (_, factor) => `factor${factor + 1}`),
    leastPeriods: count + 5,
    estimate(returns) {
      const correlate = correlator(standardized(returns));
      const { loadings, isSettled } = maximizeLikelihood(
        correlate,
        fullFit ?? components(correlate, assets, count),
      );
      fullFit ??= loadings;
      const explained = explainedBy(loadings);
      const { rotated, strengths } = ordered(loadings);
      return {
        rho: explained.map((share) => adjustedRSquared(share, returns.rows, count)),
        correlation: Matrix.eye(count).to2DArray(),
        direction: (asset) => directionOf(rotated.getRow(asset), explained[asset]),
        warnings: factorWarnings(
          strengths,
          assets / returns.rows,
          isSettled && Math.max(...explained) < 1 - LEAST_NOISE,
        ),
      };
    },
  };
}

function correlator(scores: Matrix): Correlate {
  const transposed = scores.transpose();
  if (scores.columns > scores.rows) return (columns) => transposed.mmul(scores.mmul(columns));
  const correlation = transposed.mmul(scores);
  return (columns) => correlation.mmul(columns);
}

const explainedBy = (loadings: Matrix) => Matrix.mul(loadings, loadings).sum("row");
const noisesOf = (loadings: Matrix) => explainedBy(loadings).map((share) => Math.max(1 - share, LEAST_NOISE));

function inverseRoot(symmetric: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix: vectors } = eigenOf(symmetric);
  const roots = realEigenvalues.map((value) => Math.sqrt(Math.max(value, 1e-12)));
  return vectors.clone().divRowVector(roots).mmul(vectors.transpose());
}

/** Somewhat less than the leading principal components, by subspace iteration from a start with no pattern. */
function components(correlate: Correlate, assets: number, count: number): Matrix {
  // Park and Miller's generator.
  let seed = 1;
  let basis = Matrix.rand(assets, count, { random: () => (seed = (seed * 16807) % 2147483647) / 2147483647 });
  for (let step = 0; step < POWER_STEPS; step++)
    basis = new QrDecomposition(correlate(basis).add(basis.mul(0.01))).orthogonalMatrix;
  const image = correlate(basis);
  return image.mmul(inverseRoot(crossProduct(basis, image))).mul(0.9);
}

/** Rubin and Thayer's EM, with the factors' covariance set free in each step, which spares hundreds of steps. */
function maximizeLikelihood(correlate: Correlate, loadings: Matrix) {
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const noises = noisesOf(loadings);
    const weighted = loadings.clone().divColumnVector(noises);
    const posteriorCovariance = inverse(crossProduct(loadings, weighted).add(Matrix.eye(loadings.columns)));
    const scoring = weighted.mmul(posteriorCovariance);
    const covariances = correlate(scoring);
    loadings = covariances.mmul(inverseRoot(crossProduct(scoring, covariances).add(posteriorCovariance)));
    if (noisesOf(loadings).every((noise, asset) => Math.abs(noise - noises[asset]) < SETTLED))
      return { loadings, isSettled: true };
  }
  return { loadings, isSettled: false };
}

/** Any rotation fits alike. This one puts the strongest factor first, and has assets rise with each on the whole. */
function ordered(loadings: Matrix) {
  const signal = crossProduct(loadings, loadings.clone().divColumnVector(noisesOf(loadings)));
  const { realEigenvalues, eigenvectorMatrix } = eigenOf(signal);
  const rotated = loadings.mmul(eigenvectorMatrix).flipRows();
  rotated.mulRowVector(rotated.sum("column").map((total) => (total < 0 ? -1 : 1)));
  return { rotated, strengths: [...realEigenvalues].reverse() };
}

function factorWarnings(strengths: number[], assetsPerPeriod: number, isInside: boolean): Warning[] {
  const warnings: Warning[] = [];
  // Marchenko and Pastur's edge, less 1, is what pure noise reaches. The margin allows for a sample's luck.
  const weak = strengths.findIndex(
    (strength) => strength < 2 * (2 * Math.sqrt(assetsPerPeriod) + assetsPerPeriod),
  );
  if (weak >= 0) {
    const message = `Factor ${weak + 1} is no stronger than noise would be. Fit fewer factors, or give more periods.`;
    warnings.push({ code: "weak-factor", message });
  }
  if (!isInside) {
    const message =
      "The returns do not pin the factors down, and one may be a single asset's own noise. Fit fewer factors, or give more assets.";
    warnings.push({ code: "unsettled-factors", message });
  }
  return warnings;
}
