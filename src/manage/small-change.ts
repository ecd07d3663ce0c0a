// A small change to a large book, judged on the book's stored scenarios.
//
// Given the state, the changed loans are independent of the rest. So the change adds m(z) to the conditional mean of the
// loss and v(z) to its conditional variance, whether loans come, go or are altered. To second order, as in the
// granularity adjustment, and with s the tail's scale and W = E[v | L = VaR] + Var[m | L = VaR]:
//
//   ES rises by E[m | L > VaR] + W / 2s, and VaR by E[m | L = VaR] + W / 2s.
//
// No default of those loans is drawn or stored, which is why a safe loan is known as well as a risky one.
import { concatenated } from "../measures/concatenated.js";
import { around, confidenceFactor } from "../measures/confidence.js";
import { FOLDS } from "../methods/simulation/parts.js";
import type { StoredTail, TailLevel } from "../methods/simulation/stored-tail.js";
import { addScaled } from "../model/add-scaled.js";
import { dot } from "../model/dot.js";
import { kernelOf } from "../wasm/kernel.js";
import type { TailRisk } from "./differences.js";
import { ownStates } from "./own-states.js";
import { changeIn, largestSwing, type Effect, type Part, type Touched } from "./touched.js";

const MOST_ROWS = 100;
/** The expansion is in a change's size over the tail's scale, which may be at most this. */
const MOST_RATIO = 0.15;
/** Shares of the second-order term that an interval allows for the error of s and W, and for their slopes at the VaR. */
const DOUBT = { expectedShortfall: 0.15, valueAtRisk: 0.6 };
/** Nanoseconds for all the states. A new run would be about as quick. */
const MOST_COST = 1e9;
const STATES_A_STEP = 2048;

/** A part's first row only stands for the whole book. */
export const isFewRows = ({ rows, after }: Touched): boolean =>
  Math.max(rows.length, after.job.portfolio.size - 1) <= MOST_ROWS;

/** Nothing if the change is too large for the stored scenarios. */
export async function effectOnTail(touched: Touched, tail: StoredTail): Promise<Effect | undefined> {
  const { before, after } = touched;
  const largest = Math.max(largestSwing(before), largestSwing(after));
  if (!isFewRows(touched) || tail.levels.some(({ scale }) => largest > MOST_RATIO * scale)) return undefined;
  const means = new Float64Array(tail.weights.length).fill(changeIn(touched, "certainLoss"));
  const variances = new Float64Array(means.length);
  const isAdded =
    (await addMoments(tail, after, 1, means, variances)) &&
    (!before || (await addMoments(tail, before, -1, means, variances)));
  if (!isAdded) return undefined;
  const changes = tail.levels.map((level) => changeAt(level, tail, largest, means, variances));
  return changes.every((change) => change !== undefined) ? { changes } : undefined;
}

/** False if the loans follow factors that the states lack, or would take too long. */
async function addMoments(
  tail: StoredTail,
  part: Part,
  sign: number,
  means: Float64Array,
  variances: Float64Array,
): Promise<boolean> {
  if (largestSwing(part) === 0) return true;
  const { runner } = part;
  const own = ownStates(tail, part);
  if (!own) return false;
  const { model, columns } = own;
  const kernel = kernelOf("stateMoments", { model });
  const { dimension, cost } = runner.engine.run(kernel.shape, {});
  if (dimension > columns.length || cost * means.length > MOST_COST) return false;
  runner.budget.spend(cost * means.length);
  for (let start = 0; start < means.length; start += STATES_A_STEP) {
    await runner.pause();
    const some = columns.slice(0, dimension).map((column) => column.subarray(start, start + STATES_A_STEP));
    const moments = runner.engine.run(kernel.moments, { columns: concatenated(Float64Array, some) });
    addScaled(means, sign, moments.means, start);
    addScaled(variances, sign, moments.variances, start);
  }
  return true;
}

function changeAt(
  { end, band: [first, last], scale }: TailLevel,
  { weights, folds }: StoredTail,
  largest: number,
  means: Float64Array,
  variances: Float64Array,
): Required<TailRisk> | undefined {
  let [tailMass, tailMean, bandMass, bandMean, variance, spread] = [0, 0, 0, 0, 0, 0];
  for (let s = 0; s < end; s++) {
    tailMass += weights[s];
    tailMean += weights[s] * means[s];
  }
  for (let s = first; s < last; s++) {
    bandMass += weights[s];
    bandMean += weights[s] * means[s];
    variance += weights[s] * variances[s];
  }
  [tailMean, bandMean, variance] = [tailMean / tailMass, bandMean / bandMass, variance / bandMass];

  // Each fold's share in the error of the two means. It includes what the error of the VaR does to them.
  const [tailErrors, bandErrors] = [new Float64Array(FOLDS), new Float64Array(FOLDS)];
  for (let s = 0; s < last; s++) {
    const offset = means[s] - bandMean;
    if (s < end) {
      tailErrors[folds[s]] += (weights[s] * offset) / tailMass;
      bandErrors[folds[s]] += (weights[s] * (tailMean - bandMean)) / tailMass;
    }
    if (s < first) continue;
    bandErrors[folds[s]] += (weights[s] * offset) / bandMass;
    spread += (weights[s] * offset * offset) / bandMass;
  }

  const ratio = Math.max(largest, Math.sqrt(spread + Math.abs(variance))) / scale;
  if (ratio > MOST_RATIO) return undefined;
  const secondOrder = (variance + spread) / (2 * scale);
  const doubtful = (Math.abs(variance) + spread) / (2 * scale);
  const halfWidth = (errors: Float64Array, doubt: number) => {
    const centred = errors.map((error) => error - (tailMean - bandMean) / FOLDS);
    const sampling = confidenceFactor(FOLDS) * Math.sqrt((dot(centred, centred) * FOLDS) / (FOLDS - 1));
    return sampling + (doubt + 2 * ratio) * doubtful;
  };
  const [valueAtRisk, expectedShortfall] = [bandMean + secondOrder, tailMean + secondOrder];
  return {
    valueAtRisk,
    valueAtRiskInterval: around(valueAtRisk, halfWidth(bandErrors, DOUBT.valueAtRisk)),
    expectedShortfall,
    expectedShortfallInterval: around(expectedShortfall, halfWidth(tailErrors, DOUBT.expectedShortfall)),
  };
}
