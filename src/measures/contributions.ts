import { sum } from "../model/sum.js";
import type { Totals } from "../model/totals.js";
import type { Contribution, Interval } from "./analysis.js";
import { halfWidthOf } from "./confidence.js";
import type { ContributionRange, Estimate, Measure, RiskEstimate, RawContributions } from "./estimate.js";
import type { Groups } from "./groups.js";
import { rowsOf } from "./streamed.js";

/** By group. */
interface Allocation {
  amounts: Float64Array;
  /** The ends of the intervals. */
  lows?: Float64Array;
  highs?: Float64Array;
}

/**
 * The rows of the grouping whose figures begin at `start`. `pause` lets the event loop turn, which a page needs while a large
 * book's columns are worked out.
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
    return allocate(rawOf(measure), figures[measure], figures[`${measure}Interval`], totals, options);
  };
  const deviation = await allocated("standardDeviation");
  const valueAtRisk = await allocated("valueAtRisk");
  const shortfall = await allocated("expectedShortfall", valueAtRisk.amounts);
  // One literal for each shape keeps a million rows compact.
  const rowOf = (group: number): Contribution =>
    deviation.lows && valueAtRisk.lows && shortfall.lows
      ? {
          id: ids[group],
          exposure: totals.exposure[group],
          expectedLoss: totals.expectedLoss[group],
          standardDeviation: deviation.amounts[group],
          standardDeviationInterval: intervalOf(deviation, group),
          valueAtRisk: valueAtRisk.amounts[group],
          valueAtRiskInterval: intervalOf(valueAtRisk, group),
          expectedShortfall: shortfall.amounts[group],
          expectedShortfallInterval: intervalOf(shortfall, group),
        }
      : {
          id: ids[group],
          exposure: totals.exposure[group],
          expectedLoss: totals.expectedLoss[group],
          standardDeviation: deviation.amounts[group],
          valueAtRisk: valueAtRisk.amounts[group],
          expectedShortfall: shortfall.amounts[group],
        };
  return rowsOf(ids, rowOf);
}

const intervalOf = ({ lows, highs }: Allocation, group: number): Interval => [lows![group], highs![group]];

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
  const size = values.length;
  const floor = isLoss ? certainLoss : leastLoss;
  const room = new Float64Array(size);
  for (let group = 0; group < size; group++) room[group] = largestLoss[group] - floor[group];
  const uncertain = figure - (isLoss ? sum(certainLoss) : 0);
  const { parts, scale } = spread(uncertain, values, room);
  const amounts = isLoss ? new Float64Array(size) : parts;
  for (let group = 0; group < size; group++)
    amounts[group] = (isLoss ? certainLoss[group] : 0) + parts[group];
  if (!halfWidths || !interval) return { amounts };

  const relativeError = uncertain !== 0 ? halfWidthOf(interval) / uncertain : 0;
  const edgeRatio = atEdge && uncertain > 0 ? (sum(atEdge) - sum(certainLoss)) / uncertain : 0;
  const edges = atEdge ? [atEdge, ...(edgeRange ? [edgeRange.least, edgeRange.most] : [])] : [];
  const [lows, highs] = [new Float64Array(size), new Float64Array(size)];
  for (let group = 0; group < size; group++) {
    // A tail that is taken too wide or too narrow moves the ES contributions towards or away from those to the VaR.
    let tilt = 0;
    for (const edge of edges)
      if (Number.isFinite(edge[group]))
        tilt = Math.max(tilt, Math.abs(edge[group] - certainLoss[group] - edgeRatio * parts[group]));
    const own = scale * halfWidths[group];
    const shared = Math.abs(relativeError * parts[group]) + tailError * tilt;
    const halfWidth = Math.sqrt(own * own + shared * shared);
    const amount = amounts[group];
    const low = Math.min(amount - halfWidth, range ? range.least[group] : Infinity);
    const high = Math.max(amount + halfWidth, range ? range.most[group] : -Infinity);
    lows[group] = Math.min(Math.max(low, isLoss ? leastLoss[group] : -Infinity), amount);
    highs[group] = Math.max(Math.min(high, isLoss ? largestLoss[group] : room[group]), amount);
  }
  return { amounts, lows, highs };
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
  const parts = new Float64Array(values.length);
  for (;;) {
    const left = total - sumWhere(room, isFull, 1);
    const open = sumWhere(values, isFull, 0);
    // With gains, the figure and its contributions may both be below 0.
    const hasValues = open > 0 || (open < 0 && left < 0);
    const basis = hasValues ? values : room;
    const whole = hasValues ? open : sumWhere(room, isFull, 0);
    const scale = whole !== 0 ? left / whole : 0;
    let isSettled = true;
    for (let group = 0; group < parts.length; group++) {
      const fits = !isFull[group] && scale * basis[group] <= room[group];
      parts[group] = fits ? scale * basis[group] : room[group];
      if (fits || isFull[group]) continue;
      isSettled = false;
      isFull[group] = 1;
    }
    if (isSettled) return { parts, scale: Math.abs(scale) };
  }
}

function sumWhere(values: Float64Array, marks: Uint8Array, mark: number): number {
  let total = 0;
  for (let group = 0; group < values.length; group++) if (marks[group] === mark) total += values[group];
  return total;
}
