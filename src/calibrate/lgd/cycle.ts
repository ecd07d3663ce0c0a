// Splits a yearly figure, such as the mean LGD, into the part that the LGD factor moves and the noise of a few defaults.
import { covariance, mean, variance } from "../jackknife.js";
import type { FactorGuess } from "./economy.js";

export interface Year {
  /** Empty if the year is only in the economy's history. */
  lgds: number[];
  lgd: number;
  /** The variance among its LGDs, if it has two. */
  spread?: number;
  factor?: FactorGuess;
}

export interface Cycle {
  /** Over all states of the economy. */
  mean: number;
  /** Without the noise, and so perhaps negative. */
  variance: number;
  /** With the default factor, if the economy's history tells anything of it. */
  covariance?: number;
}

/**
 * `values` and their sampling variances, `noises`, are those of the years with LGDs. Each year counts alike, since
 * counting defaults would count bad years more. The slope on the factor's mean given the defaults is not flattened by
 * their noise, as that on a default rate is; and it carries the moments over to the years with no LGDs (Pearson and
 * Lawley), which tend to be the good ones.
 */
export function cycleOf(years: Year[], values: number[], noises: number[]): Cycle {
  const seen = { mean: mean(values), variance: variance(values) - mean(noises) };
  if (!years[0].factor) return seen;
  const all = years.map(({ factor }) => factor!.mean);
  const some = years.filter(({ lgds }) => lgds.length > 0).map(({ factor }) => factor!.mean);
  const whole = variance(all) + mean(years.map(({ factor }) => factor!.variance));
  if (some.every((value) => value === some[0]) || !(variance(some) > 1e-6 * whole)) return seen;
  const slope = covariance(values, some) / variance(some);
  return {
    mean: seen.mean + slope * (mean(all) - mean(some)),
    variance: seen.variance + slope * slope * (variance(all) - variance(some)),
    covariance: slope * Math.sqrt(whole),
  };
}
