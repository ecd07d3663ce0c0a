import { F64s, f64s } from "../../bridge/arrays";
import { fallingOrder } from "../../bridge/sort";
import { Outcomes } from "../../model/outcomes";
import { Contour, ContourSetup } from "./contour";
import { Spectrum } from "./spectrum";

const SCANNED_TERMS = 4096;
const SCANNED_CLASSES = 400;
const CHECKED_EVERY = 50;

/**
 * How far atoms that a contour cannot tell apart may move a quantile, in the current state.
 *
 * Losses on or near a lattice of step `period / k` make the transform's modulus rise again at term `k`, which no series
 * of fewer terms can show. That moves a quantile by at most half a step times the modulus. An obligor's squared modulus
 * is at most `exp(-2 (1 - p) E[1 - cos(s L)])`, where `p` is its chance of any outcome, so some classes give a bound for all.
 */
export function hiddenStep(outcomes: Outcomes, setup: ContourSetup): f64 {
  const contour = new Contour(setup);
  const resolution = contour.period / contour.terms;
  const weights = f64s(outcomes.size);
  const scores = f64s(outcomes.size);
  for (let c = 0; c < outcomes.size; c++) {
    weights[c] = outcomes.count[c] * max(1 - outcomes.chanceOf(c), 0);
    for (let at = c; at < outcomes.loss.length; at += outcomes.stride)
      scores[c] += weights[c] * outcomes.probability[at] * min(abs(outcomes.loss[at]), resolution);
  }
  const order = fallingOrder(scores);
  const logs = new Spectrum(max(SCANNED_TERMS, contour.terms));
  for (let i = 0; i < min(order.length, SCANNED_CLASSES / min(outcomes.width, 4)); i++) {
    if (i % CHECKED_EVERY == CHECKED_EVERY - 1 && stepOf(logs.re, contour) == contour.period / logs.length)
      break;
    for (let at = order[i]; at < outcomes.loss.length; at += outcomes.stride) {
      const weight = weights[order[i]] * outcomes.probability[at];
      if (weight > 0) logs.addWave(weight, 0, contour.rotation(outcomes.loss[at]), false);
    }
  }
  return stepOf(logs.re, contour) / 2;
}

/** From bounds on the log of the modulus. It is never below the step of the last term that was scanned. */
function stepOf(log: F64s, contour: Contour): f64 {
  let step = contour.period / log.length;
  const leastLog = Math.log(contour.terms / 4.0 / log.length);
  for (let k = contour.terms / 4; k < log.length - 1; k++) {
    if (log[k] >= log[k - 1] && log[k] >= log[k + 1]) {
      // The top of the parabola through these three, since a narrow peak can fall between terms.
      const bend = 2 * log[k] - log[k - 1] - log[k + 1];
      const tilt = log[k + 1] - log[k - 1];
      const peak = log[k] + (bend > 0 ? (tilt * tilt) / (8 * bend) : 0);
      if (peak > leastLog) step = max(step, (Math.exp(min(peak, 0)) * contour.period) / k);
    }
  }
  return step;
}
