import type { RawContributions } from "../../measures/estimate.js";
import { dot } from "../../model/dot.js";
import type { TailContributions } from "../integration/deviation.js";
import { dividedNames, tailParts } from "../integration/facilities.js";
import { profileOf, sumByGroup } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import type { EventLosses, Inverter } from "./inverter.js";
import type { Solution } from "./search.js";

/** A density below this share of the usual one is mostly the ripples of the atoms on either side. */
const TROUGH = 0.2;
/** With tables: beyond their noise, halving the terms may move the contributions by this share of their sum. */
const MOST_CHANGE = 0.005;

/** The contributions to VaR and ES, in one more pass. */
export async function tailContributions(
  problem: Problem,
  inverter: Inverter,
  { levels, extent }: Solution,
): Promise<TailContributions & { isLumpy: boolean }> {
  const { series, loss, valueAtRisk, expectedShortfall, level } = levels.find(
    ({ level }) => level === problem.contributions!.level,
  )!;
  const isAllTail = loss === extent.bottom;
  const events = { contour: series.contour, crossing: loss, loss: valueAtRisk.value, isAllTail };
  const [above, at] = await inverter.contributions({ ...events, countsDefaults: false });
  const defaults =
    dividedNames(problem).length > 0 ? await inverter.contributions({ ...events, countsDefaults: true }) : [];
  const { counts } = profileOf(problem);
  const totalOf = (sums: Float64Array): number => dot(counts, sums);
  // Where nothing can be gained, a negative contribution is only a ripple of the series.
  const least = extent.bottom < 0 ? -Infinity : 0;
  let isUnsettled = false;
  const corrected = new Float64Array(counts.length);
  const contributionsOf = ({ integral, halved }: EventLosses, counted?: EventLosses): RawContributions => {
    const whole = integral.sums;
    const total = totalOf(whole);
    const parts = counted && tailParts(problem, whole, counted.integral.sums);
    // `assemble` scales contributions by a positive sum, and a VaR can be a gain.
    const sign = total < 0 ? -1 : 1;
    // Contributions are wanted given their sum, so each replicate's are corrected, to first order, for its own sum.
    const byGroup = (sums: Float64Array): Float64Array => {
      const surplus = total === 0 ? 0 : totalOf(sums) / total - 1;
      for (let c = 0; c < sums.length; c++)
        corrected[c] = whole[c] < least ? 0 : sign * (sums[c] - surplus * whole[c]);
      return sumByGroup(problem, corrected, parts);
    };
    const { values, halfWidths } = integral.figures(byGroup);
    if (!halved || !halfWidths) return { values, halfWidths };
    let unexplained = 0;
    byGroup(halved).forEach((rough, group) => {
      const change = Math.abs(rough - values[group]);
      unexplained += Math.max(change - halfWidths[group], 0);
      halfWidths[group] += change;
    });
    isUnsettled ||= unexplained > MOST_CHANGE * Math.abs(total);
    return { values, halfWidths };
  };
  const noise = series.noise((sums) => series.readAt(loss, sums).tails[0]);
  // Contributions at the VaR add up to it times the density there. An exponential tail would have this density.
  const usualDensity = (1 - level) / (expectedShortfall.value - valueAtRisk.value);
  const density = totalOf(at.integral.sums) / valueAtRisk.value;
  const isInTrough =
    counts.length > 1 &&
    !isAllTail &&
    valueAtRisk.value !== 0 &&
    usualDensity < Infinity &&
    density < TROUGH * usualDensity;
  return {
    valueAtRisk: contributionsOf(at, defaults[1]),
    expectedShortfall: {
      ...contributionsOf(above, defaults[0]),
      tailError: loss === 0 ? 0 : noise / (1 - level),
    },
    isLumpy: isInTrough || isUnsettled,
  };
}
