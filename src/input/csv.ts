import { CreditTailError } from "../job/errors.js";
import { listedError } from "../job/faults.js";
import type { Cells, Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { parseDecimal, parseShortDecimal } from "./decimal.js";
import { cellText, Records } from "./records.js";

const DELIMITERS = [",", ";", "\t"];

/** The delimiter that the header has most of, outside quotes. */
export function findDelimiter(text: string): string {
  const header = /\S.*/.exec(text.slice(0, 1 << 20).replace(/"[^"]*"/g, "x"))?.[0] ?? "";
  const cells = DELIMITERS.map((delimiter) => header.split(delimiter).length);
  return DELIMITERS[cells.indexOf(Math.max(...cells))];
}

/** A table over the text itself: it costs four bytes a cell, and a cell is parsed only when it is asked for. */
export function parseCsv(text: string, delimiter: string, warnings: Warning[]): Table {
  const records = new Records(text, delimiter);
  if (!records.next()) return { size: 0, columns: new Map() };
  const headers = Array.from(
    { length: records.width },
    (_, index) => records.cell(index) || `column ${index + 1}`,
  );
  const { bounds, lines } = indexRows(records, delimiter, warnings);

  const columns = new Map<string, Cells>();
  headers.forEach((header, index) => {
    if (columns.has(header)) {
      throw new CreditTailError(
        "ambiguous-column",
        `Two columns are named ${show(header)}. Rename or remove one.`,
      );
    }
    columns.set(header, new CsvCells(text, bounds.subarray(index), headers.length + 1));
  });
  return { size: lines.length, columns, lines };
}

/** The bounds of every cell after the header, row by row, and each row's line. */
function indexRows(records: Records, delimiter: string, warnings: Warning[]) {
  const { width, line: headerLine } = records;
  const stride = width + 1;
  let lines: Uint32Array = new Uint32Array(16);
  let bounds: Uint32Array = new Uint32Array(lines.length * stride);
  let size = 0;
  const ragged: [line: number, cells: number][] = [];
  let swallowing: number | undefined;

  while (records.next()) {
    if (records.width !== width) {
      ragged.push([records.line, records.width]);
      continue;
    }
    if (records.lastLine > records.line && holdsRow(records, delimiter)) swallowing ??= records.line;
    if (size === lines.length) [lines, bounds] = [doubled(lines), doubled(bounds)];
    for (let k = 0; k < stride; k++) bounds[size * stride + k] = records.bounds[k];
    lines[size++] = records.line;
  }

  if (ragged.length > 0) {
    throw listedError("malformed-csv", ragged, ([line, cells]) => {
      const remedy =
        cells < width
          ? "Give every row all its cells, even empty ones."
          : `The header must come first, text with ${show(delimiter)} needs quotes, and numbers need a decimal point.`;
      return `There are ${cells} cells in line ${line}, but ${width} in the header (line ${headerLine}). ${remedy}`;
    });
  }
  if (swallowing !== undefined) {
    const message = `A quoted cell in line ${swallowing} runs over several lines and seems to hold a row. Look for a stray quote.`;
    warnings.push({ code: "stray-quote", message });
  }
  return { bounds, lines: lines.subarray(0, size) };
}

/** Two stray quotes in one column, such as ditto marks, make valid CSV that hides the rows between them. */
function holdsRow(records: Records, delimiter: string): boolean {
  for (let index = 0; index < records.width; index++) {
    if (records.rawCell(index).split(delimiter).length >= records.width) return true;
  }
  return false;
}

function doubled(values: Uint32Array): Uint32Array {
  const longer = new Uint32Array(2 * values.length);
  longer.set(values);
  return longer;
}

class CsvCells implements Cells {
  constructor(
    private readonly source: string,
    private readonly bounds: Uint32Array,
    private readonly stride: number,
  ) {}

  text(row: number): string {
    const at = row * this.stride;
    return cellText(this.source.slice(this.bounds[at], this.bounds[at + 1] - 1));
  }

  number(row: number): number | undefined {
    const at = row * this.stride;
    const value = parseShortDecimal(this.source, this.bounds[at], this.bounds[at + 1] - 1);
    if (value >= 0) return value;
    const text = this.text(row);
    return text === "" ? undefined : parseDecimal(text);
  }
}
