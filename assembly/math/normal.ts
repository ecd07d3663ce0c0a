// The standard normal law. A scalar function is one lane of its pair, so the two agree in every bit.
// The rational functions come from scripts/fit-coefficients.py; their coefficients are positive, so nothing cancels.
import { expOfSumPair, logPair } from "./elementary";
import { both, first, timesSign } from "./pair";
import { polynomialPair } from "./polynomial";

export const LOG_SQRT_TWO_PI: f64 = 0.9189385332046728;
const PEAK_DENSITY: f64 = 0.3989422804014327;

/** The density and the tail are 0 in f64 well before this distance from the mean. */
const FARTHEST: f64 = 40;

/** e^(t^2 / 2) P(Z > t) for t from 0 to 40. */
const SCALED_TAIL_TOP = memory.data<f64>([
  0.5, 0.7758517764216166, 0.5954593437131126, 0.2903394260783308, 0.09815001702709403, 0.023759690530486505,
  0.00411836352178104, 0.0004945999210549069, 3.763189487848943e-5, 1.4023881719695818e-6,
]);
const SCALED_TAIL_BOTTOM = memory.data<f64>([
  1.0, 2.3495881136460888, 2.5656187675506934, 1.7189139191319192, 0.7848855544383988, 0.2561601449619065,
  0.060789460088681475, 0.01041753561044403, 0.0012432934127688882, 9.432917172848575e-5,
  3.5152658438759235e-6,
]);

/** The quantile at 1/2 + q, over q, in powers of 3/16 - q^2. */
const CENTRE_TOP = memory.data<f64>([
  3.460893689505728, 171.55335351677326, 3325.545714956027, 32035.647744387443, 161413.89975317338,
  411597.6808574353, 473336.3378109563, 188015.89633284762, 11415.509237674483,
]);
const CENTRE_BOTTOM = memory.data<f64>([
  1.0, 52.83915304452962, 1107.1828165670752, 11754.121318402962, 67122.46754219459, 202548.9612155018,
  296693.23341787705, 174589.8105434414, 25908.85808425405,
]);
const CENTRE_END: f64 = 0.1875;

/** The quantile at 1 - p, in powers of sqrt(-log p) - 13/8. */
const TAIL_TOP = memory.data<f64>([
  1.4660547737013725, 5.157881944397834, 7.33440399709262, 5.666350712354607, 2.6625798039706696,
  0.7979191246278461, 0.15375887544522526, 0.018602968949449558, 0.0013379686560212665, 5.2221595285565924e-5,
  9.480919495254359e-7, 5.725870275079067e-9,
]);
const TAIL_BOTTOM = memory.data<f64>([
  1.0, 2.3574722960816104, 2.347574820995302, 1.2951163807695631, 0.43484005520444285, 0.09129833338519591,
  0.011792691085921183, 0.000889690959499484, 3.5862021629200414e-5, 6.638306190607522e-7,
  4.048785822750344e-9, 2.709107549994644e-17,
]);
const TAIL_START: f64 = 1.625;

// @inline
function distance(x: v128): v128 {
  return f64x2.pmin(f64x2.abs(x), both(FARTHEST));
}

/** e^(-t^2 / 2). Rounding t^2 would cost up to 500 ULP, so the top 26 bits of t are squared apart, exactly. */
// @inline
function bell(t: v128): v128 {
  const high = v128.and(t, i64x2.splat((<i64>-1) << 27));
  const rest = f64x2.mul(f64x2.sub(t, high), f64x2.add(t, high));
  return expOfSumPair(f64x2.mul(f64x2.mul(high, high), both(-0.5)), f64x2.mul(rest, both(-0.5)));
}

// @inline
function scaledTail(t: v128): v128 {
  return f64x2.div(polynomialPair(SCALED_TAIL_TOP, 9, t), polynomialPair(SCALED_TAIL_BOTTOM, 10, t));
}

/** Measured error: 2 ULP. */
export function normalDensityPair(x: v128): v128 {
  return f64x2.mul(bell(distance(x)), both(PEAK_DENSITY));
}

/**
 * The smaller tail is e^(-x^2 / 2) times one rational function of |x|, with no branch.
 * Measured error: 5 ULP (relative 7e-16), down to the underflow near -38.5.
 */
export function normalCdfPair(x: v128): v128 {
  const t = distance(x);
  const tail = f64x2.mul(bell(t), scaledTail(t));
  return v128.bitselect(f64x2.sub(both(1), tail), tail, f64x2.gt(x, both(0)));
}

// @inline
function tailQuantile(p: v128): v128 {
  const tail = f64x2.pmin(p, f64x2.sub(both(1), p));
  const d = f64x2.sub(f64x2.sqrt(f64x2.neg(logPair(tail))), both(TAIL_START));
  const size = f64x2.div(polynomialPair(TAIL_TOP, 11, d), polynomialPair(TAIL_BOTTOM, 11, d));
  return v128.bitselect(both(Infinity), size, f64x2.eq(tail, both(0)));
}

/**
 * For p from 0.067 to 0.933, a rational function of (p - 1/2)^2; outside, one of sqrt(-log(smaller tail)).
 * Infinite at 0 and 1, and NaN beyond them. Measured error: 5 ULP (relative 7e-16).
 */
export function normalQuantilePair(p: v128): v128 {
  const q = f64x2.sub(p, both(0.5));
  const d = f64x2.sub(both(CENTRE_END), f64x2.mul(q, q));
  const central = f64x2.ge(d, both(0));
  if (!v128.any_true(central)) return timesSign(tailQuantile(p), q);
  const centre = f64x2.mul(
    q,
    f64x2.div(polynomialPair(CENTRE_TOP, 8, d), polynomialPair(CENTRE_BOTTOM, 8, d)),
  );
  return i64x2.all_true(central) ? centre : v128.bitselect(centre, timesSign(tailQuantile(p), q), central);
}

export function normalDensity(x: f64): f64 {
  return first(normalDensityPair(both(x)));
}

export function normalCdf(x: f64): f64 {
  return first(normalCdfPair(both(x)));
}

export function normalQuantile(p: f64): f64 {
  return first(normalQuantilePair(both(p)));
}

/**
 * Above 0, log1p of the upper tail; down to -40, the logarithm of each factor of `normalCdfPair`; below that,
 * the asymptotic series of Mills' ratio. Measured error: 5 ULP.
 */
export function logNormalCdf(x: f64): f64 {
  if (x > 0) return Math.log1p(-normalCdf(-x));
  if (x >= -FARTHEST) return Math.log(first(scaledTail(both(-x)))) - 0.5 * x * x;
  const w = 1 / (x * x);
  const series = 1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w * (1 - 9 * w))));
  return Math.log(series / -x) - LOG_SQRT_TWO_PI - 0.5 * x * x;
}
