import { log1pPair, logPair } from "../math/elementary";
import { stirlingError } from "../math/log-gamma";
import { both, first, second } from "../math/pair";
import { polynomialPair } from "../math/polynomial";
import { Random } from "./stream";

/** Below this mean, inversion is the quicker. The rejection's hat holds from a mean of 10. */
const REJECTION_START: f64 = 14;

/** -log(1 - p) / p. Up to `SERIES_END`, the terms left out are below 1e-17. */
const LOG_SERIES = memory.data<f64>([
  1,
  1.0 / 2,
  1.0 / 3,
  1.0 / 4,
  1.0 / 5,
  1.0 / 6,
  1.0 / 7,
  1.0 / 8,
  1.0 / 9,
  1.0 / 10,
  1.0 / 11,
]);
const SERIES_END: f64 = 1.0 / 32;

/** log(1 - p). The whole search waits for it, and the series needs no division. */
// @inline
function logSurvival(p: f64): f64 {
  return p <= SERIES_END ? -p * first(polynomialPair(LOG_SERIES, 10, both(p))) : Math.log1p(-p);
}

/** Searches up from 0. */
function byInversion(random: Random, trials: f64, p: f64): f64 {
  let u = random.uniform();
  // P(0) is at least 1 - mean, which spares most small means the exponential.
  if (u <= 1 - trials * p) return 0;
  const odds = p / (1 - p);
  const massAtZero = Math.exp(trials * logSurvival(p));
  while (true) {
    for (let k: f64 = 0, mass = massAtZero; mass > 0; k++) {
      if (u <= mass) return k;
      u -= mass;
      mass *= (odds * (trials - k)) / (k + 1);
    }
    // The rounded masses fell short of u.
    u = random.uniform();
  }
}

/** Whether `height` is at most P(k) / P(mode). In Stirling's form, no term is much larger than |k - mode|. */
function isUnderMass(height: f64, k: f64, trials: f64, p: f64): bool {
  const mode = floor((trials + 1) * p);
  const step = k - mode;
  const logs = logPair(f64x2(height, (p * (trials - k + 1)) / ((1 - p) * (k + 1))));
  const growth = log1pPair(f64x2(step / (mode + 1), -step / (trials - mode + 1)));
  const leading = step * second(logs) - (mode + 0.5) * first(growth) - (trials - mode + 0.5) * second(growth);
  const atMode = stirlingError(mode + 1) + stirlingError(trials - mode + 1);
  return first(logs) <= leading + atMode - stirlingError(k + 1) - stirlingError(trials - k + 1);
}

/** Hörmann's transformed rejection with a squeeze, BTRS (1993), with his symbols and constants. */
function byRejection(random: Random, trials: f64, p: f64): f64 {
  const deviation = sqrt(trials * p * (1 - p));
  const b = 1.15 + 2.53 * deviation;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  while (true) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const margin = 0.5 - abs(u);
    const k = floor(((2 * a) / margin + b) * u + trials * p + 0.5);
    if (margin >= 0.07 && v * b <= 0.92 * b - 4.2) return k;
    if (k < 0 || k > trials) continue;
    const hat = ((2.83 + 5.1 / b) * deviation) / (a / (margin * margin) + b);
    if (isUnderMass(v * hat, k, trials, p)) return k;
  }
}

/**
 * The number of successes in a whole number of trials, in constant expected time. A probability that has been
 * rounded past 0 or 1 counts as 0 or 1.
 */
export function binomial(random: Random, trials: f64, probability: f64): f64 {
  if (!(trials >= 0 && trials <= f64.MAX_SAFE_INTEGER) || isNaN(probability)) {
    throw new Error("a binomial variate needs 0 to 2^53 trials and a probability");
  }
  const mirrored = probability > 0.5;
  const p = mirrored ? 1 - probability : probability;
  let k: f64 = 0;
  if (trials * p >= REJECTION_START) k = byRejection(random, trials, p);
  else if (trials * p > 0) k = byInversion(random, trials, p);
  return mirrored ? trials - k : k;
}
