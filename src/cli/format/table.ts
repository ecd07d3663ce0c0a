import { shorten, widthOf } from "../../format/labels.js";
import { printable } from "../../format/printable.js";

const WIDEST_LABEL = 32;

/** Lines of aligned cells. The first `labels` columns hold text, and the rest figures; an empty column is left out. */
export function table(header: string[] | undefined, body: string[][], labels = 1): string[] {
  const used = body[0].map((_, column) => column).filter((column) => body.some((row) => row[column]));
  const rows = (header ? [header, ...body] : body).map((row) =>
    used.map((column) => (column < labels ? cellLabel(row[column]) : printable(row[column]))),
  );
  const widths = used.map((_, i) => Math.max(...rows.map((row) => widthOf(row[i]))));
  if (header)
    rows.splice(
      1,
      0,
      widths.map((width) => "-".repeat(width)),
    );

  const pad = (cell: string, i: number) => {
    const space = " ".repeat(widths[i] - widthOf(cell));
    return used[i] < labels ? cell + space : space + cell;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Text from a book, made safe and short enough for a cell. */
export const cellLabel = (text: string): string => shorten(printable(text), WIDEST_LABEL);

/** Blocks of lines as one text, with an empty line between them. An empty block is left out. */
export const paragraphs = (blocks: string[][]): string =>
  blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
