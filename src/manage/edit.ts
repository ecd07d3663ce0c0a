import { contentsOf, createPortfolio, numberCells, type Portfolio } from "../job/portfolio.js";
import type { Cells } from "../job/table.js";

const EMPTY: Cells = { text: () => "", number: () => undefined };

/** Those that making the portfolio again would not find again. */
const readingWarnings = ({ warnings }: Portfolio) => warnings.filter(({ code }) => code !== "column-ignored");

/** A copy with other numbers in some columns, checked like any portfolio. NaN makes an empty cell. */
export function withColumns(portfolio: Portfolio, numbers: Record<string, Float64Array>): Portfolio {
  const { size, lines, columns: old } = contentsOf(portfolio);
  const columns = new Map(old);
  for (const [name, values] of Object.entries(numbers)) columns.set(name, numberCells(values));
  return createPortfolio({ size, lines, columns }, readingWarnings(portfolio));
}

/** The rows of one and then the other. A column that either lacks is empty there. */
export function joined(first: Portfolio, second: Portfolio): Portfolio {
  const { size } = first;
  const columns = new Map<string, Cells>();
  for (const name of new Set([...first.columns, ...second.columns])) {
    const [head, tail] = [first, second].map((part) => contentsOf(part).columns.get(name) ?? EMPTY);
    columns.set(name, {
      text: (row) => (row < size ? head.text(row) : tail.text(row - size)),
      number: (row) => (row < size ? head.number(row) : tail.number(row - size)),
    });
  }
  return createPortfolio({ size: size + second.size, columns }, [first, second].flatMap(readingWarnings));
}
