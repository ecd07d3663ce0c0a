// exp and log on two lanes. The polynomials come from scripts/fit-coefficients.py.
import { both, clampPair, first, multiplyAdd, timesSign } from "./pair";
import { polynomialPair } from "./polynomial";

/** log 2 in two parts. The first has 32 bits, so its product with any exponent is exact. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

/** 1.5 x 2^52. Adding it rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER: f64 = 6755399441055744;
export const TWO_TO_52: f64 = 4503599627370496;
const EXPONENT_BIAS: i32 = 1023;

/** (e^r - 1 - r) / r^2 for |r| up to log(2) / 2. */
const EXP = memory.data<f64>([
  0.5, 0.1666666666666667, 0.04166666666666661, 0.008333333333326151, 0.0013888888888922706,
  0.0001984126987477736, 2.4801587234742738e-5, 2.7557255439769154e-6, 2.755736001713451e-7,
  2.510520549966247e-8, 2.0885934903573327e-9,
]);

/** (2 atanh(s) / s - 2) / s^2, in powers of s^2, for |s| up to 0.1716. */
const LOG = memory.data<f64>([
  0.666666666666667, 0.39999999999899616, 0.28571428625934703, 0.2222221114024645, 0.18182888798456492,
  0.1533173054791074, 0.14616358835939017,
]);

/** 2^k, for k from -1022 to 1023 in the low half of each lane. */
// @inline
function powerOfTwo(k: v128): v128 {
  return i64x2.shl(i32x4.add(k, i32x4.splat(EXPONENT_BIAS)), 52);
}

/** x 2^k in two steps, so that only the last can overflow or round to a subnormal. */
// @inline
function timesPowerOfTwo(x: v128, k: v128): v128 {
  const half = i32x4.shr_s(k, 1);
  return f64x2.mul(f64x2.mul(x, powerOfTwo(half)), powerOfTwo(i32x4.sub(k, half)));
}

/** e^(x + extra), less 1 if asked, as 2^k e^r with |r| at most about log(2) / 2. */
// @inline
function exponential(x: v128, extra: v128, lessOne: bool): v128 {
  const kBits = multiplyAdd(x, both(Math.LOG2E), both(ROUNDER));
  const k = f64x2.sub(kBits, both(ROUNDER));
  const rHigh = multiplyAdd(k, both(-LN2_HIGH), x);
  const rLow = multiplyAdd(k, both(-LN2_LOW), extra);
  const r = f64x2.add(rHigh, rLow);
  const rest = multiplyAdd(f64x2.mul(r, r), polynomialPair(EXP, 10, r), rLow);
  if (!lessOne) return timesPowerOfTwo(f64x2.add(both(1), f64x2.add(rHigh, rest)), kBits);
  const lead = f64x2.sub(both(1), powerOfTwo(i32x4.neg(i32x4.min_s(kBits, i32x4.splat(64)))));
  return timesPowerOfTwo(f64x2.add(f64x2.add(lead, rHigh), rest), kBits);
}

/** e^x by reduction to a power of two and a polynomial. Measured error: 0.8 ULP. */
export function expPair(x: v128): v128 {
  return exponential(clampPair(x, -746, 710), both(0), false);
}

/** e^(x + extra) without rounding the sum, for |x| up to 1400 and |extra| below 1e-4. */
// @inline
export function expOfSumPair(x: v128, extra: v128): v128 {
  return exponential(x, extra, false);
}

/** e^x - 1, reduced as in `expPair`, with the 1 taken off before the small terms go on. Measured error: 1 ULP. */
export function expm1Pair(x: v128): v128 {
  return timesSign(f64x2.abs(exponential(clampPair(x, -40, 710), both(0), true)), x);
}

/**
 * log(x) - shift log(2) + extra, for a positive normal x = 2^k (1 + f) with 1 + f between sqrt(1/2) and sqrt(2).
 * log(1 + f) is 2 atanh(s) with s = f / (2 + f), summed so that the exact f goes on last.
 */
// @inline
function logarithm(x: v128, shift: v128, extra: v128): v128 {
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(both(1), both(Math.SQRT1_2))), 52);
  const f = f64x2.sub(i64x2.sub(i64x2.add(x, both(1)), i64x2.shl(biased, 52)), both(1));
  const k = f64x2.sub(v128.or(biased, both(TWO_TO_52)), f64x2.add(both(TWO_TO_52 + EXPONENT_BIAS), shift));
  const s = f64x2.div(f, f64x2.add(f, both(2)));
  const square = f64x2.mul(s, s);
  const halfSquare = f64x2.mul(f64x2.mul(f, f), both(0.5));
  const series = multiplyAdd(square, polynomialPair(LOG, 6, square), halfSquare);
  const small = multiplyAdd(s, series, multiplyAdd(k, both(LN2_LOW), extra));
  return multiplyAdd(k, both(LN2_HIGH), f64x2.sub(f, f64x2.sub(halfSquare, small)));
}

// @inline
function isPositiveNormal(x: v128): bool {
  return i64x2.all_true(v128.and(f64x2.ge(x, both(f64.MIN_NORMAL_VALUE)), f64x2.le(x, both(f64.MAX_VALUE))));
}

/** `logarithm` where a lane may be subnormal, zero, negative, infinite or NaN. */
function logarithmAtEdges(x: v128, extra: v128): v128 {
  const tiny = f64x2.lt(x, both(f64.MIN_NORMAL_VALUE));
  const scaled = v128.bitselect(f64x2.mul(x, both(TWO_TO_52)), x, tiny);
  let result = logarithm(scaled, v128.and(both(52), tiny), extra);
  result = v128.bitselect(result, both(NaN), f64x2.gt(x, both(0)));
  result = v128.bitselect(both(-Infinity), result, f64x2.eq(x, both(0)));
  return v128.bitselect(x, result, f64x2.eq(x, both(Infinity)));
}

/** The natural logarithm, by the series of atanh about the nearest power of two. Measured error: 0.8 ULP. */
export function logPair(x: v128): v128 {
  return isPositiveNormal(x) ? logarithm(x, both(0), both(0)) : logarithmAtEdges(x, both(0));
}

/** log(1 + x): the logarithm of the rounded sum, and a first-order term for the rounding. Measured error: 0.8 ULP. */
export function log1pPair(x: v128): v128 {
  const sum = f64x2.add(x, both(1));
  const lost = f64x2.div(f64x2.sub(x, f64x2.sub(sum, both(1))), sum);
  const result = isPositiveNormal(sum) ? logarithm(sum, both(0), lost) : logarithmAtEdges(sum, lost);
  return timesSign(f64x2.abs(result), x);
}

/** x - log(1 + x) for x > -1, with no cancellation near 0: there it is the series of `logarithm`, less its first term. */
export function log1pGap(x: f64): f64 {
  if (x < Math.SQRT1_2 - 1 || x > Math.SQRT2 - 1) return x - Math.log1p(x);
  const s = x / (2 + x);
  return s * (x - s * s * first(polynomialPair(LOG, 6, both(s * s))));
}
