import type { Interval, Risk } from "../../measures/analysis.js";
import { breakdownsOf, type StreamedAnalysis } from "../../measures/streamed.js";
import { contributorsText } from "./contributors-text.js";
import {
  formatCount,
  formatInterval,
  formatLevel,
  formatOdds,
  formatPercent,
  moneyFormatOf,
  type MoneyFormat,
} from "../../format/numbers.js";
import { RISK_MEASURES } from "../../format/measures.js";
import { significant } from "../../job/wording.js";
import { paragraphs, table } from "./table.js";

/** An analysis as tables for people. */
export function analysisText(analysis: StreamedAnalysis): string {
  const money = moneyFormatOf(analysis);
  return paragraphs([
    [heading(analysis, money)],
    riskTable(analysis, money),
    periodTable(analysis, money),
    tailTable(analysis, money),
    ...breakdownsOf(analysis).map((contributions) => contributorsText(analysis, money, contributions)),
    providersTable(analysis, money),
  ]);
}

export function heading({ method, scenarios }: StreamedAnalysis, { unit }: MoneyFormat): string {
  const effort = scenarios ? `, ${formatCount(scenarios)} scenarios` : "";
  return `Method: ${method}${effort}.${unit ? ` Amounts in ${unit}.` : ""}`;
}

function riskTable(analysis: StreamedAnalysis, { format }: MoneyFormat): string[] {
  const { exposure, defaulted } = analysis;
  const row = (label: string, amount: number, interval?: Interval) => [
    label,
    format(amount),
    formatInterval(interval, format),
    exposure > 0 ? formatPercent(amount / exposure) : "",
  ];
  const gap = ["", "", "", ""];
  return table(
    ["", "Amount", "95% interval", "Of exposure"],
    [
      ["Exposure", format(exposure), "", ""],
      row("Expected loss", analysis.expectedLoss, analysis.expectedLossInterval),
      ...(defaulted ? [row("  on defaulted loans", defaulted.expectedLoss)] : []),
      row("Standard deviation", analysis.standardDeviation, analysis.standardDeviationInterval),
      ...analysis.risk.flatMap((risk) => [
        gap,
        ...RISK_MEASURES.map(([name, key]) =>
          row(`${name} ${formatLevel(risk.level)}`, risk[key], risk[`${key}Interval`]),
        ),
        ...downturnRows(risk),
      ]),
    ],
  );
}

function periodTable({ periods }: StreamedAnalysis, { format }: MoneyFormat): string[] {
  if (!periods) return [];
  const rows = periods.map(({ end, expectedLoss }) => [String(significant(end, 4)), format(expectedLoss)]);
  return table(["Period to year", "Expected loss"], rows, 0);
}

function tailTable({ tail }: StreamedAnalysis, { format }: MoneyFormat): string[] {
  if (tail.length === 0) return [];
  return table(
    ["Loss above", "Probability", "95% interval", "Chance"],
    tail.map(({ loss, probability, probabilityInterval }) => [
      format(loss),
      formatPercent(probability),
      formatInterval(probabilityInterval, formatPercent),
      formatOdds(probability),
    ]),
    0,
  );
}

function downturnRows({ level, downturnLgd, downturnLgdInterval }: Risk): string[][] {
  if (downturnLgd === undefined) return [];
  const interval = formatInterval(downturnLgdInterval, formatPercent);
  return [[`Downturn LGD ${formatLevel(level)}`, formatPercent(downturnLgd), interval, ""]];
}

const MOST_PROVIDERS = 10;

function providersTable({ providers = [] }: StreamedAnalysis, { format }: MoneyFormat): string[] {
  if (providers.length === 0) return [];
  const rows = providers.slice(0, MOST_PROVIDERS).map(({ id, cover }) => [id, format(cover)]);
  const others = providers.length > MOST_PROVIDERS ? [`--json lists all ${providers.length} providers.`] : [];
  return [...table(["Provider of protection", "Cover"], rows), ...others];
}
