// Kummer's confluent hypergeometric function. For 0 < a < b it is the mean of e^(x X), with X beta of shapes a and b - a.
import { logGammaRatio } from "./log-gamma";
import { both, first } from "./pair";
import { exactSum, wide, wideProduct, wideQuotient, wideSum } from "./wide";

const MOST_TERMS: f64 = 1e6;
const NEGLIGIBLE: f64 = 1e-17;

/** Wide sums keep 31 digits, so this much cancellation leaves 13. */
const MOST_CANCELLATION: f64 = 1e18;

/** Sums are kept in range by dividing them by a power of two, which is exact. */
const RESCALE: f64 = 1.157920892373162e77;
const LOG_RESCALE_HIGH: f64 = 177.445678223346;
const LOG_RESCALE_LOW: f64 = 5.936759843446527e-15;

/** value e^logScale, where e^logScale alone may be out of range. */
function scaled(value: f64, logScale: f64): f64 {
  if (abs(logScale) < 700) return value * Math.exp(logScale);
  return copysign(Math.exp(logScale + Math.log(abs(value))), value);
}

/** e^shift M(x, a, b) for x > 0, by the power series in wide numbers. */
function powerSeries(x: f64, a: v128, b: f64, shift: f64): f64 {
  let term = wide(1);
  let sum = term;
  let largest: f64 = 1;
  let unit: f64 = 1;
  let logScale = wide(shift);
  for (let k: f64 = 0; k < MOST_TERMS; k++) {
    const rising = wideSum(a, wide(k));
    // No later term is more than this multiple of the one before it.
    const size = abs(first(rising));
    const bound = x * min(max(1, size / (k + 1)) / (b + k), max(1, size / (b + k)) / (k + 1));
    const settled = size == 0 || abs(first(term)) * bound < NEGLIGIBLE * (1 - bound) * abs(first(sum));
    if (settled) {
      return largest < MOST_CANCELLATION * max(abs(first(sum)), unit)
        ? scaled(first(sum), first(logScale))
        : NaN;
    }
    term = wideProduct(
      term,
      wideQuotient(wideProduct(rising, wide(x)), wideProduct(exactSum(b, k), wide(k + 1))),
    );
    sum = wideSum(sum, term);
    largest = max(largest, abs(first(term)));
    while (largest > RESCALE && largest < Infinity) {
      term = f64x2.div(term, both(RESCALE));
      sum = f64x2.div(sum, both(RESCALE));
      largest /= RESCALE;
      unit /= RESCALE;
      logScale = wideSum(logScale, wide(LOG_RESCALE_HIGH, LOG_RESCALE_LOW));
    }
    if (first(a) > 0 && first(logScale) > 710) return Infinity;
    if (!(largest < Infinity)) break;
  }
  return NaN;
}

/** Whether the asymptotic series converges at once, and the part of M that does not grow as e^x is negligible. */
function isFar(x: f64, a: f64, gap: f64): bool {
  const isPolynomial = a <= 0 && a == floor(a);
  return !isPolynomial && a > -1000 && x > 2000 + 4 * (abs(a) + abs(gap)) && x > abs(gap * (1 - a));
}

/** e^(shift - x) M(x, a, b) for a large x, where `gap` is b - a. */
function asymptoticSeries(x: f64, a: f64, b: f64, gap: f64, shift: f64): f64 {
  let term: f64 = 1;
  let sum: f64 = 1;
  for (let k: f64 = 0; k < 100 && abs(term) > NEGLIGIBLE; k++) {
    term *= ((gap + k) * (1 - a + k)) / (k + 1) / x;
    sum += term;
  }
  let logScale = shift - gap * Math.log(x);
  for (; a < 0; a++, gap--) {
    logScale += Math.log(-a);
    sum = -sum;
  }
  return scaled(sum, logScale + (gap > 0 ? logGammaRatio(a, gap) : -logGammaRatio(b, -gap)));
}

function limit(x: f64, a: f64): f64 {
  if (a > 0) return x > 0 ? Infinity : 0;
  return x > 0 && (<i64>ceil(-a)) & 1 ? -Infinity : Infinity;
}

/**
 * For b > 0. Kummer's transformation makes x positive; then the power series, or the asymptotic one beyond 2,000.
 * NaN where neither can give 12 digits: where M oscillates fast, or the series needs over a million terms.
 * Measured relative error: 2e-14 for values from 1e-20 to 1e20, and 2e-13 beyond.
 */
export function kummerM(x: f64, a: f64, b: f64): f64 {
  if (x == 0 || a == 0) return 1;
  if (abs(x) == Infinity) return limit(x, a);
  const upper = x > 0 ? wide(a) : exactSum(b, -a);
  const gap = x > 0 ? b - a : a;
  if (isFar(abs(x), first(upper), gap)) return asymptoticSeries(abs(x), first(upper), b, gap, max(x, 0));
  return powerSeries(abs(x), upper, b, min(x, 0));
}
