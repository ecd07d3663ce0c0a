/**
 * Whole exponents go by repeated squaring, and others need a base of 0 or more. Use it in place of `Math.pow` and `**`,
 * whose table adds 5 kB to every bundle.
 */
export function raised(base: f64, exponent: f64): f64 {
  if (exponent != floor(exponent) || abs(exponent) > 64) return Math.exp(exponent * Math.log(base));
  let product = 1.0;
  for (let left = <i32>abs(exponent); left > 0; left >>= 1, base *= base) if (left & 1) product *= base;
  return exponent < 0 ? 1 / product : product;
}
