import type { Contribution } from "../../measures/analysis.js";
import { contributionsLessDefaulted } from "../../measures/defaulted.js";
import type { StreamedAnalysis } from "../../measures/streamed.js";
import { largest } from "../../format/largest.js";
import {
  formatCount,
  formatInterval,
  formatLevel,
  formatShare,
  type MoneyFormat,
} from "../../format/numbers.js";
import { printable } from "../../format/printable.js";
import { table } from "./table.js";

const SHOWN = 15;

type Line = Omit<Contribution, "standardDeviation">;

/** The largest contributions to expected shortfall, what the rest add to, any loss on defaulted loans, and the total. */
export function contributorsText(
  analysis: StreamedAnalysis,
  { format }: MoneyFormat,
  contributions = analysis.contributions,
): string[] {
  const { defaulted } = analysis;
  if (!contributions) return [];
  const { level, by } = contributions;
  const rows = contributionsLessDefaulted(analysis, contributions);
  const first = largest(rows, SHOWN + 2, (row) => row.expectedShortfall);
  // A line for "1 other" would save no space.
  const top = first.length > SHOWN + 1 ? first.slice(0, SHOWN) : first;
  const rest = sum(rows, top);
  const all = sum([...top, rest]);
  const others = rest.count > 0 ? [{ ...rest, id: `${formatCount(rest.count)} others` }] : [];
  const total = { ...(defaulted ? sum(contributions.rows) : all), id: "Total" };
  const atRisk = all.expectedShortfall;

  const cells = (line: Line, risk = line.expectedShortfall) => [
    line.id || "(blank)",
    ...[line.exposure, line.expectedLoss, line.valueAtRisk, line.expectedShortfall].map(format),
    formatInterval(line.expectedShortfallInterval, format),
    formatShare(risk, atRisk),
  ];
  const lost = defaulted && format(defaulted.expectedLoss);
  return [
    `Contributions at ${formatLevel(level)}, by ${printable(by)}`,
    "",
    ...table(
      [by, "Exposure", "EL", "VaR", "ES", "95% interval", "Of ES"],
      [
        ...[...top, ...others].map((line) => cells(line)),
        ...(lost ? [["Loss on defaulted loans", "", lost, lost, lost, "", ""]] : []),
        cells(total, atRisk),
      ],
    ),
    ...(lost
      ? [
          "",
          "The loss expected on defaulted loans is no risk, so the lines above it and the shares leave it out.",
        ]
      : []),
  ];
}

/** `leftOut` are the largest of the rows, by falling ES. */
function sum(rows: Iterable<Line>, leftOut: Line[] = []) {
  const total = { id: "", count: 0, exposure: 0, expectedLoss: 0, valueAtRisk: 0, expectedShortfall: 0 };
  const ids = new Set(leftOut.map(({ id }) => id));
  const least = leftOut.at(-1)?.expectedShortfall ?? Infinity;
  for (const row of rows) {
    if (row.expectedShortfall >= least && ids.has(row.id)) continue;
    total.count++;
    total.exposure += row.exposure;
    total.expectedLoss += row.expectedLoss;
    total.valueAtRisk += row.valueAtRisk;
    total.expectedShortfall += row.expectedShortfall;
  }
  return total;
}
