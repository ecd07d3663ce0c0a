import { largest } from "../../format/largest.js";
import { formatCount, shareText, inUnit, type MoneyFormat } from "../../format/numbers.js";
import type { Review } from "../../manage/review.js";
import type { Contributions } from "../../measures/analysis.js";
import { columns, legend, nameOf, panel, section } from "../blocks.js";
import { barChart } from "../charts/bars.js";
import { moneyTick, percentTick } from "../charts/draw.js";
import { html, type Content } from "../html.js";
import { byColumn, leading, riskDefinition, segmentsAtRisk, roundedLevel } from "../segments.js";
import { COLORS } from "../style.js";
import { detailFormat } from "../units.js";

const MOST_NAMES = 12;
const MOST_SEGMENTS = 11;

export function contributorsSection(review: Review, names: Contributions, money: MoneyFormat): Content {
  const [first] = largest(segmentsAtRisk(review), 1, ({ risk }) => risk);
  return section(
    "Where the risk comes from",
    first.risk > 0 &&
      first.riskShare > 0 &&
      html`<b>${nameOf(first.id)}</b> carries ${shareText(first.riskShare)} of the risk on
        ${shareText(first.exposureShare)} of the exposure.`,
    columns(segmentShares(review), topNames(names, review, money)),
  );
}

function topNames({ level, by, rows }: Contributions, { defaulted }: Review, usual: MoneyFormat): Content {
  const top = largest(rows, MOST_NAMES, (row) => row.expectedShortfall);
  const money = detailFormat(usual, top[0].expectedShortfall);
  const sum = (some: typeof rows) => some.reduce((total, row) => total + row.expectedShortfall, 0);
  const total = sum(rows);
  const chart = barChart({
    description: "The largest contributions to expected shortfall",
    label: inUnit(`Expected shortfall ${roundedLevel(level)}`, money),
    tickFormat: moneyTick(money),
    rows: top.map(({ id, expectedShortfall: value, expectedShortfallInterval: interval }) => ({
      name: id,
      bars: [{ value, interval, text: money.format(value), color: COLORS.name }],
    })),
  });
  return panel(`Top contributors, ${byColumn(by)}`, chart, [
    top.length < rows.length &&
      total > 0 &&
      `These ${top.length} of ${formatCount(rows.length)} carry ${shareText(sum(top) / total)} of the expected shortfall. `,
    defaulted && "The loss that is expected on defaulted loans is left out. ",
    top[0].expectedShortfallInterval && "Dark lines are 95% intervals.",
  ]);
}

function segmentShares(review: Review): Content {
  const { shown, others } = leading(segmentsAtRisk(review), MOST_SEGMENTS);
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
    `Exposure against risk, ${byColumn(review.by)}`,
    [chart, key],
    [
      riskDefinition(review),
      // As bars, they could dwarf all the rest.
      others &&
        ` The ${others.id} have ${shareText(others.exposureShare)} of the exposure and ${shareText(others.riskShare)} of the risk.`,
    ],
  );
}
