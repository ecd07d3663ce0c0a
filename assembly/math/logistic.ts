import { normalCdf, normalDensity } from "./normal";
import { Equation } from "./root";

export function logistic(x: f64): f64 {
  return 1 / (1 + Math.exp(-x));
}

export function logit(p: f64): f64 {
  return Math.log(p / (1 - p));
}

/**
 * The mean of `logistic(centre + spread X)`, or of its square, for a standard normal `X`; by the trapezoidal rule, to
 * about 1e-11. Where that is too sharp in `X` it integrates over the logistic variate instead.
 */
export function logisticNormalMoment(centre: f64, spread: f64, isSquared: bool): f64 {
  let sum = 0.0;
  if (abs(spread) <= 2) {
    const step = 0.8 / max(abs(spread) * 1.1, 1.1);
    for (let x = -7.5; x <= 11.5; x += step) {
      const value = logistic(centre + abs(spread) * x);
      sum += normalDensity(x) * (isSquared ? value * value : value);
    }
    return sum * step;
  }
  for (let t = min(centre, 0) - 30; t <= 28; t += 0.6) {
    const value = logistic(t);
    sum += (isSquared ? 2 * value : 1) * value * (1 - value) * normalCdf((centre - t) / abs(spread));
  }
  return sum * 0.6;
}

class LogisticMean extends Equation {
  constructor(
    private mean: f64,
    private spread: f64,
  ) {
    super();
  }

  at(centre: f64): f64 {
    return Math.log(logisticNormalMoment(centre, this.spread, false) / this.mean);
  }
}

/** The centre at which `logistic(centre + spread X)` has this mean, strictly between 0 and 1. */
export function logisticCentre(mean: f64, spread: f64): f64 {
  if (mean > 0.5) return -logisticCentre(1 - mean, spread);
  const guess = max(logit(mean) * Math.sqrt(1 + 0.35 * spread * spread), logit(mean) - (spread * spread) / 2);
  return new LogisticMean(mean, spread).solve(guess, 0.1 + 0.1 * abs(spread), 1e-12);
}
