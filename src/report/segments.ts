// Which segments a page has room for, and what it calls their figures.
import { largest } from "../format/largest.js";
import { formatCount, formatLevel } from "../format/numbers.js";
import { significant } from "../job/wording.js";
import type { Review, SegmentReview } from "../manage/review.js";
import { intervalLessDefaulted, lessDefaulted } from "../measures/defaulted.js";

const SUMMED = ["exposure", "exposureShare", "expectedLoss", "risk", "riskShare", "capital"] as const;

export type Sum = Pick<SegmentReview, "id" | (typeof SUMMED)[number]>;

/** The segments as a page ranks and shows them: without the loss that is expected on defaulted loans. */
export const segmentsAtRisk = ({ segments }: Review): SegmentReview[] =>
  segments.map((segment) => {
    const lost = segment.defaulted?.expectedLoss;
    if (lost === undefined) return segment;
    return {
      ...segment,
      expectedLoss: lessDefaulted(segment.expectedLoss, lost),
      risk: lessDefaulted(segment.risk, lost),
      riskInterval: intervalLessDefaulted(segment.riskInterval, lost),
    };
  });

/** A segment matters if it is large in either sense. */
export const prominence = ({ riskShare, exposureShare }: SegmentReview) =>
  Math.max(Math.abs(riskShare), exposureShare);

/** At most `room` lines: the most prominent segments by falling risk, and the sum of any others. */
export function leading(segments: SegmentReview[], room: number): { shown: SegmentReview[]; others?: Sum } {
  const count = segments.length > room ? room - 1 : room;
  const shown = largest(segments, count, prominence).sort((a, b) => b.risk - a.risk);
  if (shown.length === segments.length) return { shown };
  const isShown = new Set(shown);
  const rest = segments.filter((segment) => !isShown.has(segment));
  return { shown, others: sumOf(`${formatCount(rest.length)} others`, rest) };
}

export function sumOf(id: string, segments: SegmentReview[]): Sum {
  const sum = { id, exposure: 0, exposureShare: 0, expectedLoss: 0, risk: 0, riskShare: 0, capital: 0 };
  for (const key of SUMMED) sum[key] = segments.reduce((total, segment) => total + segment[key], 0);
  return sum;
}

/** "by sector", or "by row". */
export const byColumn = (by: string) => `by ${by === "id" ? "row" : by}`;

/** A level that a search has found has more digits than a reader wants. */
export const roundedLevel = (level: number) =>
  formatLevel(Number((1 - significant(1 - level, 4)).toFixed(15)));

export function riskDefinition({ allocation, level, matchedLevel, defaulted }: Review): string {
  const figure = allocation === "value-at-risk" ? "value at risk" : "expected shortfall";
  const matched = matchedLevel === undefined ? "" : `, which equals value at risk at ${formatLevel(level)}`;
  const less = defaulted ? ", less the loss that is expected on defaulted loans" : "";
  return `Risk is the contribution to ${figure} at ${roundedLevel(matchedLevel ?? level)}${matched}${less}.`;
}
