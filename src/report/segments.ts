// Which segments a page has room for.
import { largest } from "../format/largest.js";
import { formatCount } from "../format/numbers.js";
import type { SegmentReview } from "../manage/review.js";

const SUMMED = ["exposure", "exposureShare", "expectedLoss", "risk", "riskShare", "capital"] as const;

export type Sum = Pick<SegmentReview, "id" | (typeof SUMMED)[number]>;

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
export const byColumn = (by: string) => `by ${by === "id" ? "row" : by === "obligor" ? "borrower" : by}`;
