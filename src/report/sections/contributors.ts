import { largest } from "../../format/largest.js";
import {
  detailFormat,
  formatCount,
  formatLevel,
  inUnit,
  shareText,
  type MoneyFormat,
} from "../../format/numbers.js";
import type { Review, ReviewedGrouping } from "../../manage/review.js";
import { riskDefinition, riskName, segmentsAtRisk } from "../../sheets/segments.js";
import { columns, legend, nameOf, panel, section } from "../blocks.js";
import { barChart } from "../charts/bars.js";
import { moneyTick, percentTick } from "../charts/draw.js";
import { html, type Content } from "../html.js";
import { byColumn, leading } from "../segments.js";
import { COLORS } from "../style.js";

const MOST_NAMES = 12;
const MOST_SEGMENTS = 11;

export function contributorsSection(
  review: Review,
  [main, ...others]: ReviewedGrouping[],
  names: ReviewedGrouping,
  money: MoneyFormat,
): Content {
  const [first] = largest(segmentsAtRisk(main.segments), 1, ({ risk }) => risk);
  return section(
    "Where the risk comes from",
    [
      first.risk > 0 &&
        first.riskShare > 0 &&
        html`<b>${nameOf(first.id)}</b> carries ${shareText(first.riskShare)} of the risk on
          ${shareText(first.exposureShare)} of the exposure. `,
      riskDefinition(review),
    ],
    columns(segmentShares(main), topNames(names, review, money)),
    others.length > 0 && columns(others.map(segmentShares)),
  );
}

function topNames({ by, segments }: ReviewedGrouping, review: Review, usual: MoneyFormat): Content {
  const top = largest(segmentsAtRisk(segments), MOST_NAMES, ({ risk }) => risk);
  const money = detailFormat(usual, top[0].risk);
  const share = top.reduce((total, { riskShare }) => total + riskShare, 0);
  const chart = barChart({
    description: "The largest contributions to risk",
    label: inUnit(`${riskName(review)} ${formatLevel(review.level)}`, money),
    tickFormat: moneyTick(money),
    rows: top.map(({ id, risk: value, riskInterval: interval, riskShare }) => ({
      name: id,
      bars: [
        { value, interval, text: `${money.format(value)} (${shareText(riskShare)})`, color: COLORS.name },
      ],
    })),
  });
  return panel(`Top contributors, ${byColumn(by)}`, chart, [
    top.length < segments.length &&
      share > 0 &&
      `These ${top.length} of ${formatCount(segments.length)} carry ${shareText(share)} of the risk. `,
    top[0].riskInterval && "Dark lines are 95% intervals.",
  ]);
}

function segmentShares({ by, segments }: ReviewedGrouping): Content {
  const { shown, others } = leading(segmentsAtRisk(segments), MOST_SEGMENTS);
  const bar = (value: number, color: string) => ({ value, color, text: shareText(value) });
  const chart = barChart({
    description: "Each segment's share of exposure and of risk",
    label: "Share of the book",
    tickFormat: percentTick,
    rows: shown.map(({ id, exposureShare, riskShare }) => ({
      name: id,
      bars: [bar(exposureShare, COLORS.exposure), bar(riskShare, COLORS.risk)],
    })),
  });
  const key = legend([
    [COLORS.exposure, "Exposure"],
    [COLORS.risk, "Risk"],
  ]);
  return panel(
    `Exposure against risk, ${byColumn(by)}`,
    [chart, key],
    // As bars, they could dwarf all the rest.
    others &&
      `The ${others.id} have ${shareText(others.exposureShare)} of the exposure and ${shareText(others.riskShare)} of the risk.`,
  );
}
