import {
  formatCount,
  formatInterval,
  formatNumber,
  formatPercent,
  formatRate,
  moneyFormat,
} from "../../format/numbers.js";
import { printable } from "../../format/printable.js";
import { asFigure, medianAmount, type FigureCell, type Sheet, type SheetCell } from "../../format/sheet.js";
import { paragraphs, table } from "./table.js";

const MOST_ROWS = 30;

export const sheetsText = (sheets: Sheet[]): string =>
  paragraphs(sheets.filter(({ isDetail }) => !isDetail).map(sheetLines));

function sheetLines({ name, title = name, columns, total, notes = [], ...sheet }: Sheet): string[] {
  const rows: SheetCell[][] = [];
  let hidden = 0;
  for (const row of sheet.rows) {
    if (rows.length < MOST_ROWS) rows.push(row);
    else hidden++;
  }
  const median = medianAmount(columns, rows);
  if (total) rows.push(total);
  if (rows.length === 0) return notes.map(printable);
  const money = moneyFormat(sheet.typicalAmount ?? median);
  const formats = {
    amount: money.format,
    share: formatPercent,
    rate: formatRate,
    count: formatCount,
    number: formatNumber,
  };
  const formatOf = ({ kind }: FigureCell, column: number) => {
    const own = kind ?? columns[column][1];
    return own === "text" ? String : formats[own];
  };

  // Several columns of whole intervals would not fit a terminal.
  const isBrief =
    columns.filter((_, column) => rows.some((row) => asFigure(row[column])?.interval)).length > 1;
  const texts = (cell: SheetCell, column: number): string[] => {
    const figure = asFigure(cell);
    if (!figure) return [(cell as string | undefined) ?? "", ""];
    const { value, interval } = figure;
    const format = formatOf(figure, column);
    const error = interval && Math.max(value - interval[0], interval[1] - value);
    return [format(value), isBrief ? (error ? `±${format(error)}` : "") : formatInterval(interval, format)];
  };
  const labels = columns.findIndex(([, kind]) => kind !== "text");
  const lines = table(
    columns.flatMap(([heading]) => [heading, isBrief ? "" : "95% interval"]),
    rows.map((row) => columns.flatMap((_, column) => texts(row[column], column))),
    2 * (labels < 0 ? columns.length : labels),
  );
  if (hidden > 0) {
    const more = `and ${formatCount(hidden)} more, which --json and --out FILE.xlsx give`;
    lines.splice(total ? -1 : lines.length, 0, more);
  }
  const unit = money.unit && median > 0 ? `, in ${money.unit}` : "";
  const key = isBrief ? ["± reaches the farther end of a 95% interval."] : [];
  return [printable(title + unit), "", ...lines, ...[...notes, ...key].map(printable)];
}
