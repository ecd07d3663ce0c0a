import { sum } from "../model/sum.js";
import type { Totals } from "../model/totals.js";
import type { Contribution, Interval } from "./analysis.js";
import { around, halfWidthOf } from "./confidence.js";
import type { ContributionRange, Estimate, Measure, RiskEstimate, RawContributions } from "./estimate.js";
import type { Groups } from "./groups.js";
import { rowsOf } from "./streamed.js";

interface Allocation {
  amounts: Float64Array;
  intervalOf?: (group: number) => Interval;
}

const GROUPS_BETWEEN_PAUSES = 2048;

/**
 * The rows of the grouping whose figures begin at `start`. `pause` lets the event loop turn, which a page needs while a large
 * book's intervals are worked out.
 */
export async function contributionRows(
  { ids, totals }: Groups,
  start: number,
  rawContributions: Record<Measure, RawContributions>,
  figures: RiskEstimate & Pick<Estimate, "standardDeviation" | "standardDeviationInterval">,
  pause: () => Promise<void>,
): Promise<Iterable<Contribution>> {
  const own = (figures: Float64Array) => figures.subarray(start, start + ids.length);
  const rawOf = (measure: Measure): RawContributions => {
    const { values, halfWidths, range, tailError } = rawContributions[measure];
    return {
      values: own(values),
      halfWidths: halfWidths && own(halfWidths),
      range: range && { least: own(range.least), most: own(range.most) },
      tailError,
    };
  };
  const allocated = async (measure: Measure, atEdge?: Float64Array): Promise<Allocation> => {
    await pause();
    const options = {
      isLoss: measure !== "standardDeviation",
      atEdge,
      edgeRange: rawOf("valueAtRisk").range,
    };
    const { amounts, intervalOf } = allocate(
      rawOf(measure),
      figures[measure],
      figures[`${measure}Interval`],
      totals,
      options,
    );
    return { amounts, intervalOf: intervalOf && (await tabulated(ids.length, intervalOf, pause)) };
  };
  const deviation = await allocated("standardDeviation");
  const valueAtRisk = await allocated("valueAtRisk");
  const shortfall = await allocated("expectedShortfall", valueAtRisk.amounts);
  // One literal for each shape keeps a million rows compact.
  const rowOf = (group: number): Contribution =>
    deviation.intervalOf && valueAtRisk.intervalOf && shortfall.intervalOf
      ? {
          id: ids[group],
          exposure: totals.exposure[group],
          expectedLoss: totals.expectedLoss[group],
          standardDeviation: deviation.amounts[group],
          standardDeviationInterval: deviation.intervalOf(group),
          valueAtRisk: valueAtRisk.amounts[group],
          valueAtRiskInterval: valueAtRisk.intervalOf(group),
          expectedShortfall: shortfall.amounts[group],
          expectedShortfallInterval: shortfall.intervalOf(group),
        }
      : {
          id: ids[group],
          exposure: totals.exposure[group],
          expectedLoss: totals.expectedLoss[group],
          standardDeviation: deviation.amounts[group],
          valueAtRisk: valueAtRisk.amounts[group],
          expectedShortfall: shortfall.amounts[group],
        };
  return rowsOf(ids.length, rowOf);
}

/** Works each interval out once, and lets go of all that it came from. */
async function tabulated(
  groups: number,
  intervalOf: (group: number) => Interval,
  pause: () => Promise<void>,
): Promise<(group: number) => Interval> {
  const ends = new Float64Array(2 * groups);
  for (let group = 0; group < groups; group++) {
    if (group % GROUPS_BETWEEN_PAUSES === 0) await pause();
    [ends[2 * group], ends[2 * group + 1]] = intervalOf(group);
  }
  return (group) => [ends[2 * group], ends[2 * group + 1]];
}

/**
 * Scales raw contributions to add up to `figure`. If that is a loss, each group gets from its certain to its largest
 * loss.
 */
function allocate(
  { values, halfWidths, range, tailError = 0 }: RawContributions,
  figure: number,
  interval: Interval | undefined,
  { certainLoss, leastLoss, largestLoss }: Totals<Float64Array>,
  { isLoss, atEdge, edgeRange }: { isLoss: boolean; atEdge?: Float64Array; edgeRange?: ContributionRange },
): Allocation {
  const least = (group: number): number => (isLoss ? certainLoss[group] : 0);
  const room = largestLoss.map((largest, group) => largest - (isLoss ? certainLoss : leastLoss)[group]);
  const uncertain = figure - (isLoss ? sum(certainLoss) : 0);
  const { parts, scale } = spread(uncertain, values, room);
  const amounts = parts.map((part, group) => least(group) + part);
  if (!halfWidths || !interval) return { amounts };
  const relativeError = uncertain !== 0 ? halfWidthOf(interval) / uncertain : 0;
  const edgeRatio = atEdge && uncertain > 0 ? (sum(atEdge) - sum(certainLoss)) / uncertain : 0;
  const intervalOf = (group: number): Interval => {
    // A tail that is taken too wide or too narrow moves the ES contributions towards or away from those to the VaR.
    const gapTo = (edges?: Float64Array): number =>
      edges && Number.isFinite(edges[group])
        ? Math.abs(edges[group] - least(group) - edgeRatio * parts[group])
        : 0;
    const tilt = atEdge ? Math.max(gapTo(atEdge), gapTo(edgeRange?.least), gapTo(edgeRange?.most)) : 0;
    const own = scale * halfWidths[group];
    const shared = Math.abs(relativeError * parts[group]) + tailError * tilt;
    const [floor, ceiling] = isLoss ? [leastLoss[group], largestLoss[group]] : [-Infinity, room[group]];
    const [low, high] = around(amounts[group], Math.sqrt(own * own + shared * shared), floor, ceiling);
    if (!range) return [low, high];
    return [
      Math.min(low, Math.max(range.least[group], floor)),
      Math.max(high, Math.min(range.most[group], ceiling)),
    ];
  };
  return { amounts, intervalOf };
}

/**
 * Shares out `total` in proportion to `values`, giving no group more than its `room`. Should the groups with a value
 * have too little room, which only a very short run can cause, the others get the rest in proportion to theirs.
 */
function spread(
  total: number,
  values: Float64Array,
  room: Float64Array,
): { parts: Float64Array; scale: number } {
  const isFull = new Uint8Array(values.length);
  for (;;) {
    const left = total - sumWhere(room, (group) => isFull[group] === 1);
    const open = sumWhere(values, (group) => isFull[group] === 0);
    // With gains, the figure and its contributions may both be below 0.
    const hasValues = open > 0 || (open < 0 && left < 0);
    const basis = hasValues ? values : room;
    const whole = hasValues ? open : sumWhere(room, (group) => isFull[group] === 0);
    const scale = whole !== 0 ? left / whole : 0;
    let isSettled = true;
    const parts = basis.map((value, group) => {
      if (!isFull[group] && scale * value <= room[group]) return scale * value;
      if (!isFull[group]) isSettled = false;
      isFull[group] = 1;
      return room[group];
    });
    if (isSettled) return { parts, scale: Math.abs(scale) };
  }
}

function sumWhere(values: Float64Array, counts: (group: number) => boolean): number {
  let total = 0;
  for (let group = 0; group < values.length; group++) if (counts(group)) total += values[group];
  return total;
}
