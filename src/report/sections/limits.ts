import { largest } from "../../format/largest.js";
import { counted, formatCount, formatPercent, inUnit, type MoneyFormat } from "../../format/numbers.js";
import { LIMITED, type Review, type SegmentLimits, type SegmentReview } from "../../manage/review.js";
import { columns, legend, nameOf, panel, section, table } from "../blocks.js";
import { bubbleChart } from "../charts/bubbles.js";
import { html, type Content } from "../html.js";
import { byColumn, prominence } from "../segments.js";
import { COLORS } from "../style.js";
import { detailFormat } from "../units.js";

const MOST_BUBBLES = 16;
const MOST_BREACHES = 10;

const HEADINGS: Record<keyof SegmentLimits, string> = {
  exposure: "Exposure",
  riskPerExposure: "Risk to exposure",
  riskShare: "Share of risk",
};

const formatOf = (limit: keyof SegmentLimits, money: MoneyFormat) =>
  limit === "exposure" ? money.format : formatPercent;

export function limitsSection(review: Review, usual: MoneyFormat): Content {
  const { segments, limits } = review;
  const set = LIMITED.filter((limit) => limits[limit] !== undefined);
  const over = segments.filter(({ breaches }) => breaches.length > 0);
  const within = segments.filter(({ breaches }) => breaches.length === 0);
  const drawn = [over, within]
    .flatMap((some) => largest(some, MOST_BUBBLES, prominence))
    .slice(0, MOST_BUBBLES);
  const money = detailFormat(usual, Math.max(...drawn.map(({ exposure }) => exposure)));
  const key =
    set.length > 0 &&
    legend([
      [COLORS.risk, "Within the limits"],
      [COLORS.breach, "Over a limit"],
    ]);
  return section(
    "Concentration and limits",
    finding(set.length > 0, over.length, segments.length),
    columns(
      panel(
        `Size against riskiness, ${byColumn(review.by)}`,
        [bubbleChart(drawn, limits, money), key],
        [
          "A bubble's area is its share of the book's risk.",
          drawn.length < segments.length &&
            ` Shown are the ${drawn.length} largest of ${formatCount(segments.length)} segments${over.length > 0 ? ", those over a limit first" : ""}.`,
        ],
      ),
      html`<div>
        ${set.length > 0 && limitsPanel(review, set, over, money)}${concentrationPanel(review)}
      </div>`,
    ),
  );
}

function finding(hasLimits: boolean, over: number, all: number): Content {
  if (!hasLimits) return "No limits were set.";
  if (over === 0) return "Every segment is within the limits.";
  return html`<b class="breach">${formatCount(over)} of ${counted(all, "segment")}</b>
    ${over === 1 ? "is" : "are"} over a limit.`;
}

function limitsPanel(
  { limits }: Review,
  set: (keyof SegmentLimits)[],
  over: SegmentReview[],
  money: MoneyFormat,
): Content {
  const shown = largest(over, MOST_BREACHES, prominence);
  const cell = (segment: SegmentReview, limit: keyof SegmentLimits) => {
    const figure = formatOf(limit, money)(segment[limit]);
    return segment.breaches.includes(limit) ? html`<b class="breach">▲ ${figure}</b>` : figure;
  };
  const rows = [
    [html`<b>Limit</b>`, ...set.map((limit) => html`<b>${formatOf(limit, money)(limits[limit]!)}</b>`)],
    ...shown.map((segment) => [nameOf(segment.id), ...set.map((limit) => cell(segment, limit))]),
  ];
  return panel(
    over.length > 0 ? "Segments over a limit" : "Limits on a segment",
    table(
      [
        "Segment",
        ...set.map((limit) => (limit === "exposure" ? inUnit(HEADINGS[limit], money) : HEADINGS[limit])),
      ],
      rows,
    ),
    shown.length < over.length && `Shown are the ${shown.length} largest of ${formatCount(over.length)}.`,
  );
}

function concentrationPanel({ herfindahl }: Review): Content {
  const indices = [
    ["Exposure among obligors", herfindahl.obligors],
    ["Exposure among segments", herfindahl.exposure],
    ["Risk among segments", herfindahl.risk],
  ] as const;
  const equals = (index: number) => (1 / index < 100 ? (1 / index).toFixed(1) : formatCount(1 / index));
  const rows = indices
    .filter(([, index]) => index > 0)
    .map(([name, index]) => [name, formatPercent(index), equals(index)]);
  return (
    rows.length > 0 &&
    panel(
      "Concentration",
      table(["Spread of", "Herfindahl index", "Equal parts"], rows),
      "The index is the sum of squared shares. A book of that many equal parts would be as concentrated.",
    )
  );
}
