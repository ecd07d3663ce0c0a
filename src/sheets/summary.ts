// The figures of a whole book.
import { RISK_MEASURES } from "../format/measures.js";
import { formatLevel } from "../format/numbers.js";
import { figureCell, type Sheet, type SheetCell } from "../format/sheet.js";
import type { Analysis, Risk } from "../measures/analysis.js";

export type BookFigures = Partial<Omit<Analysis, "risk" | "contributions" | "breakdowns">> & {
  risk: (Pick<Risk, "level"> & Partial<Risk>)[];
};

/** A row for each figure that any of the books has, and a column for each book. They have the same levels. */
export function summarySheet(books: [heading: string, figures: BookFigures][], name = "Summary"): Sheet {
  const row = (label: string, cellOf: (book: BookFigures) => SheetCell) => [
    label,
    ...books.map(([, book]) => cellOf(book)),
  ];
  const [[, first]] = books;
  const rows = [
    row("Exposure", (book) => book.exposure),
    row("Expected loss", (book) => figureCell(book, "expectedLoss")),
    row("Expected loss on defaulted loans", (book) => book.defaulted?.expectedLoss),
    row("Standard deviation", (book) => figureCell(book, "standardDeviation")),
    ...first.risk.flatMap(({ level }, place) => [
      ...RISK_MEASURES.map(([label, key]) =>
        row(`${label} ${formatLevel(level)}`, ({ risk }) => figureCell(risk[place], key)),
      ),
      row(`Downturn LGD ${formatLevel(level)}`, ({ risk }) =>
        figureCell(risk[place], "downturnLgd", "share"),
      ),
    ]),
    ...(first.periods ?? []).map(({ end }, place) =>
      row(`Expected loss, period to year ${end}`, ({ periods }) => periods?.[place].expectedLoss),
    ),
    ...(first.tail ?? []).map(({ loss }, place) =>
      row(`Chance of losing over ${loss}`, ({ tail }) => figureCell(tail?.[place], "probability", "share")),
    ),
  ];
  return {
    name,
    columns: [["Figure", "text"], ...books.map(([heading]): Sheet["columns"][0] => [heading, "amount"])],
    rows: rows.filter((cells) => cells.slice(1).some((cell) => cell !== undefined)),
  };
}
