import type { Estimate, RawContributions } from "../../measures/estimate.js";
import { kernelOf } from "../../wasm/kernel.js";
import type { Problem } from "../method.js";
import { classesCost, tablesOf } from "../tables/tables.js";
import { deviationParts } from "./facilities.js";
import { widened } from "./integral.js";
import { Integrator } from "./integrator.js";
import { profileOf, sumByGroup } from "./quadrature-profile.js";
import { contributionGrowth, varianceShifts } from "./rules.js";

export type Deviation = Pick<Estimate, "standardDeviation" | "standardDeviationInterval"> & {
  rawContributions?: RawContributions;
};

export type TailContributions = Record<"valueAtRisk" | "expectedShortfall", RawContributions>;

/** All that a method finds but the standard deviation. */
export type TailEstimate = Omit<Estimate, keyof Deviation> & { rawContributions?: TailContributions };

/** Half the nodes of a grid give a smooth variance this nearly. */
const SMOOTH_ERROR = 1e-5;
/** States are cheap in tables, so the deviation gets this many times the usual number. */
const TABLE_GROWTH = 2;

/** The loss's standard deviation and its contributions. An infinitely granular book has no `idiosyncratic` risk. */
export async function deviationOf(problem: Problem, { idiosyncratic = true } = {}): Promise<Deviation> {
  const { totals, model, contributions } = problem;
  const { dimension } = profileOf(problem);
  const tables = await tablesOf(problem);
  const nodeCost = tables?.stateCost() ?? classesCost(problem);
  const task = {
    expectedLoss: totals.expectedLoss - totals.certainLoss,
    byClass: contributions !== undefined,
    hasIdiosyncraticRisk: idiosyncratic,
  };
  const kernel = tables?.deviation ?? kernelOf("deviation", model);
  const growth = TABLE_GROWTH * (contributions ? contributionGrowth(problem, tables?.edge) : 1);
  let integrator = new Integrator(problem, {
    nodeCost,
    isSmooth: dimension > 1,
    ...(tables && { tables, growth, shifts: varianceShifts(problem, tables.edge) }),
  });
  let integral = await integrator.integrate(kernel.variance, task, nodeCost);
  const variance = integral.figure((sums) => sums[0]);
  if (dimension > 1 && !integrator.isRandom && variance.error > SMOOTH_ERROR * variance.value) {
    // An LGD can jump with the state.
    integrator = new Integrator(problem, { nodeCost, tables });
    integral = await integrator.integrate(kernel.variance, task, nodeCost);
  }
  const parts = await deviationParts(problem, integrator, task);
  const deviation = integral.figure((sums) => Math.sqrt(sums[0]), 0);
  const { value, interval } = widened(deviation, (tables?.error ?? 0) * deviation.value, 0);
  const byClass =
    contributions &&
    ((await tables?.contributions(integral, 1, { isCentred: true })) ??
      integral.map((sums) => sums.subarray(1)));
  return {
    standardDeviation: value,
    ...(interval && { standardDeviationInterval: interval }),
    ...(byClass && {
      rawContributions: byClass.rawContributions((sums) => sumByGroup(problem, sums, parts)),
    }),
  };
}

/**
 * A row of contributions has intervals for all its figures or for none. The deviation is smooth enough for quadrature
 * where the tail is not, so beside a tail with intervals it gets empty ones.
 */
export function withDeviation(
  { rawContributions: tailContributions, ...tail }: TailEstimate,
  deviation: Deviation,
): Estimate {
  const { standardDeviation } = deviation;
  let { standardDeviationInterval, rawContributions } = deviation;
  if (tail.risk[0].valueAtRiskInterval && !standardDeviationInterval) {
    standardDeviationInterval = [standardDeviation, standardDeviation];
    rawContributions &&= { ...rawContributions, halfWidths: rawContributions.values.map(() => 0) };
  }
  return {
    ...tail,
    standardDeviation,
    standardDeviationInterval,
    rawContributions: tailContributions &&
      rawContributions && { ...tailContributions, standardDeviation: rawContributions },
  };
}
