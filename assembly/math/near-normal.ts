// Temme's uniform expansion, for the centre of a beta or gamma law with large shapes, where continued fractions
// are slow. With z^2 / 2 the deviance and w the standardised variable, w dw/dz = z (1 + left w) (1 - right w), and z has
// a density proportional to normalDensity(z) z / w. The power series of w and of z / w follow term by term.
import { F64s, f64s } from "../bridge/arrays";

const TERMS = 22;

/** The series converges for |z| up to sqrt(4 pi size); these limits leave its last term below 1e-17. */
export const NEAR_NORMAL_SIZE: f64 = 50;
export const NEAR_NORMAL_DEVIANCE: f64 = 8;

/** The polynomial P in: upper tail = normalCdf(-z) + P(z) normalDensity(z) times the law's Stirling factor. */
export function nearNormalCorrection(left: f64, right: f64): F64s {
  const w = f64s(TERMS + 1); // of w / z
  const series = f64s(TERMS + 2); // of z / w, and then of P, one place up
  let olderSquare: f64 = 0; // terms of (w / z)^2
  let oldSquare: f64 = 1;
  w[0] = series[0] = 1;
  for (let k = 1; k <= TERMS; k++) {
    const square = (2 * ((left - right) * w[k - 1] - left * right * olderSquare)) / (k + 2);
    let cross: f64 = 0;
    for (let j = 1; j < k; j++) cross += w[j] * w[k - j];
    w[k] = 0.5 * (square - cross);
    for (let j = 1; j <= k; j++) series[k] -= w[j] * series[k - j];
    olderSquare = oldSquare;
    oldSquare = square;
  }
  for (let k = TERMS - 1; k >= 1; k--) series[k] += (k + 1) * series[k + 2];
  return series;
}

export function correctionAt(correction: F64s, z: f64): f64 {
  let sum: f64 = 0;
  for (let k = TERMS; k >= 1; k--) sum = sum * z + correction[k];
  return sum;
}
