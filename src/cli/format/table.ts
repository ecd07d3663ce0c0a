import { printable } from "./printable.js";

const WIDEST_LABEL = 32;

/** Lines of aligned cells. The first `labels` columns hold text, and the rest figures; an empty column is left out. */
export function table(header: string[] | undefined, body: string[][], labels = 1): string[] {
  const used = body[0].map((_, column) => column).filter((column) => body.some((row) => row[column]));
  const rows = (header ? [header, ...body] : body).map((row) =>
    used.map((column) => (column < labels ? cellLabel(row[column]) : row[column])),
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
export const cellLabel = (text: string): string => shorten(printable(text));

/** Cuts from the middle, since long identifiers tend to differ at their ends. */
function shorten(label: string): string {
  const characters = [...label];
  if (characters.length <= WIDEST_LABEL) return label;
  return `${characters.slice(0, WIDEST_LABEL - 11).join("")}...${characters.slice(-8).join("")}`;
}

const ZERO_WIDTH = /[\p{Mn}\p{Cf}]/u;
const DOUBLE_WIDTH = /[\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{3ffff}]/u;

/** Columns on a terminal: none for an accent, and two for East Asian characters and emoji. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text)
    width += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}
