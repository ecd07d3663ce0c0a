import { largest } from "../../format/largest.js";
import {
  counted,
  formatCount,
  formatLevel,
  formatPercent,
  formatShare,
  spoken,
  type MoneyFormat,
} from "../../format/numbers.js";
import type { RarocClass, Review } from "../../manage/review.js";
import type { Frontier, FrontierPoint } from "../../optimize/results.js";
import { columns, legend, panel, section } from "../blocks.js";
import { barChart } from "../charts/bars.js";
import { percentTick } from "../charts/draw.js";
import { frontierChart, type Position } from "../charts/frontier.js";
import { html, type Content } from "../html.js";
import { byColumn, prominence } from "../segments.js";
import { COLORS } from "../style.js";

const MOST_SEGMENTS = 12;

const CLASSES: Record<RarocClass, [color: string, meaning: string]> = {
  "meets-target": [COLORS.good, "Meets the target"],
  "below-target": [COLORS.watch, "Below the target"],
  "below-stop-loss": [COLORS.poor, "Below the stop-loss limit"],
  "destroys-value": [COLORS.breach, "Destroys value"],
};

const OBJECTIVES = {
  "expected-shortfall": { name: "Expected shortfall", key: "expectedShortfall" },
  "value-at-risk": { name: "Value at risk", key: "valueAtRisk" },
  variance: { name: "Standard deviation", key: "standardDeviation" },
} as const;

export function returnsSection(
  review: Review | undefined,
  frontier: Frontier | undefined,
  money: MoneyFormat,
): Content {
  const hasReturns = review?.expectedProfit !== undefined;
  if (!hasReturns && !frontier) return undefined;
  return section(
    "What the risk earns",
    hasReturns && finding(review, money),
    columns(hasReturns && rarocPanel(review), frontier && frontierPanel(frontier)),
  );
}

function finding(
  { expectedProfit, capital, raroc, rarocLimits, segments }: Review,
  money: MoneyFormat,
): Content {
  const short = segments.filter(({ rarocClass }) => rarocClass && rarocClass !== "meets-target").length;
  return [
    html`The book is expected to earn ${spoken(expectedProfit!, money)} on capital of
    ${spoken(capital, money)}`,
    raroc === undefined
      ? "."
      : html`, a risk-adjusted return on capital (RAROC) of <b>${formatShare(raroc, 1)}</b>.`,
    rarocLimits &&
      ` ${formatCount(short)} of ${counted(segments.length, "segment")} ${short === 1 ? "falls" : "fall"} short of the RAROC limit of ${formatShare(rarocLimits.target, 1)}.`,
  ];
}

/** Wehrspohn (2002), Figure 74. */
function rarocPanel({ segments, rarocLimits: limits, by }: Review): Content {
  const rated = segments.filter(({ raroc }) => raroc !== undefined);
  if (rated.length === 0) return undefined;
  const shown = largest(rated, MOST_SEGMENTS, prominence).sort((a, b) => b.raroc! - a.raroc!);
  const chart = barChart({
    description: "Each segment's risk-adjusted return on capital",
    label: "Expected return on allocated capital",
    tickFormat: percentTick,
    rows: shown.map(({ id, raroc, rarocClass }) => ({
      name: id,
      bars: [
        {
          value: raroc!,
          text: formatShare(raroc!, 1),
          color: rarocClass ? CLASSES[rarocClass][0] : COLORS.risk,
        },
      ],
    })),
    limits: limits && [
      { value: limits.target, color: COLORS.good },
      { value: limits.destruction, color: COLORS.breach },
    ],
  });
  const classes = Object.entries(CLASSES).filter(([name]) =>
    shown.some(({ rarocClass }) => rarocClass === name),
  );
  const unrated = segments.length - rated.length;
  return panel(
    `RAROC, ${byColumn(by)}`,
    [chart, limits && legend(classes.map(([, entry]) => entry))],
    [
      limits &&
        `The lines are the RAROC limit (${formatShare(limits.target, 1)}), the stop-loss limit (0%) and the destruction limit (${formatShare(limits.destruction, 1)}). `,
      shown.length < rated.length &&
        `Shown are the ${shown.length} largest of ${formatCount(rated.length)} segments. `,
      unrated > 0 && `Left out: ${counted(unrated, "segment")} with no positive capital, and so no RAROC.`,
    ],
  );
}

function frontierPanel({ minimize, by, points, current }: Frontier): Content {
  const { name, key } = OBJECTIVES[minimize];
  const positionOf = (point: FrontierPoint): Position => {
    const interval = key === "standardDeviation" ? undefined : point[`${key}Interval`];
    return {
      risk: point[key] / point.exposure,
      interval: interval && [interval[0] / point.exposure, interval[1] / point.exposure],
      expectedReturn: point.expectedReturn,
    };
  };
  const [positions, today] = [points.map(positionOf), positionOf(current)];
  const measure = minimize === "variance" ? name : `${name} ${formatLevel(current.level)}`;
  const better = positions.find(({ expectedReturn }) => expectedReturn >= today.expectedReturn);
  const isSafer = better && (better.interval?.[1] ?? better.risk) < (today.interval?.[0] ?? today.risk);
  return panel(`Efficient frontier, ${byColumn(by)}`, frontierChart(positions, today, measure), [
    "Each point is the mix of segments with the least risk for its return, within any bounds that the job sets.",
    isSafer &&
      ` One earns ${formatPercent(better.expectedReturn)} at a risk of ${formatPercent(better.risk)}, against today's ${formatPercent(today.expectedReturn)} at ${formatPercent(today.risk)}.`,
  ]);
}
