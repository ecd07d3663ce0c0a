import type { Warning } from "../../job/warning.js";
import type { Interval } from "../../measures/analysis.js";
import type { Estimate, RiskEstimate, Shares } from "../../measures/estimate.js";
import { deviationOf } from "../integration/deviation.js";
import { dividedNames, partWarnings, tailParts } from "../integration/facilities.js";
import { onFinePoints } from "../integration/fine-points.js";
import { landscapeOf, sumByGroup } from "../integration/landscape.js";
import type { Method, Problem } from "../method.js";
import { curveOf } from "./curve.js";
import { Inverter } from "./inverter.js";
import type { LevelReading } from "./readings.js";
import { CURVE_DEPTH, solve, type Solution } from "./search.js";

/** A figure that seems further off than this share gets a warning. */
const MOST_ERROR = 0.01;
/** A density below this share of the usual one is mostly the ripples of the atoms on either side. */
const TROUGH = 0.2;
const FINENESS = { gap: 0.003, mostPoints: 1024 };

/** Inverts the loss's Laplace transform, which is integrated over states on a contour that all loss levels share. */
export const laplaceInversion: Method = {
  run: (problem) => onFinePoints(problem, FINENESS, estimateOf),
};

async function estimateOf(problem: Problem): Promise<Estimate> {
  const { job, totals, contributions } = problem;
  const inverter = new Inverter(problem);
  let solution = await solve(problem, inverter);
  const shortfallsOf = ({ levels }: Solution) =>
    levels.map(({ expectedShortfall: { value, error } }) => ({ value: value + totals.certainLoss, error }));
  while (inverter.integrator.refine(shortfallsOf(solution)))
    solution = await solve(problem, inverter, solution);

  const { shares: deviationShares, ...deviation } = await deviationOf(problem);
  const tail = solution.thresholds.map(({ probability: { value, interval } }, i) => ({
    loss: job.thresholds[i],
    probability: value,
    ...(interval && { probabilityInterval: interval }),
  }));
  const rarest = Math.min(inverter.rarest, ...tail.map(({ probability }) => probability || 1));
  const estimate: Estimate = {
    ...deviation,
    risk: solution.levels.map((reading) => riskOf(reading, solution.levels, totals.certainLoss)),
    tail,
    distribution: curveOf(solution, totals.certainLoss, CURVE_DEPTH * rarest),
    warnings: [...warningsOf(problem, solution), ...inverter.integrator.warnings, ...partWarnings(problem)],
  };
  if (!contributions || !deviationShares) return estimate;
  const { isInTrough, ...shares } = await sharesOf(problem, inverter, solution);
  if (isInTrough) {
    const message =
      "The VaR lies between the lumps of the loss distribution, where the Laplace inversion has only ripples to go by, so contributions to it may be far off. Those to ES are not affected. Use convolution or importance-sampling.";
    estimate.warnings.push({ code: "inversion-lumpy-shares", message });
  }
  return { ...estimate, shares: { standardDeviation: deviationShares, ...shares } };
}

/** Two levels on one atom can come out in the wrong order, so each takes the least VaR of those at or above it. */
function riskOf(reading: LevelReading, all: LevelReading[], certainLoss: number): RiskEstimate {
  const { level, expectedShortfall } = reading;
  const { valueAtRisk } = all.reduce(
    (least, other) =>
      other.level > level && other.valueAtRisk.value < least.valueAtRisk.value ? other : least,
    reading,
  );
  const shifted = ([low, high]: Interval, value: number): Interval => [
    Math.min(low, value) + certainLoss,
    Math.max(high, value) + certainLoss,
  ];
  return {
    level,
    valueAtRisk: valueAtRisk.value + certainLoss,
    ...(valueAtRisk.interval && { valueAtRiskInterval: shifted(valueAtRisk.interval, valueAtRisk.value) }),
    expectedShortfall: expectedShortfall.value + certainLoss,
    ...(expectedShortfall.interval && {
      expectedShortfallInterval: shifted(expectedShortfall.interval, expectedShortfall.value),
    }),
  };
}

async function sharesOf(
  problem: Problem,
  inverter: Inverter,
  { levels, extent }: Solution,
): Promise<Record<"valueAtRisk" | "expectedShortfall", Shares> & { isInTrough: boolean }> {
  const { series, loss, valueAtRisk, expectedShortfall, level } = levels.find(
    ({ level }) => level === problem.contributions!.level,
  )!;
  const quantile = { crossing: loss, loss: valueAtRisk.value };
  const integral = await inverter.shares(series.contour, quantile);
  const defaults =
    dividedNames(problem).length > 0
      ? await inverter.shares(series.contour, { ...quantile, countsDefaults: 1 })
      : undefined;
  const { counts } = landscapeOf(problem);
  const size = counts.length;
  // Where nothing can be gained, a share below 0 is a ripple.
  const least = extent.bottom < 0 ? -Infinity : 0;
  const sharesAt = (part: number): Shares => {
    const ofClasses = (sums: Float64Array): Float64Array => sums.subarray(part * size, (part + 1) * size);
    const totalOf = (sums: Float64Array): number =>
      ofClasses(sums).reduce((sum, share, c) => sum + counts[c] * share, 0);
    const [total, whole] = [totalOf(integral.sums), ofClasses(integral.sums)];
    const parts = defaults && tailParts(problem, whole, ofClasses(defaults.sums));
    // `assemble` scales shares by a positive sum, and a VaR can be a gain.
    const sign = total < 0 ? -1 : 1;
    // Shares are wanted given their sum, so each part's is taken to first order in the error of its own sum.
    return integral.figures((sums) => {
      const surplus = total === 0 ? 0 : totalOf(sums) / total - 1;
      const shares = ofClasses(sums).map((share, c) =>
        whole[c] < least ? 0 : sign * (share - surplus * whole[c]),
      );
      return sumByGroup(problem, shares, parts);
    });
  };
  const [means, above, at] = [0, 1, 2];
  const isAllTail = loss === extent.bottom;
  const noise = series.noise((sums) => series.read([loss], sums).tails[0]);
  // Shares at the VaR add up to it times the density there. An exponential tail would have this density.
  const usualDensity = (1 - level) / (expectedShortfall.value - valueAtRisk.value);
  const density =
    counts.reduce((sum, count, c) => sum + count * integral.sums[at * size + c], 0) / valueAtRisk.value;
  return {
    isInTrough:
      size > 1 &&
      !isAllTail &&
      valueAtRisk.value !== 0 &&
      usualDensity < Infinity &&
      density < TROUGH * usualDensity,
    valueAtRisk: sharesAt(isAllTail ? means : at),
    expectedShortfall: {
      ...sharesAt(isAllTail ? means : above),
      tailError: loss === 0 ? 0 : noise / (1 - level),
    },
  };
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
    warnings.push({ code: "inversion-not-converged", message });
  }
  if (tooDeep.length > 0) {
    const message = `The probability at ${namesOf(tooDeep)} is too small for the Laplace inversion to resolve, so its figures may be far off. Use convolution or importance-sampling.`;
    warnings.push({ code: "inversion-too-deep", message });
  }
  return warnings;
}
