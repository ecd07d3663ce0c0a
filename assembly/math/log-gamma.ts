import { LOG_SQRT_TWO_PI } from "./normal";
import { both, first } from "./pair";
import { polynomialPair } from "./polynomial";

/** log Gamma(x) / ((x - 1) (x - 2)) for x from 1/2 to 8, from scripts/fit-coefficients.py. */
const QUOTIENT_TOP = memory.data<f64>([
  2.8386067351421644, 147.13954999835997, 1712.9288064057935, 7195.345155868257, 13107.603607282708,
  11233.113677476147, 4666.758667479811, 928.8050341333163, 83.51497155382486, 2.9633611670958815,
  0.02994737264740558, 1.6564686426836114e-5,
]);
const QUOTIENT_BOTTOM = memory.data<f64>([
  1.0, 82.75125743616263, 1364.716939881657, 7804.184571281069, 19109.52216143286, 22184.107245269053,
  12841.747778731156, 3745.8784488714364, 536.2942299265928, 35.03304721711586, 0.8927080728281747,
  0.0060403429952486576,
]);

/** B(2k) / (2k (2k - 1)), with B the Bernoulli numbers. */
const STIRLING = memory.data<f64>([
  1.0 / 12,
  -1.0 / 360,
  1.0 / 1260,
  -1.0 / 1680,
  1.0 / 1188,
  -691.0 / 360360,
  1.0 / 156,
  -3617.0 / 122400,
]);
const STIRLING_START: f64 = 8;

function quotient(x: f64): f64 {
  return (
    first(polynomialPair(QUOTIENT_TOP, 11, both(x))) / first(polynomialPair(QUOTIENT_BOTTOM, 11, both(x)))
  );
}

// @inline
function stirlingFormula(x: f64): f64 {
  return (x - 0.5) * (Math.log(x) - 1) + (LOG_SQRT_TWO_PI - 0.5);
}

/**
 * log Gamma(x) less (x - 1/2) log x - x + log sqrt(2 pi), for x > 0. With it, a ratio of huge factorials can be
 * written so that nothing large cancels. Measured absolute error from x = 1 up: 5e-15.
 */
export function stirlingError(x: f64): f64 {
  if (x < STIRLING_START) return logGamma(x) - stirlingFormula(x);
  const inverse = 1 / x;
  return inverse * first(polynomialPair(STIRLING, 7, both(inverse * inverse)));
}

/**
 * For x > 0. From 1/2 to 8, a rational function times the zeros at 1 and 2; below, one step of the recurrence;
 * above, Stirling's series. Measured error: 5 ULP, next to the zeros too.
 */
export function logGamma(x: f64): f64 {
  if (x < 0.5) return x * (x - 1) * quotient(x + 1) - Math.log(x);
  if (x < STIRLING_START) return (x - 1) * (x - 2) * quotient(x);
  return stirlingFormula(x) + stirlingError(x);
}

/**
 * log Gamma(x + step) - log Gamma(x), for x and x + step above 0. The recurrence lifts x, and Stirling's series
 * is then differenced term by term, so that the error shrinks with the step.
 */
export function logGammaRatio(x: f64, step: f64): f64 {
  let lifted: f64 = 0;
  for (; min(x, x + step) < STIRLING_START; x += 1) lifted += Math.log1p(step / x);
  const before = 1 / x;
  const after = 1 / (x + step);
  let difference = -step * after * before;
  let extra = difference * (before + after) * before;
  let series: f64 = 0;
  for (let k: usize = 0; k < 8; k++) {
    series += load<f64>(STIRLING + (k << 3)) * difference;
    difference = difference * after * after + extra;
    extra *= before * before;
  }
  return (x - 0.5) * Math.log1p(step / x) + step * (Math.log(x + step) - 1) + series - lifted;
}
