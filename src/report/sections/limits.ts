import { largest } from "../../format/largest.js";
import {
  detailFormat,
  counted,
  formatCount,
  formatPercent,
  formatShare,
  shareText,
  inUnit,
  type MoneyFormat,
} from "../../format/numbers.js";
import { LIMITED, type Review, type SegmentLimits, type SegmentReview } from "../../manage/review.js";
import { LIMIT_NAMES } from "../../sheets/segments.js";
import { columns, legend, nameOf, panel, section, table } from "../blocks.js";
import { bubbleChart } from "../charts/bubbles.js";
import { html, type Content } from "../html.js";
import { byColumn, prominence } from "../segments.js";
import { COLORS } from "../style.js";

const MOST_BUBBLES = 16;
const MOST_LIMITS = 12;

const formatOf = (limit: keyof SegmentLimits, money: MoneyFormat) =>
  limit === "exposure" ? money.format : formatPercent;

export function limitsSection(review: Review, usual: MoneyFormat): Content {
  const { segments, limits } = review;
  const limited = review.breakdowns!.flatMap(({ by, segments }) =>
    segments.flatMap((segment) => (segment.limits ? [{ by, segment }] : [])),
  );
  const isOver = ({ breaches }: SegmentReview) => breaches.length > 0;
  const drawn = [segments.filter(isOver), segments.filter((segment) => !isOver(segment))]
    .flatMap((some) => largest(some, MOST_BUBBLES, prominence))
    .slice(0, MOST_BUBBLES);
  const money = detailFormat(usual, Math.max(...drawn.map(({ exposure }) => exposure)));
  const key =
    segments.some(({ limits }) => limits) &&
    legend([
      [COLORS.risk, "Within its limits"],
      [COLORS.breach, "Over a limit"],
    ]);
  // A line across the chart suits only a limit that is the same for all.
  const common = LIMITED.filter((limit) => segments.every((one) => one.limits?.[limit] === limits[limit]));
  const lines = Object.fromEntries(common.map((limit) => [limit, limits[limit]]));
  return section(
    "Concentration and limits",
    finding(limited.filter(({ segment }) => isOver(segment)).length, limited.length),
    columns(
      panel(
        `Size against riskiness, ${byColumn(review.by)}`,
        [bubbleChart(drawn, lines, money), key],
        [
          "A bubble's area is its share of the book's risk.",
          drawn.length < segments.length &&
            ` Shown are the ${drawn.length} largest of ${formatCount(segments.length)} segments${segments.some(isOver) ? ", those over a limit first" : ""}.`,
        ],
      ),
      concentrationPanels(review),
    ),
    limited.length > 0 && limitsPanel(limited, money),
  );
}

function finding(over: number, limited: number): Content {
  if (limited === 0) return "No limits were set.";
  if (over === 0) return "Every segment is within its limits.";
  return html`<b class="breach">${formatCount(over)} of ${counted(limited, "segment")}</b> with limits
    ${over === 1 ? "is" : "are"} over one.`;
}

/** The limits that are most used up, so that those about to be broken show too. */
function limitsPanel(limited: { by: string; segment: SegmentReview }[], money: MoneyFormat): Content {
  const uses = limited.flatMap(({ by, segment }) =>
    LIMITED.filter((key) => segment.limits![key] !== undefined).map((key) => {
      const limit = segment.limits![key]!;
      return { by, segment, key, limit, use: segment[key] === 0 ? 0 : segment[key] / limit };
    }),
  );
  const shown = largest(uses, MOST_LIMITS, ({ use }) => Math.min(use, Number.MAX_VALUE));
  const rows = shown.map(({ by, segment, key, limit, use }) => {
    const format = formatOf(key, money);
    const used = Number.isFinite(use) ? formatShare(use, 1) : "";
    return [
      nameOf(segment.id),
      nameOf(byColumn(by)),
      key === "exposure" ? inUnit(LIMIT_NAMES[key], money) : LIMIT_NAMES[key],
      format(segment[key]),
      format(limit),
      segment.breaches.includes(key) ? html`<b class="breach">▲ ${used}</b>` : used,
    ];
  });
  return panel(
    "Use of limits",
    table(["Segment", "Grouping", "Limit on", "Figure", "Limit", "Used"], rows),
    shown.length < uses.length &&
      `Shown are the ${shown.length} most used of ${formatCount(uses.length)} limits.`,
  );
}

function concentrationPanels({ herfindahl, gini, largestNames }: Review): Content {
  const indices = [
    ["Exposure among borrowers", herfindahl.obligors],
    ["Exposure among segments", herfindahl.exposure],
    ["Risk among segments", herfindahl.risk],
  ] as const;
  const equals = (index: number) => (1 / index < 100 ? (1 / index).toFixed(1) : formatCount(1 / index));
  const rows = indices
    .filter(([, index]) => index > 0)
    .map(([name, index]) => [name, formatPercent(index), equals(index)]);
  const names = largestNames.map(({ count, share }) => [
    count === 1 ? "The largest borrower" : `The ${count} largest`,
    shareText(share),
  ]);
  return (
    rows.length > 0 &&
    html`<div>
      ${panel(
        "Concentration",
        table(["Spread of", "Herfindahl index", "Equal parts"], rows),
        "The index is the sum of squared shares. A book of that many equal parts would be as concentrated.",
      )}
      ${panel(
        "Single names",
        table(["Borrowers", "Share of exposure"], names),
        `The Gini coefficient of their exposures is ${gini.toFixed(2)}. It is 0 if all are equal, and nears 1 if a few have it all.`,
      )}
    </div>`
  );
}
