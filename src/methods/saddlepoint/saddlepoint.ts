import type { Warning } from "../../job/warning.js";
import type { TailEstimate } from "../integration/deviation.js";
import { roughFacilityWarnings } from "../integration/facility-warnings.js";
import { onFinePoints } from "../integration/fine-points.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Method, Problem } from "../method.js";
import { withOrWithoutTables } from "../too-coarse.js";
import { saddlepointKernel, USUAL_OPTIONS, type Options, type SaddlepointKernel } from "./kernel.js";
import { QuantileSearch } from "./search.js";
import { tailContributions } from "./contributions.js";

/** A saddlepoint for each outcome of each name costs the square of their number. */
const MOST_PER_NAME = 2500;
/** A VaR that may be off by this share gets a warning. */
const POOR = 0.02;
/** A name this many deviations large spoils the expansion however rare it is, by about this share of its size. */
const STRAY = 3.5;
const STRAY_STEP = 0.2;
/** The enumeration merges losses that are closer than this gap. */
const FINENESS = { gap: 0.008, mostPoints: 384 };

const optionsOf = ({ job }: Problem): Options =>
  job.method.type === "saddlepoint" ? job.method : USUAL_OPTIONS;

export const saddlepoint: Method = {
  objection(problem) {
    if (!problem.contributions || optionsOf(problem).allocation !== "per-name") return undefined;
    const { counts, width } = profileOf(problem);
    if (counts.length * width <= MOST_PER_NAME) return undefined;
    return `its allocation "per-name" takes too long beyond ${MOST_PER_NAME} distinct names or outcomes, where "hermite" does as well`;
  },

  run: (problem) => withOrWithoutTables(problem, (posed) => onFinePoints(posed, FINENESS, estimateOf)),
};

async function estimateOf(problem: Problem, standardDeviation: number): Promise<TailEstimate> {
  const options = optionsOf(problem);
  const kernel = await saddlepointKernel(problem, options);
  const search = new QuantileSearch(problem, kernel, standardDeviation);
  await search.locate(problem.job.levels);
  await search.refine(problem.job.levels);
  const estimate = search.estimate();
  estimate.warnings.push(...lumpWarnings(problem, search, kernel), ...roughFacilityWarnings(problem));
  return {
    ...estimate,
    rawContributions: problem.contributions && (await tailContributions(problem, search, kernel, options)),
  };
}

/** The formulas smooth the steps of the names that are not enumerated, and miss by up to half of one. */
function lumpWarnings(
  { job, totals }: Problem,
  search: QuantileSearch,
  kernel: SaddlepointKernel,
): Warning[] {
  const { nextSize, restDeviation, restStep } = kernel;
  const step = Math.max(restStep, nextSize > STRAY * restDeviation ? STRAY_STEP * nextSize : 0);
  const levels = job.levels.filter((level) => {
    const { loss, isAtom } = search.quantile(level);
    return !isAtom && step / 2 > POOR * Math.abs(totals.certainLoss + loss);
  });
  if (levels.length === 0) return [];
  const message = `A single default is a large part of the VaR at ${levels.join(" and ")}, and too many names are that large to enumerate them, so the saddlepoint may miss it by more than 2%. Use convolution or importance-sampling.`;
  return [{ code: "lumpy-losses", message }];
}
