import { RISK_MEASURES } from "../format/measures.js";
import { formatLevel } from "../format/numbers.js";
import { figureCell, type Sheet, type SheetCell, type SheetColumn } from "../format/sheet.js";
import { figureOf, less } from "../manage/figure.js";
import type { StressTest } from "../manage/stress-types.js";
import type { Analysis, Contribution } from "../measures/analysis.js";
import { breakdownsOf } from "../measures/streamed.js";
import { summarySheet } from "./summary.js";

type Named = [id: string, analysis: Analysis];

const LOSSES = ["Exposure", "Expected loss", "VaR", "ES", "Economic capital"].map((heading): SheetColumn => [
  heading,
  "amount",
]);

/** Every table has the base beside the stresses, and the whole loss beside capital. */
export function stressSheets(test: StressTest): Sheet[] {
  const { base } = test;
  const all: Named[] = [["Base", base], ...test.stressed.map((analysis): Named => [analysis.id, analysis])];
  const levels = base.risk.map((_, place) => levelSheet(all, place));
  levels.at(-1)!.notes = [
    "Economic capital is VaR less expected loss. A stress makes more of the loss expected, so capital can fall while the loss rises.",
  ];
  const sheets = [
    ...levels,
    ...(base.periods ? [periodSheet(all)] : []),
    ...breakdownsOf(base).map((_, place) => segmentSheet(all, place)),
    { ...summarySheet(all, "All figures"), isDetail: true },
    definitionSheet(test),
  ];
  const typicalAmount = Math.max(...base.risk.map(({ expectedShortfall }) => expectedShortfall)) || undefined;
  return sheets.map((sheet) => ({ ...sheet, typicalAmount }));
}

function levelSheet(all: Named[], place: number): Sheet {
  const [[, base]] = all;
  const { level } = base.risk[place];
  return {
    name: `At ${formatLevel(level)}`,
    title: `Loss and capital at ${formatLevel(level)}`,
    columns: [["Stress", "text"], ...LOSSES],
    rows: all.map(([id, analysis]) => [
      id,
      analysis.exposure,
      figureCell(analysis, "expectedLoss"),
      ...RISK_MEASURES.map(([, key]) => figureCell(analysis.risk[place], key)),
    ]),
  };
}

function periodSheet(all: Named[]): Sheet {
  const [[, base], ...stressed] = all;
  return {
    name: "By period",
    title: "Expected loss by period",
    columns: [
      ["Stress", "text"],
      ["Period to year", "number"],
      ["Base", "amount"],
      ["Stressed", "amount"],
    ],
    rows: stressed.flatMap(([id, { periods }]) =>
      periods!.map((period, place) => [
        id,
        period.end,
        base.periods![place].expectedLoss,
        figureCell(period, "expectedLoss"),
      ]),
    ),
  };
}

/** The segments that lose most under any stress come first. */
function segmentSheet(all: Named[], place: number): Sheet {
  const tables = all.map(([, analysis]) => breakdownsOf(analysis)[place]);
  const { by, level } = tables[0];
  // A shock changes the segments themselves if they are by the column that it multiplies.
  const segments = new Map<string, { worst: number; rows: [stress: string, row: Contribution][] }>();
  tables.forEach(({ rows }, own) => {
    for (const row of rows) {
      const segment = segments.get(row.id) ?? { worst: -Infinity, rows: [] };
      segment.worst = Math.max(segment.worst, row.expectedShortfall);
      segment.rows.push([all[own][0], row]);
      segments.set(row.id, segment);
    }
  });
  const cellsOf = (row: Contribution): SheetCell[] => [
    row.exposure,
    ...(["expectedLoss", "valueAtRisk", "expectedShortfall"] as const).map((key) => figureCell(row, key)),
    less(figureOf(row, "valueAtRisk"), figureOf(row, "expectedLoss")),
  ];
  return {
    name: `By ${by}`,
    title: `Contributions by ${by} at ${formatLevel(level)}`,
    columns: [[by, "text"], ["Stress", "text"], ...LOSSES],
    rows: [...segments.values()]
      .sort((a, b) => b.worst - a.worst)
      .flatMap(({ rows }) => rows.map(([stress, row]) => [row.id, stress, ...cellsOf(row)])),
  };
}

/** In the layout that `--stress` reads. */
function definitionSheet({ stressed }: StressTest): Sheet {
  const none = undefined;
  return {
    name: "Stresses",
    columns: ["id", "factor", "period", "value", "by", "on", "pd", "lgd", "ead"].map((heading) => [
      heading,
      ["id", "factor", "by", "on"].includes(heading) ? "text" : heading === "period" ? "count" : "number",
    ]),
    rows: stressed.flatMap(({ id, factors = {}, shocks = [] }) => [
      ...Object.entries(factors).flatMap(([factor, path]): SheetCell[][] =>
        typeof path === "number"
          ? [[id, factor, none, path]]
          : path.map((value, t) => [id, factor, t + 1, value]),
      ),
      ...shocks.map(({ by, on, pd, lgd, ead }) => [id, none, none, none, by, on, pd, lgd, ead]),
    ]),
    isDetail: true,
  };
}
