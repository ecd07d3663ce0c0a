// Splits a yearly figure, such as the mean LGD, into the part that the LGD factor moves and the noise of a few defaults.
import { mean, variance } from "../jackknife.js";
import type { FactorGuess } from "./economy.js";
import { sum } from "../../model/sum.js";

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
 * `values`, their sampling variances, `noises`, and their `weights` are those of the years with LGDs. The slope on the
 * factor's mean given the defaults is not flattened by their noise, as that on a default rate is. It also carries the
 * moments over to the years that have no LGDs or little weight (Pearson and Lawley), which tend to be the good ones.
 */
export function cycleOf(
  years: Year[],
  values: number[],
  noises: number[],
  weights = values.map(() => 1),
): Cycle {
  const total = sum(weights);
  const shares = weights.map((weight) => weight / total);
  const average = (series: number[]) => sum(series.map((value, t) => shares[t] * value));
  const freedom = 1 - average(shares);
  function comovement(first: number[], second: number[]): number {
    const [a, b] = [average(first), average(second)];
    return average(first.map((value, t) => (value - a) * (second[t] - b))) / freedom;
  }

  const noise = average(noises.map((own, t) => own * (1 - shares[t]))) / freedom;
  const seen = { mean: average(values), variance: comovement(values, values) - noise };
  if (!years[0].factor) return seen;
  const all = years.map(({ factor }) => factor!.mean);
  const some = years.filter(({ lgds }) => lgds.length > 0).map(({ factor }) => factor!.mean);
  const whole = variance(all) + mean(years.map(({ factor }) => factor!.variance));
  const spread = comovement(some, some);
  if (some.every((value) => value === some[0]) || !(spread > 1e-6 * whole)) return seen;
  const slope = comovement(values, some) / spread;
  return {
    mean: seen.mean + slope * (mean(all) - average(some)),
    variance: seen.variance + slope * slope * (variance(all) - spread),
    covariance: slope * Math.sqrt(whole),
  };
}
