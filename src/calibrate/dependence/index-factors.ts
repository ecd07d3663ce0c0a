import { Matrix, solve } from "ml-matrix";
import { insufficientData } from "../../job/refusals.js";
import { adjustedRSquared, directionOf, type FactorEstimator } from "./factor-estimate.js";
import { correlationOf, crossProduct, eigenOf, standardized } from "./matrices.js";

/** Regresses each asset on indices, which are the factors. The other figures are the coefficients, asset by asset. */
export function indexFactors(caller: string, names: string[], indices: Matrix): FactorEstimator {
  return {
    names,
    leastPeriods: names.length + 5,
    estimate(returns, periods) {
      const factors = standardized(indices.subMatrixRow(periods));
      const correlation = crossProduct(factors, factors);
      if (Math.min(...eigenOf(correlation).realEigenvalues) < 1e-10)
        throw insufficientData(caller, "one of the indices is a combination of the others. Leave it out.");
      const covariances = crossProduct(factors, standardized(returns));
      const loadings = solve(correlation, covariances);
      const explained = Matrix.mul(loadings, covariances).sum("column");
      return {
        rho: explained.map((share) => adjustedRSquared(share, returns.rows, names.length)),
        correlation: correlationOf(correlation),
        direction: (asset) => directionOf(loadings.getColumn(asset), explained[asset]),
        others: loadings.transpose().to1DArray(),
        warnings: [],
      };
    },
  };
}
