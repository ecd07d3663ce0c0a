import { contentsOf, checkedPortfolio, numberCells, type Portfolio } from "./portfolio.js";

/** The warnings that a copy must inherit, since checking its columns does not raise them again. */
export const readingWarnings = ({ warnings }: Portfolio) =>
  warnings.filter(({ code }) => code !== "column-ignored");

/** A copy with other numbers in some columns, checked like any portfolio. NaN makes an empty cell. */
export function withColumns(portfolio: Portfolio, numbers: Record<string, Float64Array>): Portfolio {
  const { path, size, lines, lineWord, columns: old } = contentsOf(portfolio);
  const columns = new Map(old);
  for (const [name, values] of Object.entries(numbers)) columns.set(name, numberCells(values));
  return checkedPortfolio({ path, size, lines, lineWord, columns }, readingWarnings(portfolio));
}
