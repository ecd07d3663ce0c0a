// What a report and a workbook call a segment's figures.
import { formatLevel } from "../format/numbers.js";
import { significant } from "../job/wording.js";
import type { Review, SegmentLimits, SegmentReview } from "../manage/review.js";
import { intervalLessDefaulted, lessDefaulted } from "../measures/defaulted.js";

export const LIMIT_NAMES: Record<keyof SegmentLimits, string> = {
  exposure: "Exposure",
  riskPerExposure: "Risk to exposure",
  riskShare: "Share of risk",
};

type AtRisk = Pick<SegmentReview, "expectedLoss" | "risk" | "riskInterval" | "defaulted">;

/** The segments as they are ranked and shown: without the loss that is expected on defaulted loans. */
export const segmentsAtRisk = <Segment extends AtRisk>(segments: Segment[]): Segment[] =>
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

/** Contributions at a matched level add up to the VaR. */
export const riskName = ({ allocation }: Review): string =>
  `Contribution to ${allocation === "expected-shortfall" ? "expected shortfall" : "value at risk"}`;

/** A level that a search has found has more digits than a reader wants. */
const roundedLevel = (level: number) => formatLevel(Number((1 - significant(1 - level, 4)).toFixed(15)));

export function riskDefinition({ allocation, level, matchedLevel, defaulted }: Review): string {
  const figure = allocation === "value-at-risk" ? "value at risk" : "expected shortfall";
  const matched = matchedLevel === undefined ? "" : `, which equals value at risk at ${formatLevel(level)}`;
  const less = defaulted ? ", less the loss that is expected on defaulted loans" : "";
  return `Risk is the contribution to ${figure} at ${roundedLevel(matchedLevel ?? level)}${matched}${less}.`;
}
