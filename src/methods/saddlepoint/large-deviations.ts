import { COSTS } from "../../costs.js";
import type { Warning } from "../../job/warning.js";
import { significant } from "../../job/wording.js";
import { justBelow } from "../../measures/rounding.js";
import type { ModelSetup } from "../../wasm/boundary.js";
import { kernelOf } from "../../wasm/kernel.js";
import type { TailEstimate } from "../integration/deviation.js";
import { onFinePoints } from "../integration/fine-points.js";
import type { Figure } from "../integration/integral.js";
import type { Method, Problem } from "../method.js";
import { tablesOf } from "../tables/tables.js";
import { withOrWithoutTables } from "../too-coarse.js";
import { Curve } from "./curve.js";
import { saddlepointKernel, tableCost, USUAL_OPTIONS } from "./kernel.js";
import { leastProbabilityOf, QuantileSearch } from "./search.js";
import { twistedTables } from "./tabulated.js";

interface Grid {
  upperLevel: number;
  points: number;
}

/** A bound that is this far above the saddlepoint's VaR or ES gets a warning. */
const LOOSE = 0.02;
const FINENESS = { gap: 0.02, mostPoints: 256 };
/** Where the saddlepoint's VaR is looked for, as shares of the bound's. */
const SHARES = [0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.98, 1];

const gridOf = ({ job }: Problem): Grid | undefined =>
  job.method.type === "large-deviations" ? job.method.shortfallGrid : undefined;

export const largeDeviations: Method = {
  objection(problem) {
    if (problem.contributions) return "it gives no contributions";
    const grid = gridOf(problem);
    const level = Math.max(...problem.job.levels);
    if (!grid || grid.upperLevel > level) return undefined;
    return `its shortfallGrid ends at the level ${grid.upperLevel}, which is not above the job's level of ${level}`;
  },

  run: (problem) => withOrWithoutTables(problem, (posed) => onFinePoints(posed, FINENESS, estimateOf)),
};

async function estimateOf(problem: Problem, standardDeviation: number): Promise<TailEstimate> {
  const grid = gridOf(problem);
  const levels = grid ? [...problem.job.levels, grid.upperLevel] : problem.job.levels;

  const tables = await tablesOf(problem);
  const twisted = tables && (await twistedTables(problem, tables));
  const tailsOf = (model: ModelSetup) =>
    kernelOf("largeDeviations", { model, twists: twisted?.twists }).tails;
  const source = {
    tails: tailsOf(twisted?.model() ?? problem.model),
    finerTails: twisted && tailsOf(twisted.model(2)),
    tables,
    stateCost: twisted?.stateCost ?? tableCost(problem),
    lossCost: COSTS.saddlepoint.bound,
    rarest: leastProbabilityOf(problem, levels),
  };
  const search = new QuantileSearch(problem, source, standardDeviation);
  await search.locate(levels);
  const warnings = await looseWarnings(problem, search);
  await search.refine(levels);
  const estimate = search.estimate(grid && (await gridShortfalls(problem, search, grid)));
  estimate.warnings.push(...warnings);
  return estimate;
}

/** Algorithm 1 of Hross, Olivares and Zagst: a left sum of the bound, from the VaR to that at the grid's upper level. */
async function gridShortfalls(
  { job, totals }: Problem,
  search: QuantileSearch,
  { upperLevel, points }: Grid,
): Promise<(level: number) => Figure> {
  const gridAt = (level: number): { start: number; step: number; losses: number[] } => {
    const start = search.quantile(level).loss;
    const step = (search.quantile(upperLevel).loss - start) / (points - 1);
    return { start, step, losses: Array.from({ length: points }, (_, i) => justBelow(start + i * step)) };
  };
  const curve = new Curve(search.integrator, search.source, search.curve.slack);
  await curve.add(job.levels.flatMap((level) => gridAt(level).losses));
  return (level) => {
    const { start, step, losses } = gridAt(level);
    const area = (part: "value" | "error"): number =>
      (losses.reduce((sum, loss) => sum + curve.at(loss).tail[part], 0) * step) / (1 - level);
    return { value: totals.certainLoss + start + area("value"), error: area("error") };
  };
}

/** Measures the bound against one pass of the saddlepoint method on the same states. */
async function looseWarnings(problem: Problem, search: QuantileSearch): Promise<Warning[]> {
  const { job, totals } = problem;
  const kernel = await saddlepointKernel(problem, USUAL_OPTIONS);
  const curve = new Curve(search.integrator, kernel);
  await curve.add(job.levels.flatMap((level) => SHARES.map((share) => share * search.quantile(level).loss)));
  const gaps = job.levels.flatMap((level) => {
    // The ES is the least of these over all losses.
    const shortfalls = curve.points.map(({ loss, excess }) => loss + excess.value / (1 - level));
    const valueAtRisk = totals.certainLoss + search.quantile(level).loss;
    return [
      { level, figure: "VaR", bound: valueAtRisk, nearer: curve.lossAt(1 - level) },
      { level, figure: "ES", bound: search.shortfall(level).value, nearer: Math.min(...shortfalls) },
    ].map(({ bound, nearer, ...rest }) => ({
      ...rest,
      share: bound === 0 ? 0 : (bound - totals.certainLoss - nearer) / Math.abs(bound),
    }));
  });
  const { level, figure, share } = gaps.reduce((worst, gap) => (gap.share > worst.share ? gap : worst));
  if (share <= LOOSE) return [];
  const message = `Large deviations give an upper bound, which is loose on a small or concentrated book: about ${significant(100 * share, 2)}% of the ${figure} at ${level} is overstatement. Use saddlepoint or importance-sampling for an estimate.`;
  return [{ code: "loose-bound", message }];
}
