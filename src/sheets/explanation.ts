import { formatCount, formatLevel } from "../format/numbers.js";
import { figureCell, type Sheet, type SheetCell, type SheetColumn } from "../format/sheet.js";
import type { ExplainedFigures, Explanation } from "../manage/explanation.js";
import { EXPLAINED_STEPS } from "./step-names.js";

/** A line of the waterfall. */
type Line = [label: string, figures: ExplainedFigures, rows?: number];

export function explanationSheets(result: Explanation): Sheet[] {
  const { before, steps, after, change, by } = result;
  const lines: Line[] = [
    ["Before", before],
    ...steps.map((step): Line => [EXPLAINED_STEPS[step.id], step, step.rows]),
    ["After", after],
  ];
  const withChange: Line[] = [...lines, ["Change", change]];
  if (by === undefined) return [stepsSheet(result, withChange)];
  const moves = change.segments!.map(({ expectedShortfall }) => Math.abs(expectedShortfall));
  const order = [...moves.keys()].sort((a, b) => moves[b] - moves[a]);
  return [
    stepsSheet(result, withChange),
    segmentsSheet(result, lines, order),
    segmentDetailSheet(by, withChange, order),
  ];
}

function stepsSheet({ level, method, scenarios, change }: Explanation, lines: Line[]): Sheet {
  const at = formatLevel(level);
  const rows = lines.map(([label, figures, count]): SheetCell[] => [
    label,
    count,
    figures.exposure,
    figureCell(figures, "expectedLoss"),
    figureCell(figures, "valueAtRisk"),
    figureCell(figures, "expectedShortfall"),
    figureCell(figures, "economicCapital"),
  ]);
  return {
    name: "All steps",
    title: `Why risk at ${at} has moved`,
    columns: [
      ["Step", "text"],
      ["Rows", "count"],
      ...amounts(["Exposure", "Expected loss", "Value at risk", "Expected shortfall", "Capital"]),
    ],
    rows: rows.slice(0, -1),
    total: rows.at(-1),
    typicalAmount: Math.abs(change.expectedShortfall) || undefined,
    notes: [`Method: ${method}${scenarios ? `, ${formatCount(scenarios)} common scenarios` : ""}.`],
  };
}

/** Without intervals, so that all the steps fit side by side. The segments that moved most come first. */
function segmentsSheet({ by, before, change }: Explanation, lines: Line[], order: number[]): Sheet {
  return {
    name: `By ${by}`,
    title: `Contributions to expected shortfall, by ${by}`,
    columns: [[by!, "text"], ...amounts(lines.map(([label]) => label))],
    rows: order.map((place) => [
      before.segments![place].id,
      ...lines.map(([, { segments }]) => segments![place].expectedShortfall),
    ]),
    total: ["Total", ...lines.map(([, figures]) => figures.expectedShortfall)],
    typicalAmount: Math.abs(change.expectedShortfall) || undefined,
    notes: ["A workbook and --json also have each segment's exposure, expected loss and intervals."],
  };
}

function segmentDetailSheet(by: string, lines: Line[], order: number[]): Sheet {
  return {
    name: `By ${by} and step`,
    columns: [
      [by, "text"],
      ["Step", "text"],
      ...amounts(["Exposure", "Expected loss", "Expected shortfall"]),
    ],
    rows: order.flatMap((place) =>
      lines.map(([label, { segments }]) => {
        const segment = segments![place];
        const figures = [figureCell(segment, "expectedLoss"), figureCell(segment, "expectedShortfall")];
        return [segment.id, label, segment.exposure, ...figures];
      }),
    ),
    isDetail: true,
  };
}

const amounts = (headings: string[]) => headings.map((heading): SheetColumn => [heading, "amount"]);
