import { COSTS } from "../../costs.js";
import { concatenated } from "../../measures/concatenated.js";
import type { RawContributions } from "../../measures/estimate.js";
import { SaddlepointSum } from "../../wasm/boundary.js";
import type { TailContributions } from "../integration/deviation.js";
import { dividedNames, tailParts } from "../integration/facilities.js";
import { Integral } from "../integration/integral.js";
import { profileOf, sumByGroup } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { negligibleOf } from "./curve.js";
import type { Options, SaddlepointKernel } from "./kernel.js";
import type { QuantileSearch } from "./search.js";

/** Contributions to VaR are taken on its atom if that has this share of the tail, and else in a window about it. */
const HEAVY_ATOM = 0.02;
const WINDOW = 0.004;
/** The points of a continuous LGD are no atoms, so the window must hold several. */
const CONTINUOUS = { heavyAtom: 0.25, window: 0.03 };

/** The contributions to VaR and ES, in one more pass. */
export async function tailContributions(
  problem: Problem,
  search: QuantileSearch,
  source: SaddlepointKernel,
  { allocation }: Options,
): Promise<TailContributions> {
  const { integrator } = search;
  const { counts, width, isContinuous } = profileOf(problem);
  const { loss, bracket, probability, isAtom } = search.quantile(problem.contributions!.level);
  const [low, high] = bracket;
  const isFine = isContinuous && problem.model.lgdGrid !== undefined;
  const isHeavy =
    isAtom && low.tail.value - high.tail.value > (isFine ? CONTINUOUS.heavyAtom : HEAVY_ATOM) * probability;
  const halfWidth = isHeavy ? 0 : (isFine ? CONTINUOUS.window : WINDOW) * Math.abs(loss);
  const window = Float64Array.of(low.loss - halfWidth, high.loss, high.loss + halfWidth);
  const task = { window, countsDefaults: false, negligible: negligibleOf(source, integrator) };
  const { contribution, ownSaddlepoint, ownSaddlepointClass } = COSTS.saddlepoint;
  const outcomeCost =
    allocation === "per-name" ? ownSaddlepoint + ownSaddlepointClass * counts.length : contribution;
  const costOf = (stateCost: number, classes: number) => 2 * stateCost + outcomeCost * (1 + width) * classes;
  const nodeCost = costOf(source.directCost, counts.length);
  const isDivided = dividedNames(problem).length > 0;
  // A saddlepoint for each name, and the count of its defaults, need each name in each state.
  const projection = allocation === "per-name" || isDivided ? undefined : source.projection;
  const integral = projection
    ? await fromProjection(
        source,
        await integrator.integrate(projection, task, costOf(source.stateCost, source.notable.length)),
      )
    : await integrator.integrate(source.contributions, task, nodeCost);

  const classes = (integral.sums.length - SaddlepointSum.Classes) / 2;
  const atVar = (sums: Float64Array): Float64Array => {
    // A part of the rule may have no state in the window.
    const known = sums[SaddlepointSum.Within] > 0 ? sums : integral.sums;
    return known
      .slice(SaddlepointSum.Classes, SaddlepointSum.Classes + classes)
      .map((part) => part / known[SaddlepointSum.Within]);
  };
  // What the losses above the VaR lack of the tail's probability is made up at the VaR.
  const inTail = (sums: Float64Array, whole: Float64Array): Float64Array =>
    atVar(whole).map(
      (part, c) =>
        (sums[SaddlepointSum.Classes + classes + c] + (probability - sums[SaddlepointSum.Beyond]) * part) /
        probability,
    );
  const defaults = isDivided
    ? (await integrator.integrate(source.contributions, { ...task, countsDefaults: true }, nodeCost)).sums
    : undefined;
  const contributionsOf = (byClass: typeof inTail): RawContributions => {
    const whole = integral.sums;
    const parts = defaults && tailParts(problem, byClass(whole, whole), byClass(defaults, defaults));
    return integral.figures((sums) => sumByGroup(problem, byClass(sums, whole), parts));
  };
  return { valueAtRisk: contributionsOf(atVar), expectedShortfall: contributionsOf(inTail) };
}

/** Lays the sums out as those of a pass that visits every class. */
async function fromProjection({ tables, notable }: SaddlepointKernel, sums: Integral): Promise<Integral> {
  const kept = notable.slice().sort();
  const start = SaddlepointSum.Classes + 2 * kept.length;
  const within = await tables!.contributions(sums, start, { cumulants: 4 });
  const beyond = await tables!.contributions(sums, (start + sums.sums.length) / 2, { cumulants: 4 });
  const parts = sums.grouped(within.parts.length).parts.map((part, i) => {
    kept.forEach((c, place) => {
      within.parts[i][c] = part[SaddlepointSum.Classes + place];
      beyond.parts[i][c] = part[SaddlepointSum.Classes + kept.length + place];
    });
    return concatenated(Float64Array, [
      part.subarray(0, SaddlepointSum.Classes),
      within.parts[i],
      beyond.parts[i],
    ]);
  });
  return new Integral(parts, sums.isRandom);
}
