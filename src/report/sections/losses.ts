import { RISK_MEASURES } from "../../format/measures.js";
import {
  formatCount,
  formatInterval,
  formatLevel,
  formatOdds,
  formatPercent,
  spoken,
  type MoneyFormat,
} from "../../format/numbers.js";
import { significant } from "../../job/wording.js";
import type { Analysis, Risk } from "../../measures/analysis.js";
import { columns, panel, section, table } from "../blocks.js";
import { tailChart } from "../charts/tail.js";
import { html, type Content } from "../html.js";

const MOST_LEVELS = 5;
const MOST_THRESHOLDS = 10;

export function lossesSection(analysis: Analysis, lead: Risk, money: MoneyFormat): Content {
  const { format } = money;
  const highest = analysis.risk.filter(({ level }) => level !== lead.level).sort((a, b) => b.level - a.level);
  const levels = [lead, ...highest].slice(0, MOST_LEVELS).sort((a, b) => a.level - b.level);
  const thresholds = analysis.tail.slice(0, MOST_THRESHOLDS);
  const isCut = levels.length < analysis.risk.length || thresholds.length < analysis.tail.length;

  const figures = table(
    ["Measure", "Amount", "95% interval"],
    [
      [
        "Standard deviation",
        format(analysis.standardDeviation),
        formatInterval(analysis.standardDeviationInterval, format),
      ],
      ...levels.flatMap((risk) => levelRows(risk, money)),
    ],
  );
  const chances =
    thresholds.length > 0 &&
    table(
      ["Loss above", "Chance", "95% interval"],
      thresholds.map(({ loss, probability, probabilityInterval }) => [
        format(loss),
        formatPercent(probability),
        formatInterval(probabilityInterval, formatPercent),
      ]),
    );
  return section(
    "How much the book can lose",
    html`The chance of losing more than <b>${spoken(lead.valueAtRisk, money)}</b> over the horizon is at most
      ${formatOdds(1 - lead.level).replace(/\.0+$/, "")}. The worst
      ${formatLevel(significant(1 - lead.level, 4))} of outcomes lose
      <b>${spoken(lead.expectedShortfall, money)}</b> on average.`,
    columns(
      panel("Tail of the loss distribution", tailChart(analysis, levels, money), [
        "The scale is logarithmic.",
        bandNote(analysis),
        analysis.distribution.some(({ loss }) => loss < 0) && " A negative loss is a gain.",
      ]),
      panel(
        "Risk by confidence level",
        [figures, chances],
        isCut &&
          `Shown are ${levels.length} of the job's ${formatCount(analysis.risk.length)} levels and ${thresholds.length} of its ${formatCount(analysis.tail.length)} thresholds.`,
      ),
    ),
  );
}

function bandNote({ distribution }: Analysis): string | false {
  const band = " The band around the curve, which may be very thin,";
  if (distribution.some((point) => point.probabilityBand))
    return `${band} holds all of it with 95% confidence.`;
  return distribution.some((point) => point.probabilityInterval) && `${band} is its 95% interval.`;
}

function levelRows(risk: Risk, { format }: MoneyFormat): string[][] {
  const level = formatLevel(risk.level);
  const rows = RISK_MEASURES.map(([name, key]) => [
    `${name} ${level}`,
    format(risk[key]),
    formatInterval(risk[`${key}Interval`], format),
  ]);
  if (risk.downturnLgd === undefined) return rows;
  return [
    ...rows,
    [
      `Downturn LGD ${level}`,
      formatPercent(risk.downturnLgd),
      formatInterval(risk.downturnLgdInterval, formatPercent),
    ],
  ];
}
