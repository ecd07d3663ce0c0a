import { stirlingError } from "../math/log-gamma";
import { LOG_SQRT_TWO_PI } from "../math/normal";
import { Random } from "./stream";

/** Below this mean, inversion is the quicker. */
const REJECTION_START: f64 = 20;

/**
 * With the published constants, the hat dips up to 0.6% under the masses and the squeeze rises up to 0.6% over
 * them (found on a grid of means from 10 to 1e5; both gaps close as the mean grows). These restore the bounds.
 */
const HAT_SLACK: f64 = 1.01;
const SQUEEZE_SLACK: f64 = 0.98;

/** Searches up from 0. */
function byInversion(random: Random, mean: f64): f64 {
  let u = random.uniform();
  // P(0) is at least 1 - mean, which spares most small means the exponential.
  if (u <= 1 - mean) return 0;
  const massAtZero = Math.exp(-mean);
  while (true) {
    for (let k: f64 = 0, mass = massAtZero; mass > 0; k++) {
      if (u <= mass) return k;
      u -= mass;
      mass *= mean / (k + 1);
    }
    // The rounded masses fell short of u.
    u = random.uniform();
  }
}

/** Whether `height` is at most P(k). In Stirling's form, no term is much larger than |k - mean|. */
function isUnderMass(height: f64, k: f64, mean: f64): bool {
  const excess = k + 1 - mean;
  const leading = excess - k * Math.log1p(excess / mean) - LOG_SQRT_TWO_PI;
  return Math.log(height * sqrt(k + 1)) <= leading - stirlingError(k + 1);
}

/** Hörmann's transformed rejection with a squeeze, PTRS (1993), with his symbols and constants. */
function byRejection(random: Random, mean: f64): f64 {
  const b = 0.931 + 2.53 * sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  while (true) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const margin = 0.5 - abs(u);
    const k = floor(((2 * a) / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= SQUEEZE_SLACK * (0.9277 - 3.6224 / (b - 2))) return k;
    if (k < 0) continue;
    const hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
    if (isUnderMass(v * hat * HAT_SLACK, k, mean)) return k;
  }
}

/** A Poisson variate, in constant expected time. */
export function poisson(random: Random, mean: f64): f64 {
  if (!(mean >= 0 && mean < Infinity)) throw new Error("a Poisson variate needs a finite mean of 0 or more");
  return mean < REJECTION_START ? byInversion(random, mean) : byRejection(random, mean);
}
