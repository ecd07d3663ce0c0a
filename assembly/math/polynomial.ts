// Coefficients are static tables, made by `memory.data<f64>`, with the constant term first. V8 loads a vector
// from memory more quickly than it builds one from a literal.
import { multiplyAdd } from "./pair";

// @inline
function coefficient(table: usize, index: i32): v128 {
  return v128.load_splat<f64>(table + ((<usize>index) << 3));
}

/** The terms of powers `first` and `first + 1`, over x^first. */
// @inline
function twoTerms(table: usize, degree: i32, first: i32, x: v128): v128 {
  if (degree == first) return coefficient(table, first);
  return multiplyAdd(coefficient(table, first + 1), x, coefficient(table, first));
}

// @inline
function fourTerms(table: usize, degree: i32, first: i32, x: v128, square: v128): v128 {
  const low = twoTerms(table, degree, first, x);
  if (degree < first + 2) return low;
  return multiplyAdd(twoTerms(table, degree, first + 2, x), square, low);
}

/** Estrin's scheme in both lanes. `degree` is a literal from 4 to 11, so that the branches fold away. */
// @inline
export function polynomialPair(table: usize, degree: i32, x: v128): v128 {
  const square = f64x2.mul(x, x);
  const fourth = f64x2.mul(square, square);
  let high = fourTerms(table, degree, 4, x, square);
  if (degree >= 8) high = multiplyAdd(fourTerms(table, degree, 8, x, square), fourth, high);
  return multiplyAdd(high, fourth, fourTerms(table, degree, 0, x, square));
}
