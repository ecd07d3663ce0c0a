// The loss that is expected on loans in default is part of VaR and ES, but it is no risk: it has already happened.
import type { Book, Grouping } from "../model/book.js";
import { defaultedTotals } from "../model/defaulted.js";
import { sum } from "../model/sum.js";
import type { Analysis, Contribution, Interval } from "./analysis.js";
import { mapRows, type StreamedAnalysis } from "./streamed.js";

/** A figure that is within this share of the defaulted loss differs from it only by rounding. */
const ROUNDING = 1e-12;

/** Gives an analysis and its breakdowns the key `defaulted`, unless every loan performs. */
export function addDefaulted(analysis: StreamedAnalysis, book: Book, groupings: Grouping[]): void {
  const defaulted = defaultedOf(book, groupings[0]);
  if (!defaulted) return;
  analysis.defaulted = defaulted;
  analysis.breakdowns?.forEach((breakdown, place) => {
    breakdown.defaulted = defaultedOf(book, groupings[place])!.rows;
  });
}

function defaultedOf(book: Book, grouping?: Grouping): Analysis["defaulted"] {
  const totals = defaultedTotals(book, grouping);
  if (!totals) return undefined;
  const { exposure, expectedLoss } = totals;
  const rows = grouping?.ids.flatMap((id, group) =>
    exposure[group] > 0 ? [{ id, exposure: exposure[group], expectedLoss: expectedLoss[group] }] : [],
  );
  return { exposure: sum(exposure), expectedLoss: sum(expectedLoss), ...(rows && { rows }) };
}

/** What is left of a loss figure once the expected loss of defaulted loans is taken out. */
export function lessDefaulted(figure: number, defaultedLoss = 0): number {
  const rest = figure - defaultedLoss;
  return Math.abs(rest) < ROUNDING * defaultedLoss ? 0 : rest;
}

export const intervalLessDefaulted = (interval: Interval | undefined, defaultedLoss = 0) =>
  interval?.map((end) => lessDefaulted(end, defaultedLoss)) as Interval | undefined;

/** The contributions to rank by, and to take shares of risk from. */
export function contributionsLessDefaulted(
  analysis: StreamedAnalysis,
  contributions = analysis.contributions,
): Iterable<Contribution> {
  const rows = contributions?.rows ?? [];
  const defaulted = contributions?.defaulted ?? analysis.defaulted?.rows;
  if (!defaulted) return rows;
  const losses = new Map(defaulted.map(({ id, expectedLoss }) => [id, expectedLoss]));
  return mapRows(rows, (row) => {
    const loss = losses.get(row.id);
    if (loss === undefined) return row;
    return {
      ...row,
      expectedLoss: lessDefaulted(row.expectedLoss, loss),
      expectedLossInterval: intervalLessDefaulted(row.expectedLossInterval, loss),
      valueAtRisk: lessDefaulted(row.valueAtRisk, loss),
      valueAtRiskInterval: intervalLessDefaulted(row.valueAtRiskInterval, loss),
      expectedShortfall: lessDefaulted(row.expectedShortfall, loss),
      expectedShortfallInterval: intervalLessDefaulted(row.expectedShortfallInterval, loss),
    };
  });
}
