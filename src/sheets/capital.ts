import { formatLevel } from "../format/numbers.js";
import { figureCell, type Sheet, type SheetCell, type SheetColumn } from "../format/sheet.js";
import type { CapitalBridge, CapitalFigures } from "../manage/capital-types.js";
import { CAPITAL_STEPS } from "./step-names.js";

export const capitalSheets = (bridge: CapitalBridge): Sheet[] => [
  bridgeSheet(bridge),
  concentrationSheet(bridge),
  ...(bridge.by === undefined ? [] : [segmentSheet(bridge, bridge.by)]),
];

function bridgeSheet(bridge: CapitalBridge): Sheet {
  const { exposure, steps, level } = bridge;
  const row = (label: string, figure: ReturnType<typeof figureCell>): SheetCell[] => [
    label,
    figure,
    exposure > 0 ? figure!.value / exposure : undefined,
  ];
  const stepRow = (step: CapitalFigures["steps"][0]) =>
    row(`  ${CAPITAL_STEPS[step.id]}`, figureCell(step, "change"));
  return {
    name: "Capital",
    title: `From Basel's capital to economic capital at ${formatLevel(level)}`,
    columns: [
      ["Figure", "text"],
      ["Amount", "amount"],
      ["Of exposure", "share"],
    ],
    rows: [
      ["Exposure", exposure],
      row("Risk-weighted assets", figureCell(bridge, "riskWeightedAssets")),
      row("Basel's IRB capital", figureCell(bridge, "irbCapital")),
      stepRow(steps[0]),
      row("Granular book, one factor", figureCell(bridge, "oneFactorCapital")),
      stepRow(steps[1]),
      row("Granular book", figureCell(bridge, "granularCapital")),
      ...steps.slice(2).map(stepRow),
      row("Economic capital", figureCell(bridge, "economicCapital")),
    ],
    typicalAmount: bridge.irbCapital || undefined,
  };
}

function concentrationSheet({ herfindahl, gini, largestNames }: CapitalBridge): Sheet {
  return {
    name: "Concentration",
    title: "Concentration of exposure among obligors",
    columns: [
      ["Measure", "text"],
      ["Value", "number"],
    ],
    rows: [
      ["Herfindahl index", herfindahl],
      ["Gini coefficient", gini],
      ...largestNames.map(({ count, share }): SheetCell[] => [
        count === 1 ? "Largest obligor" : `Largest ${count}`,
        { value: share, kind: "share" },
      ]),
    ],
  };
}

function segmentSheet(bridge: CapitalBridge, by: string): Sheet {
  const row = (label: string, figures: CapitalFigures): SheetCell[] => [
    label,
    figures.exposure,
    figures.riskWeightedAssets,
    figures.irbCapital,
    ...figures.steps.map((step) => figureCell(step, "change")),
    figureCell(figures, "economicCapital"),
  ];
  const steps = bridge.steps.map(({ id }) => CAPITAL_STEPS[id]);
  const amounts = ["Exposure", "RWA", "IRB capital", ...steps, "Economic capital"];
  return {
    name: `By ${by}`,
    title: `Capital by ${by}`,
    columns: [[by, "text"], ...amounts.map((heading): SheetColumn => [heading, "amount"])],
    rows: bridge.segments
      .toSorted((a, b) => b.economicCapital - a.economicCapital)
      .map((segment) => row(segment.id, segment)),
    total: row("Total", bridge),
    typicalAmount: bridge.irbCapital || undefined,
  };
}
