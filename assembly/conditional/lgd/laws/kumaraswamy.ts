import { logGamma, stirlingError } from "../../../math/log-gamma";
import { logNormalCdf } from "../../../math/normal";
import { Equation } from "../../../math/root";
import { Facility } from "../facility";
import { Shape } from "./shape";

/** The log of `E[X^n] = Gamma(1 + t) Gamma(b + 1) / Gamma(b + 1 + t)`, where `t = n / a`; `b` may be beyond a double. */
function logMoment(t: f64, logB: f64): f64 {
  if (logB > 60) return logGamma(1 + t) - t * logB;
  const c = Math.exp(logB) + 1;
  const ratio =
    t - t * Math.log(c + t) - (c - 0.5) * Math.log1p(t / c) + stirlingError(c) - stirlingError(c + t);
  return logGamma(1 + t) + ratio;
}

class MeanEquation extends Equation {
  a: f64 = 1;

  constructor(private logMean: f64) {
    super();
  }

  at(logB: f64): f64 {
    return this.logMean - logMoment(1 / this.a, logB);
  }

  logBFor(a: f64): f64 {
    this.a = a;
    return this.solve(a * (logGamma(1 + 1 / a) - this.logMean), 0.5, 1e-13 * max(a, 1));
  }
}

class VarianceEquation extends Equation {
  constructor(
    private mean: MeanEquation,
    private logRatio: f64,
  ) {
    super();
  }

  at(logA: f64): f64 {
    const a = Math.exp(logA);
    const logB = this.mean.logBFor(a);
    return 1 - (logMoment(2 / a, logB) - 2 * logMoment(1 / a, logB)) / this.logRatio;
  }
}

/** `P(X <= x) = 1 - (1 - x^a)^b`, with `a` in `first` and `log b` in `second`. */
export class Kumaraswamy extends Shape {
  fit(facility: Facility, mean: f64, deviation: f64): void {
    const meanEquation = new MeanEquation(Math.log(mean));
    const equation = new VarianceEquation(meanEquation, Math.log1p((deviation * deviation) / (mean * mean)));
    facility.first = Math.exp(equation.solve(Math.log(mean / deviation), 0.25, 1e-10));
    facility.second = meanEquation.logBFor(facility.first);
  }

  at(facility: Facility, x: f64): f64 {
    const logHazard = Math.log(-logNormalCdf(-x)) - facility.second;
    return Math.exp(
      (logHazard < -36 ? logHazard : Math.log(-Math.expm1(-Math.exp(logHazard)))) / facility.first,
    );
  }
}
