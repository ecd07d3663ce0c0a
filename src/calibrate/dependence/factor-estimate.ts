import type { Matrix } from "ml-matrix";
import type { Warning } from "../../job/warning.js";

/** What one way of finding factors makes of some periods of returns. */
export interface FactorEstimate {
  /** By asset. Sampling may take it outside 0 to 1. */
  rho: number[];
  correlation: number[][];
  /** An asset's weights, on those factors that it has any on, for a systematic part of variance 1. */
  direction(asset: number): [factor: number, weight: number][];
  /** Further figures that need standard errors. */
  others?: number[];
  warnings: Warning[];
}

export interface FactorEstimator {
  names: string[];
  leastPeriods: number;
  /** `returns` holds the rows `periods` of the whole. The first call has them all. */
  estimate(returns: Matrix, periods: number[]): FactorEstimate;
}

/** Takes off the share of variance that so many factors would explain by chance. */
export const adjustedRSquared = (explained: number, periods: number, factors: number) =>
  1 - ((1 - explained) * (periods - 1)) / (periods - 1 - factors);

export const directionOf = (loadings: number[], explained: number) =>
  loadings.map((loading, factor): [number, number] => [
    factor,
    explained > 0 ? loading / Math.sqrt(explained) : 0,
  ]);
