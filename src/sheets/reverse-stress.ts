import { formatOdds } from "../format/numbers.js";
import { figureCell, type Sheet, type SheetCell } from "../format/sheet.js";
import type { ReverseStress } from "../manage/stress-types.js";
import type { Interval } from "../measures/analysis.js";

export const reverseStressSheets = (result: ReverseStress): Sheet[] => [
  chanceSheet(result),
  factorSheet(result),
  lossSheet(result),
];

function chanceSheet(result: ReverseStress): Sheet {
  return {
    name: "Reverse stress",
    columns: [
      ["Figure", "text"],
      ["Value", "amount"],
    ],
    rows: [
      ["Loss to exceed", result.loss],
      [`Probability (${formatOdds(result.probability)})`, figureCell(result, "probability", "share")],
      ["Mean loss then", figureCell(result, "meanLoss")],
    ],
  };
}

function factorSheet({
  factors,
  factorsInterval,
  thresholdScale,
  thresholdScaleInterval,
}: ReverseStress): Sheet {
  const rowsOf = (name: string, means: number | number[], intervals: Interval | Interval[]): SheetCell[][] =>
    typeof means === "number"
      ? [[name, undefined, { value: means, interval: intervals as Interval }]]
      : means.map((value, period) => [name, period + 1, { value, interval: intervals[period] as Interval }]);
  const hasScale = thresholdScale !== undefined;
  return {
    name: "Factors",
    title: "The factors then",
    columns: [
      ["Factor", "text"],
      ["Period", "count"],
      ["Mean", "number"],
    ],
    rows: [
      ...(hasScale ? rowsOf("Scale of thresholds", thresholdScale, thresholdScaleInterval!) : []),
      ...Object.keys(factors).flatMap((name) => rowsOf(name, factors[name], factorsInterval[name])),
    ],
    notes: hasScale
      ? ["The copula's mixing variable scales every default threshold. A low scale is bad."]
      : [],
  };
}

function lossSheet(result: ReverseStress): Sheet {
  const { by, rows } = result.contributions;
  const shareOf = (loss: number) => (result.meanLoss > 0 ? loss / result.meanLoss : undefined);
  return {
    name: `By ${by}`,
    title: `Who loses then, by ${by}`,
    columns: [
      [by, "text"],
      ["Exposure", "amount"],
      ["Mean loss", "amount"],
      ["Of the loss", "share"],
    ],
    rows: rows
      .toSorted((a, b) => b.meanLoss - a.meanLoss)
      .map((row) => [row.id, row.exposure, figureCell(row, "meanLoss"), shareOf(row.meanLoss)]),
    total: [
      "Total",
      rows.reduce((sum, { exposure }) => sum + exposure, 0),
      figureCell(result, "meanLoss"),
      shareOf(result.meanLoss),
    ],
    typicalAmount: result.meanLoss || undefined,
  };
}
