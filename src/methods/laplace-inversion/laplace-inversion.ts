import type { Warning } from "../../job/warning.js";
import type { Estimate, RiskEstimate } from "../../measures/estimate.js";
import { CURVE_END } from "../depths.js";
import { deviationOf, withDeviation, type TailEstimate } from "../integration/deviation.js";
import { roughFacilityWarnings } from "../integration/facility-warnings.js";
import { onFinePoints } from "../integration/fine-points.js";
import { riskOf, tailPointOf, withCertainLoss, type Figure } from "../integration/integral.js";
import type { Method, Problem } from "../method.js";
import { isAuto } from "../tables/grid.js";
import { tablesOf } from "../tables/tables.js";
import { MOST_INTERPOLATION, TooCoarse, withOrWithoutTables } from "../too-coarse.js";
import { measure } from "./approximation.js";
import { curveOf } from "./curve.js";
import { Inverter } from "./inverter.js";
import type { LevelReading } from "./readings.js";
import { routeCost, suitsAuto } from "./route.js";
import { searchContours, type Solution } from "./search.js";
import { tailContributions } from "./contributions.js";

/** A figure that seems further off than this share gets a warning. */
const MOST_ERROR = 0.01;
const SLIGHT_ROUNDING = 1e-4;
const FINENESS = { gap: 0.003, mostPoints: 1024 };

/** Inverts the loss's Laplace transform, which is integrated over states on a contour that all loss levels share. */
export const laplaceInversion: Method = {
  cost: routeCost,

  async run(problem) {
    if (isAuto(problem)) return boundedEstimate(problem);
    return withOrWithoutTables(problem, (posed) => onFinePoints(posed, FINENESS, (fine) => estimateOf(fine)));
  },
};

/** For `auto`, which takes only figures whose whole error is in their intervals. A warning says that some is not. */
export async function boundedTail(problem: Problem, onSettled?: OnSettled): Promise<TailEstimate> {
  const tail = (await tablesOf(problem)) && (await estimateOf(problem, onSettled));
  if (!tail || tail.warnings.length > 0) throw new TooCoarse();
  return tail;
}

/** For a prepared book, which keeps the tables and the states that its figures came from. */
type OnSettled = (inverter: Inverter, solution: Solution) => void;

async function boundedEstimate(problem: Problem): Promise<Estimate> {
  const tail = await boundedTail(problem);
  // Programs may count on `scenarios` from `auto` on a large book.
  return { ...withDeviation(tail, await deviationOf(problem)), scenarios: 0 };
}

/** Finds the contours and the rule. With tables, each figure's error includes the approximation's. */
async function settle(problem: Problem, inverter: Inverter): Promise<Solution> {
  let solution: Solution | undefined;
  do {
    solution = await searchContours(problem, inverter, solution);
    if (!inverter.tables) continue;
    const measured = (solution = await measure(problem, inverter, solution));
    const isFine = isAuto(problem)
      ? suitsAuto(problem, measured)
      : measured.interpolation <= MOST_INTERPOLATION * problem.job.tolerance;
    if (!isFine || warningsOf(problem, solution).length > 0) throw new TooCoarse();
  } while ((await inverter.aim(solution)) || refines(problem, inverter, solution));
  return solution;
}

async function estimateOf(problem: Problem, onSettled?: OnSettled): Promise<TailEstimate> {
  const { job, totals, contributions } = problem;
  const inverter = new Inverter(problem, await tablesOf(problem));
  const solution = await settle(problem, inverter);
  onSettled?.(inverter, solution);

  const tail = solution.thresholds.map(({ probability }, i) => tailPointOf(job.thresholds[i], probability));
  const rarest = Math.min(inverter.rarest, ...tail.map(({ probability }) => probability || 1));
  const estimate: TailEstimate = {
    risk: solution.levels.map((reading) => orderedRisk(reading, solution.levels, totals.certainLoss)),
    tail,
    distribution: curveOf(solution, totals.certainLoss, CURVE_END * rarest),
    warnings: [
      ...warningsOf(problem, solution),
      ...inverter.integrator.warnings,
      ...roughFacilityWarnings(problem),
    ],
  };
  if (!contributions) return estimate;
  const { isLumpy, ...rawContributions } = await tailContributions(problem, inverter, solution);
  if (isLumpy) {
    const message =
      "The VaR lies between the lumps of the loss distribution, where the Laplace inversion has only ripples to go by, so contributions to it may be far off. Those to ES are not affected. Use convolution or importance-sampling.";
    estimate.warnings.push({ code: "lumpy-contributions", message });
  }
  return { ...estimate, rawContributions };
}

/** Whether the integrator moved to a finer rule. More states would not mend a probability that rounding spoils. */
function refines({ totals }: Problem, { integrator }: Inverter, { levels, thresholds }: Solution): boolean {
  const judged = integrator.isFocused ? thresholds.filter(({ rounding }) => rounding < SLIGHT_ROUNDING) : [];
  return integrator.refine(
    levels.map(({ expectedShortfall }) => withCertainLoss(expectedShortfall, totals.certainLoss)),
    judged.map(({ probability }) => probability),
  );
}

/** Two levels on one atom can come out in the wrong order, so each takes the least VaR of those at or above it. */
function orderedRisk(reading: LevelReading, all: LevelReading[], certainLoss: number): RiskEstimate {
  const { level, expectedShortfall } = reading;
  const { valueAtRisk } = all.reduce(
    (least, other) =>
      other.level > level && other.valueAtRisk.value < least.valueAtRisk.value ? other : least,
    reading,
  );
  const whole = ({ value, error, interval }: Figure): Figure =>
    withCertainLoss(
      { value, error, interval: interval && [Math.min(interval[0], value), Math.max(interval[1], value)] },
      certainLoss,
    );
  return riskOf(level, whole(valueAtRisk), whole(expectedShortfall));
}

function warningsOf({ job }: Problem, { levels, thresholds }: Solution): Warning[] {
  const named = [
    ...levels.map((reading) => ({ ...reading, name: `level ${reading.level}` })),
    ...thresholds.map((reading, i) => ({ ...reading, name: `threshold ${job.thresholds[i]}` })),
  ];
  const namesOf = (readings: typeof named): string => readings.map(({ name }) => name).join(", ");
  const tooDeep = named.filter(({ rounding }) => rounding > MOST_ERROR);
  const unsettled = named.filter(
    ({ rounding, truncation }) => rounding <= MOST_ERROR && truncation > MOST_ERROR,
  );
  const warnings: Warning[] = [];
  if (unsettled.length > 0) {
    const message = `The Laplace inversion did not converge in the terms it can afford at ${namesOf(unsettled)}: the loss distribution is too lumpy or too narrow there. Use convolution or importance-sampling.`;
    warnings.push({ code: "series-truncated", message });
  }
  if (tooDeep.length > 0) {
    const message = `The probability at ${namesOf(tooDeep)} is too small for the Laplace inversion to resolve, so its figures may be far off. Use convolution or importance-sampling.`;
    warnings.push({ code: "remote-probability", message });
  }
  return warnings;
}
