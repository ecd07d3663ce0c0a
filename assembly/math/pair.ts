// A pair is two f64 lanes. No function lets one lane's result depend on the other lane.

// @inline
export function both(x: f64): v128 {
  return f64x2.splat(x);
}

// @inline
export function first(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

// @inline
export function second(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** a b + c, rounded twice: a fused form would differ among engines. */
// @inline
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Keeps NaN. */
// @inline
export function clampPair(x: v128, low: f64, high: f64): v128 {
  return f64x2.pmin(f64x2.pmax(x, both(low)), both(high));
}

/** Negates the lanes of `x` in which `sign` is negative. */
// @inline
export function timesSign(x: v128, sign: v128): v128 {
  return v128.xor(x, v128.xor(sign, f64x2.abs(sign)));
}
