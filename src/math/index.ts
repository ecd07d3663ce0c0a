// credit-tail/math. docs/reference/math.md gives the ranges over which the errors were measured.
import { evaluate, type Like } from "./evaluate.js";

type Numbers = number | Float64Array;

/** P(Z <= x) for a standard normal Z, by a rational function. Relative error: 7e-16. */
export function normalCdf<X extends Numbers>(x: X): Like<X> {
  return evaluate("normalCdf", x);
}

/** The inverse of `normalCdf`, by one rational function in the centre and one in the tails. Relative error: 7e-16. */
export function normalQuantile<P extends Numbers>(p: P): Like<P> {
  return evaluate("normalQuantile", p);
}

/**
 * P(X <= x, Y <= y) for standard normals of correlation `rho`, by quadrature of the density over the correlation.
 * Relative error: 8e-14. Where `rho` is within 1e-4 of -1 and `y` is near `-x`, it also has an absolute error of
 * 1e-16.
 */
export function bivariateNormalCdf<X extends Numbers>(x: X, y: number, rho: number): Like<X> {
  return evaluate("bivariateNormalCdf", x, y, rho);
}

/**
 * The regularised incomplete beta function, by a continued fraction; by a power series for a small shape, and by
 * Temme's expansion for large ones. Relative error: 4e-13. Shapes are from 1e-100 to 1e100.
 */
export function betaCdf<X extends Numbers>(x: X, a: number, b: number): Like<X> {
  return evaluate("betaCdf", x, a, b);
}

/**
 * The inverse of `betaCdf`, by Householder's method within bounds. Relative error: 2e-13. Shapes are from 1e-100 to
 * 1e100.
 */
export function betaQuantile<P extends Numbers>(p: P, a: number, b: number): Like<P> {
  return evaluate("betaQuantile", p, a, b);
}

/**
 * P(X <= x) for a gamma variable of scale 1, by the methods of `betaCdf`. Relative error: 4e-13. The shape is from
 * 1e-100 to 1e100.
 */
export function gammaCdf<X extends Numbers>(x: X, shape: number): Like<X> {
  return evaluate("gammaCdf", x, shape);
}

/**
 * The inverse of `gammaCdf`, by Householder's method within bounds. Relative error: 6e-14. The shape is from 1e-100 to
 * 1e100.
 */
export function gammaQuantile<P extends Numbers>(p: P, shape: number): Like<P> {
  return evaluate("gammaQuantile", p, shape);
}

/**
 * P(T <= x) for Student's t with `df` degrees of freedom, through the beta law. Relative error: 3e-13. `df` is from
 * 1e-100 to `Infinity`.
 */
export function studentTCdf<X extends Numbers>(x: X, df: number): Like<X> {
  return evaluate("studentTCdf", x, df);
}

/** The inverse of `studentTCdf`, through the beta law. Relative error: 9e-14. `df` is from 1e-100 to `Infinity`. */
export function studentTQuantile<P extends Numbers>(p: P, df: number): Like<P> {
  return evaluate("studentTQuantile", p, df);
}

/**
 * The modified Bessel function of the second kind, of any real order, by the trapezoid rule on its integral. Relative
 * error: 2e-13. `x` is from 0, and `order` within ±1e100.
 */
export function besselK<X extends Numbers>(x: X, order: number): Like<X> {
  return evaluate("besselK", x, order);
}

/**
 * Kummer's confluent hypergeometric function 1F1(a; b; x), by its power series in double-double arithmetic, or its
 * asymptotic series. Relative error: 2e-13. `a` is within ±1e10, and `b` from 1e-100 to 1e10. It throws where it
 * oscillates fast, as at `kummerM(100, -1000.5, 1)`, or would need over a million terms.
 */
export function kummerM<X extends Numbers>(x: X, a: number, b: number): Like<X> {
  return evaluate("kummerM", x, a, b);
}
