import {
  detailFormat,
  formatInterval,
  formatShare,
  shareText,
  inUnit,
  type MoneyFormat,
} from "../../format/numbers.js";
import type { Review, ReviewedGrouping, SegmentReview } from "../../manage/review.js";
import { riskDefinition, segmentsAtRisk } from "../../sheets/segments.js";
import { bold, nameOf, panel, section, table } from "../blocks.js";
import type { Content } from "../html.js";
import { byColumn, leading, sumOf, type Sum } from "../segments.js";

const MOST_SEGMENTS = 25;

const HEADER = [
  "Segment",
  "Exposure",
  "Share",
  "Expected loss",
  "Risk",
  "95% interval",
  "Share",
  "Capital",
  "RAROC",
];

export const segmentsSection = (review: Review, groupings: ReviewedGrouping[], money: MoneyFormat): Content =>
  section(
    "The segments in figures",
    `${riskDefinition(review)} Capital is risk less expected loss.`,
    groupings.map((grouping) => groupingPanel(review, grouping, money)),
  );

function groupingPanel(review: Review, { by, segments }: ReviewedGrouping, usual: MoneyFormat): Content {
  const { shown, others } = leading(segmentsAtRisk(segments), MOST_SEGMENTS);
  const money = detailFormat(usual, shown[0].risk);
  const { format } = money;
  const figures = (line: Sum & Pick<SegmentReview, "riskInterval" | "raroc">) => [
    format(line.exposure),
    shareText(line.exposureShare),
    format(line.expectedLoss),
    format(line.risk),
    formatInterval(line.riskInterval, format),
    shareText(line.riskShare),
    format(line.capital),
    line.raroc === undefined ? "" : formatShare(line.raroc, 1),
  ];
  const total = ["Total", ...figures({ ...sumOf("Total", segments), raroc: review.raroc })];
  const lost = review.defaulted && format(review.defaulted.expectedLoss);
  const rows = [
    ...[...shown, ...(others ? [others] : [])].map((line) => [nameOf(line.id), ...figures(line)]),
    ...(lost ? [["Loss on defaulted loans", "", "", lost, lost, "", "", "", ""]] : []),
    bold(total),
  ];
  return panel(inUnit(`Exposure, risk and capital, ${byColumn(by)}`, money), table(HEADER, rows));
}
