import { F64s, f64s, loadPair, storePair } from "../../bridge/arrays";
import { laneSum } from "../../bridge/vectors";
import {
  compound,
  halfCosinePair,
  halfSinePair,
  imaginaryOfProduct,
  realOfProduct,
} from "../../math/complex";
import { expm1Pair } from "../../math/elementary";
import { both, first, multiplyAdd, second } from "../../math/pair";

/**
 * A complex number for each point `s` of a contour. Transforms are held less 1, so that a PD of 1e-9 keeps its digits
 * and a product that dies away cannot underflow. The length is a multiple of 4.
 */
export class Spectrum {
  re: F64s;
  im: F64s;

  /** `length` may be lowered later, where the other terms are known not to count. */
  constructor(public length: i32) {
    this.re = f64s(length);
    this.im = f64s(length);
  }

  /**
   * Adds `weight (exp(s loss) - 1)`, or writes it if `isFirst`. `decay` is the bracket at the contour's real point,
   * and `rotation` is what a step along the contour multiplies the exponential by, less 1. The recurrence moves four
   * points at a time, so that no multiplication waits for the last.
   */
  addWave(weight: f64, decay: f64, rotation: v128, isFirst: bool): void {
    const re = this.re;
    const im = this.im;
    const twice = compound(rotation, rotation);
    const step = compound(twice, twice);
    const at0 = f64x2(decay, 0);
    const at1 = compound(at0, rotation);
    const at2 = compound(at0, twice);
    const at3 = compound(at1, twice);
    let nearRe = f64x2.mul(both(weight), f64x2(decay, first(at1)));
    let nearIm = f64x2.mul(both(weight), f64x2(0, second(at1)));
    let farRe = f64x2.mul(both(weight), f64x2(first(at2), first(at3)));
    let farIm = f64x2.mul(both(weight), f64x2(second(at2), second(at3)));
    const cosine = both(1 + first(step));
    const sine = both(second(step));
    const driftRe = both(weight * first(step));
    const driftIm = both(weight * second(step));
    for (let k = 0, length = this.length; k < length; k += 4) {
      if (isFirst) {
        storePair(re, k, nearRe);
        storePair(im, k, nearIm);
        storePair(re, k + 2, farRe);
        storePair(im, k + 2, farIm);
      } else {
        addPair(re, k, nearRe);
        addPair(im, k, nearIm);
        addPair(re, k + 2, farRe);
        addPair(im, k + 2, farIm);
      }
      const nextNear = f64x2.add(realOfProduct(nearRe, nearIm, cosine, sine), driftRe);
      nearIm = f64x2.add(imaginaryOfProduct(nearRe, nearIm, cosine, sine), driftIm);
      nearRe = nextNear;
      const nextFar = f64x2.add(realOfProduct(farRe, farIm, cosine, sine), driftRe);
      farIm = f64x2.add(imaginaryOfProduct(farRe, farIm, cosine, sine), driftIm);
      farRe = nextFar;
    }
  }

  /** Multiplies by `factor`, both being held less 1. */
  compound(factor: Spectrum): void {
    const re = this.re;
    const im = this.im;
    const factorRe = factor.re;
    const factorIm = factor.im;
    for (let k = 0, length = this.length; k < length; k += 2) {
      const aRe = loadPair(re, k);
      const aIm = loadPair(im, k);
      const bRe = loadPair(factorRe, k);
      const bIm = loadPair(factorIm, k);
      const wholeRe = f64x2.add(aRe, both(1));
      storePair(re, k, f64x2.add(aRe, realOfProduct(wholeRe, aIm, bRe, bIm)));
      storePair(im, k, f64x2.add(aIm, imaginaryOfProduct(wholeRe, aIm, bRe, bIm)));
    }
  }

  /** Multiplies by a whole power of `factor`, by repeated squaring, which overwrites it. */
  compoundPower(factor: Spectrum, count: f64): void {
    for (let rest = count; ; factor.compound(factor)) {
      const half = floor(rest / 2);
      if (rest > 2 * half) this.compound(factor);
      if (half == 0) return;
      rest = half;
    }
  }

  /** Adds `factor` times `other`, which may be shorter. */
  addScaled(factor: f64, other: Spectrum): void {
    addPairs(this.re, 0, factor, other.re, other.re.length);
    addPairs(this.im, 0, factor, other.im, other.re.length);
  }

