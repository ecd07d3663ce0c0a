import type { Contribution, Contributions } from "../../measures/analysis.js";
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

/** The largest contributions to expected shortfall, what the rest add to, and the total. */
export function contributorsText({ level, by, rows }: Contributions, { format }: MoneyFormat): string[] {
  // A line for "1 other" would save no space.
  const top = largest(rows, rows.length > SHOWN + 1 ? SHOWN : rows.length, (row) => row.expectedShortfall);
  const rest = rows.filter((row) => !top.includes(row));
  const others = rest.length > 0 ? [sum(`${formatCount(rest.length)} others`, rest)] : [];
  const total = sum("Total", rows);

  const cells = (line: Line) => [
    line.id || "(blank)",
    ...[line.exposure, line.expectedLoss, line.valueAtRisk, line.expectedShortfall].map(format),
    formatInterval(line.expectedShortfallInterval, format),
    formatShare(line.expectedShortfall, total.expectedShortfall),
  ];
  return [
    `Contributions at ${formatLevel(level)}, by ${printable(by)}`,
    "",
    ...table(
      [by, "Exposure", "EL", "VaR", "ES", "95% interval", "Of ES"],
      [...top, ...others, total].map(cells),
    ),
  ];
}

function sum(id: string, rows: Contribution[]): Line {
  const total = { id, exposure: 0, expectedLoss: 0, valueAtRisk: 0, expectedShortfall: 0 };
  for (const row of rows) {
    total.exposure += row.exposure;
    total.expectedLoss += row.expectedLoss;
    total.valueAtRisk += row.valueAtRisk;
    total.expectedShortfall += row.expectedShortfall;
  }
  return total;
}
