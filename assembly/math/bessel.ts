// The modified Bessel function of the second kind, for x from 0 to infinity and an order up to 1e100 in size.
import { expm1Pair, expPair } from "./elementary";
import { logGamma, logGammaRatio } from "./log-gamma";
import { LOG_SQRT_TWO_PI } from "./normal";
import { both, first, multiplyAdd, second } from "./pair";

/** Below this x, the terms after the leading powers are lost in rounding. */
const TINY: f64 = 1e-17;

/** Above this curvature, the integrand is a normal density in every digit. */
const SHARP: f64 = 1e16;

/** The logarithm of (Gamma(order) (2 / x)^order + Gamma(-order) (x / 2)^order) / 2. */
function logLeadingPowers(x: f64, order: f64): f64 {
  const logInverse = Math.LN2 - Math.log(x);
  if (order >= 0.5) return logGamma(order) + order * logInverse - Math.LN2;
  order = max(order, 1e-100);
  const larger = logGammaRatio(1, order) + order * logInverse;
  const smaller = logGammaRatio(1, -order) - order * logInverse;
  return larger + Math.log(-Math.expm1(smaller - larger) / (2 * order));
}

/**
 * The integral over s of exp(-order (e^s - 1 - s) - rest (cosh s - 1)), with s in one lane and -s in the other.
 * The step puts the first alias of the trapezoid rule where the integrand's Fourier transform is below 1e-16.
 */
function peakArea(order: f64, rest: f64): f64 {
  const step = (2 * Math.PI) / Math.sqrt(80 * (order + rest) + 750);
  const steps = f64x2.replace_lane(both(step), 1, -step);
  const growth = expm1Pair(steps);
  let grown = growth; // e^s - 1
  let sum = both(0.5);
  for (let node: f64 = 1; ; node++) {
    const gap = f64x2.sub(f64x2.mul(both(node), steps), grown);
    const term = expPair(multiplyAdd(both(order), gap, both(0.5 * rest * first(grown) * second(grown))));
    sum = f64x2.add(sum, term);
    if (!(first(term) + second(term) > 1e-17)) break;
    grown = f64x2.add(multiplyAdd(grown, growth, growth), grown);
  }
  return step * (first(sum) + second(sum));
}

/**
 * log(e^x K(x)), which neither overflows nor underflows. K is half the integral of exp(order t - x cosh t) over
 * all t, and the trapezoid rule about the peak converges geometrically for every x and order.
 */
export function logScaledBesselK(x: f64, order: f64): f64 {
  order = abs(order);
  if (x < TINY) return logLeadingPowers(x, order);
  const curvature = x > 1e150 ? x : Math.sqrt(x * x + order * order);
  const excess = (order * order) / (curvature + x);
  const logPeak = order * Math.log1p((order + excess) / x) - excess - Math.LN2;
  if (curvature > SHARP) return logPeak + LOG_SQRT_TWO_PI - 0.5 * Math.log(curvature);
  return logPeak + Math.log(peakArea(order, (x * x) / (curvature + order)));
}

export function logBesselK(x: f64, order: f64): f64 {
  return logScaledBesselK(x, order) - x;
}

/** Measured relative error, for orders up to 300: 4e-14 for values from 1e-20 to 1e20, and 2e-13 beyond. */
export function besselK(x: f64, order: f64): f64 {
  return Math.exp(logBesselK(x, order));
}
