import { mark, release } from "../../bridge/arena";
import { F64s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { BetaLaw } from "../../math/beta";
import { GammaLaw, gammaQuantile } from "../../math/gamma";
import { GaussRule } from "../../math/gauss-rule";
import { logistic, logisticCentre } from "../../math/logistic";
import { normalCdf } from "../../math/normal";
import { beta, gamma } from "../../random/gamma";
import { Random } from "../../random/stream";
import { Facility, LgdLaw } from "./facility";
import { Points } from "./points";

/** A law that is a beta or a gamma in each state, and so has a Gauss rule. */
export abstract class ClassicalLaw extends LgdLaw {
  protected rule: GaussRule = new GaussRule(1);

  widthFor(_facility: Facility): i32 {
    return 12;
  }

  prepare(width: i32): void {
    this.rule = new GaussRule(width);
  }

  protected addRule(points: Points): void {
    for (let k = 0; k < this.rule.size; k++) points.add(max(this.rule.nodes[k], 0), this.rule.weights[k]);
  }

  protected fillBeta(a: f64, b: f64, scores: F64s, lgds: F64s): void {
    const top = mark();
    const law = new BetaLaw(a, b);
    for (let k = 0; k < scores.length; k++)
      lgds[k] = law.quantile(normalCdf(scores[k]), normalCdf(-scores[k]));
    release(top);
  }
}

/** Beyond this the logistic is 1 in a double, and keeping within it keeps both shapes positive. */
const WIDEST_LOGIT = 40.0;

/** García-Céspedes, Table 2.2: a beta or gamma law whose mean is `logistic(first - slope Z)`. */
export class ConditionalMean extends ClassicalLaw {
  private slope: f64;
  private dispersion: f64;
  private isGamma: bool;
  private ceiling: f64 = 1;

  constructor(model: Message) {
    super();
    this.slope = model.number("lgdSlope");
    this.dispersion = model.number("lgdDispersion");
    this.isGamma = model.text("lgdDistribution") == "gamma";
    if (this.isGamma) this.ceiling = this.dispersion * gammaQuantile(1 - f64.EPSILON, 1 / this.dispersion);
  }

  fit(facility: Facility): bool {
    if (facility.mean == 0 || (facility.mean == 1 && !this.isGamma)) return false;
    facility.first = facility.mean == 1 ? Infinity : logisticCentre(facility.mean, this.slope);
    return true;
  }

  isDriven(_facility: Facility): bool {
    return this.slope != 0;
  }

  highest(_facility: Facility): f64 {
    return this.ceiling;
  }

  indexLoading(_facility: Facility): f64 {
    return 1;
  }

  meanAtIndex(facility: Facility, x: f64): f64 {
    return logistic(this.logitAt(facility, x));
  }

  roughMean(facility: Facility, driver: f64): f64 {
    return this.meanAtIndex(facility, driver);
  }

  draw(facility: Facility, driver: f64, random: Random): f64 {
    const odds = Math.exp(this.logitAt(facility, driver));
    const c = this.dispersion;
    if (this.isGamma) return c * gamma(random, odds / (1 + odds) / c);
    return beta(random, (c * odds) / (1 + odds), c / (1 + odds));
  }

  addPoints(facility: Facility, driver: f64, points: Points): void {
    const odds = Math.exp(this.logitAt(facility, driver));
    const c = this.dispersion;
    if (this.isGamma) this.rule.fitGamma(odds / (1 + odds) / c, c);
    else this.rule.fitBeta((c * odds) / (1 + odds), c / (1 + odds));
    this.addRule(points);
  }

  fillByScore(facility: Facility, driver: f64, scores: F64s, lgds: F64s): bool {
    const odds = Math.exp(this.logitAt(facility, driver));
    const c = this.dispersion;
    if (!this.isGamma) {
      this.fillBeta((c * odds) / (1 + odds), c / (1 + odds), scores, lgds);
      return true;
    }
    const top = mark();
    const law = new GammaLaw(odds / (1 + odds) / c);
    for (let k = 0; k < scores.length; k++)
      lgds[k] = c * law.quantile(normalCdf(scores[k]), normalCdf(-scores[k]));
    release(top);
    return true;
  }

  private logitAt(facility: Facility, x: f64): f64 {
    return min(max(facility.first - this.slope * x, -10 * WIDEST_LOGIT), WIDEST_LOGIT);
  }
}
