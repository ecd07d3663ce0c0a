import { concatenated } from "../../measures/concatenated.js";
import { justAbove, justBelow } from "../../measures/rounding.js";
import { kernelOf } from "../../wasm/kernel.js";
import { rarestOf } from "../depths.js";
import { fallingCurve } from "../falling-curve.js";
import type { TailContributions } from "../integration/deviation.js";
import {
  Integral,
  riskOf,
  tailPointOf,
  widened,
  withCertainLoss,
  type Figure,
} from "../integration/integral.js";
import { Integrator } from "../integration/integrator.js";
import { sumByGroup } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { classesCost, tablesOf, type Tables } from "../tables/tables.js";
import { StateBins, edgesFor } from "./bins.js";
import { curveEndOf, type Findings } from "./findings.js";

/** The states near the VaR are those whose tail probabilities are within this factor of its own. */
const NEAR = 1.5;
/** A single loss with this share of the tail's probability is an atom, and needs no neighbours. */
const HEAVY_ATOM = 0.2;
const CURVE_RATIO = 0.85;

/** The law of the conditional mean over the nodes of the integration layer. */
export async function integrated(problem: Problem, deviation: number): Promise<Findings> {
  const { job, model, totals, contributions } = problem;
  const { certainLoss } = totals;
  const tables = await tablesOf(problem);
  const kernel = kernelOf("asymptotic", tables?.model() ?? model);
  const nodeCost = tables?.stateCost() ?? classesCost(problem);
  const integrator = new Integrator(problem, {
    nodeCost: (contributions ? 2 : 1) * nodeCost,
    jumps: true,
    tables,
  });
  const edges = edgesFor(totals.expectedLoss - certainLoss, deviation, totals.exposure);
  let bins: StateBins;
  // How far interpolation may move a state's mean loss, if that is about `loss`.
  const slack = (loss: number): number =>
    tables ? tables.error * Math.max(Math.abs(loss), Math.abs(bins.quantile(rarestOf(problem)))) : 0;
  let figures: Figure[][];
  do {
    const found = (bins = new StateBins(edges, await integrator.integrate(kernel.bins, { edges }, nodeCost)));
    figures = job.levels.map((level) =>
      [found.valueAtRisk(1 - level), found.expectedShortfall(1 - level)].map((figure) =>
        withCertainLoss(widened(figure, slack(figure.value)), certainLoss),
      ),
    );
    // Quadrature gives no intervals, and its VaR settles far later than its ES.
  } while (
    integrator.refine(integrator.isRandom ? figures.map(([, shortfall]) => shortfall) : figures.flat())
  );

  const pointAt = (loss: number) => {
    const own = justAbove(loss) - certainLoss;
    const change = tables ? bins.above(own - slack(own)).value - bins.above(own + slack(own)).value : 0;
    return tailPointOf(loss, widened(bins.above(own), change / 2, 0, 1));
  };
  const findings: Findings = {
    risk: figures.map(([valueAtRisk, shortfall], index) => riskOf(job.levels[index], valueAtRisk, shortfall)),
    idiosyncraticVariances: job.levels.map((level) =>
      bins.idiosyncraticVariance(...nearLosses(bins, 1 - level)),
    ),
    tail: job.thresholds.map(pointAt),
    distribution: fallingCurve(
      curveProbabilities(problem).map((tail) => pointAt(certainLoss + bins.quantile(tail))),
    ),
    warnings: integrator.warnings,
  };
  if (!contributions) return findings;
  const tail = 1 - contributions.level;
  const [nearFrom, nearTo] = nearLosses(bins, tail);
  const task = { nearFrom, nearTo, tailFrom: justAbove(bins.quantile(tail)) };
  const integral = await integrator.integrate(kernel.contributions, task, nodeCost);
  const byClass = tables ? await fromProjections(tables, integral) : integral;
  return { ...findings, rawContributions: contributionsOf(problem, byClass, tail) };
}

/** Puts each class's weighted mean in the place of the two projections. */
async function fromProjections(tables: Tables, sums: Integral): Promise<Integral> {
  const half = sums.sums.length / 2;
  const near = await tables.contributions(sums, 1);
  const beyond = await tables.contributions(sums, half + 1);
  const parts = sums
    .grouped(near.parts.length)
    .parts.map((part, i) =>
      concatenated(Float64Array, [
        part.subarray(0, 1),
        near.parts[i],
        part.subarray(half, half + 1),
        beyond.parts[i],
      ]),
    );
  return new Integral(parts, sums.isRandom);
}

function curveProbabilities(problem: Problem): number[] {
  const probabilities = [0.99, 0.95, 0.9, 0.8, 0.7];
  const end = CURVE_RATIO * curveEndOf(problem);
  for (let tail = 0.6; tail > end; tail *= CURVE_RATIO) probabilities.push(tail);
  return probabilities;
}

function nearLosses(bins: StateBins, tail: number): [from: number, to: number] {
  const loss = bins.quantile(tail);
  const atom = bins.above(justBelow(loss) - Number.MIN_VALUE).value - bins.above(justAbove(loss)).value;
  if (atom > HEAVY_ATOM * tail) return [justBelow(loss), justAbove(loss)];
  return [justBelow(bins.quantile(NEAR * tail)), justAbove(bins.quantile(tail / NEAR))];
}

/** The sums hold a weight and each class's weighted mean: for the states near the VaR, then for those beyond it. */
function contributionsOf(problem: Problem, integral: Integral, tail: number): TailContributions {
  const half = integral.sums.length / 2;
  const near = (sums: Float64Array) => sumByGroup(problem, sums.subarray(1, half));
  const edge = near(integral.sums).map((sum) => (sum === 0 ? 0 : sum / integral.sums[0]));
  // What the states beyond the VaR leave of the tail's probability is at the VaR.
  const inTail = (sums: Float64Array) =>
    sumByGroup(problem, sums.subarray(half + 1)).map((sum, group) => sum + (tail - sums[half]) * edge[group]);
  return {
    valueAtRisk: integral.rawContributions(near),
    expectedShortfall: integral.rawContributions(inTail),
  };
}