  /** Adds `factor` times its first `terms` to a table, in which real parts begin at `start` and imaginary parts follow. */
  addTo(table: F64s, start: i32, factor: f64, terms: i32): void {
    addPairs(table, start, factor, this.re, terms);
    addPairs(table, start + this.re.length, factor, this.im, terms);
  }

  /** Reads it from such a table. */
  load(table: F64s, start: i32): void {
    for (let k = 0, length = this.re.length; k < length; k += 2) {
      storePair(this.re, k, loadPair(table, start + k));
      storePair(this.im, k, loadPair(table, start + length + k));
    }
  }

  /** Becomes its exponential, less 1. */
  exponentiate(): void {
    for (let k = 0; k < this.re.length; k += 2) {
      const growth = expm1Pair(loadPair(this.re, k));
      const turns = f64x2.mul(loadPair(this.im, k), both(0.5 / Math.PI));
      const sine = halfSinePair(turns);
      const cosineLessOne = f64x2.mul(both(-2), f64x2.mul(sine, sine));
      const modulus = f64x2.add(growth, both(1));
      storePair(this.re, k, multiplyAdd(modulus, cosineLessOne, growth));
      storePair(this.im, k, f64x2.mul(modulus, f64x2.mul(f64x2.add(sine, sine), halfCosinePair(turns))));
    }
  }

  /** Becomes `a (b + offset)`, in all its terms or the first so many. */
  setProduct(a: Spectrum, b: Spectrum, offset: f64, terms: i32 = this.length): Spectrum {
    const re = this.re;
    const im = this.im;
    const leftRe = a.re;
    const leftIm = a.im;
    const rightRe = b.re;
    const rightIm = b.im;
    for (let k = 0; k < terms; k += 2) {
      const aRe = loadPair(leftRe, k);
      const aIm = loadPair(leftIm, k);
      const bRe = f64x2.add(loadPair(rightRe, k), both(offset));
      const bIm = loadPair(rightIm, k);
      storePair(re, k, realOfProduct(aRe, aIm, bRe, bIm));
      storePair(im, k, imaginaryOfProduct(aRe, aIm, bRe, bIm));
    }
    return this;
  }

  /** The real part of the sum of `this (other + offset)`. */
  sumWith(other: Spectrum, offset: f64): f64 {
    const re = this.re;
    const im = this.im;
    const otherRe = other.re;
    const otherIm = other.im;
    let sum = both(0);
    for (let k = 0, length = this.length; k < length; k += 2) {
      const shifted = f64x2.add(loadPair(otherRe, k), both(offset));
      sum = f64x2.add(sum, realOfProduct(loadPair(re, k), loadPair(im, k), shifted, loadPair(otherIm, k)));
    }
    return laneSum(sum);
  }

  /** Becomes `(scale numerator + offset) / (this + 1)`. A divisor that is all rounding gives about 0. */
  divideInto(numerator: Spectrum, scale: f64, offset: f64): void {
    const re = this.re;
    const im = this.im;
    const numeratorRe = numerator.re;
    const numeratorIm = numerator.im;
    for (let k = 0, length = this.length; k < length; k += 2) {
      const aRe = multiplyAdd(loadPair(numeratorRe, k), both(scale), both(offset));
      const aIm = f64x2.mul(loadPair(numeratorIm, k), both(scale));
      const bRe = f64x2.add(loadPair(re, k), both(1));
      const bIm = f64x2.neg(loadPair(im, k));
      const inverse = f64x2.div(both(1), multiplyAdd(bRe, bRe, multiplyAdd(bIm, bIm, both(1e-30))));
      storePair(re, k, f64x2.mul(realOfProduct(aRe, aIm, bRe, bIm), inverse));
      storePair(im, k, f64x2.mul(imaginaryOfProduct(aRe, aIm, bRe, bIm), inverse));
    }
  }
}

// @inline
function addPairs(target: F64s, start: i32, factor: f64, values: F64s, length: i32): void {
  const factors = both(factor);
  for (let k = 0; k < length; k += 4) {
    addPair(target, start + k, f64x2.mul(factors, loadPair(values, k)));
    addPair(target, start + k + 2, f64x2.mul(factors, loadPair(values, k + 2)));
  }
}

// @inline
function addPair(array: F64s, index: i32, pair: v128): void {
  storePair(array, index, f64x2.add(loadPair(array, index), pair));
}
