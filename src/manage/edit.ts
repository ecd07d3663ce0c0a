import { contentsOf, createPortfolio, type Portfolio } from "../job/portfolio.js";
import type { Cells } from "../job/table.js";
import { readingWarnings } from "../job/with-columns.js";

const EMPTY: Cells = { text: () => "", number: () => undefined };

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
