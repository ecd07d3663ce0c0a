/** A rising function whose zero is wanted. */
export abstract class Equation {
  abstract at(x: f64): f64;

  /**
   * Walks from `guess` in growing steps until the sign changes, then closes in by the Illinois rule. Gives NaN if there
   * is no zero within reach.
   */
  solve(guess: f64, firstStep: f64, tolerance: f64): f64 {
    let a = guess;
    let atA = this.at(a);
    let b = a;
    let atB = atA;
    for (let step = atA > 0 ? -firstStep : firstStep, tries = 0; atA * atB > 0; step *= 2) {
      if (++tries > 60) return NaN;
      a = b;
      atA = atB;
      atB = this.at((b += step));
    }
    for (let i = 0; i < 200 && atB != 0 && abs(b - a) > tolerance; i++) {
      const secant = b - (atB * (b - a)) / (atB - atA);
      const next = secant >= min(a, b) && secant <= max(a, b) ? secant : (a + b) / 2;
      const atNext = this.at(next);
      if (abs(next - b) < tolerance / 16) return next;
      if (atNext * atB < 0) {
        a = b;
        atA = atB;
      } else {
        atA /= 2;
      }
      b = next;
      atB = atNext;
    }
    return isNaN(atB) ? NaN : b;
  }
}
