import { CreditTailError } from "../job/errors.js";
import { listedError } from "../job/faults.js";
import type { Cells, Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { parseDecimal, parseShortDecimal } from "./decimal.js";
import { cellText, findRecords, type Records } from "./records.js";

const DELIMITERS = [",", ";", "\t"];

/** The delimiter that the header has most of, outside quotes. */
export function findDelimiter(text: string): string {
  const header = /\S.*/.exec(text.slice(0, 1 << 20).replace(/"[^"]*"/g, "x"))?.[0] ?? "";
  const cells = DELIMITERS.map((delimiter) => header.split(delimiter).length);
  return DELIMITERS[cells.indexOf(Math.max(...cells))];
}

/** A table over the text itself: it costs four bytes a cell, and a cell is parsed only when it is asked for. */
export function parseCsv(source: string, delimiter: string, warnings: Warning[]): Table {
  const text = source.replace(/\r(?!\n)/g, "\n");
  const records = findRecords(text, delimiter);
  refuseRagged(records, delimiter);
  warnings.push(...strayQuotes(records, delimiter));

  const { width, bounds } = records;
  const columns = new Map<string, Cells>();
  for (let index = 0; index < width; index++) {
    const header = cellText(text, bounds[index], bounds[index + 1] - 1) || `column ${index + 1}`;
    if (columns.has(header)) {
      throw new CreditTailError(
        "ambiguous-column",
        `Two columns are named ${show(header)}. Rename or remove one.`,
      );
    }
    columns.set(header, new CsvCells(text, bounds.subarray(width + 1 + index), width + 1));
  }
  const lines = records.lines.subarray(1);
  return { size: lines.length, columns, lines };
}

function refuseRagged({ ragged, width: wanted, lines }: Records, delimiter: string): void {
  if (ragged.length === 0) return;
  throw listedError("malformed-csv", ragged, ({ line, width }) => {
    const remedy =
      width < wanted
        ? "Give every row all its cells, even empty ones."
        : `The header must come first, text with ${show(delimiter)} needs quotes, and numbers need a decimal point.`;
    return `In line ${line}, the number of cells is ${width}, but the header (line ${lines[0]}) has ${wanted}. ${remedy}`;
  });
}

/** Two stray quotes in one column, such as ditto marks, make valid CSV that hides the rows between them. */
function strayQuotes({ multiline, width }: Records, delimiter: string): Warning[] {
  const cell = multiline.find(({ text }) => text.split(delimiter).length >= width);
  if (!cell) return [];
  const message = `A quoted cell in line ${cell.line} runs over several lines and seems to hold a row. Look for a stray quote.`;
  return [{ code: "stray-quote", message }];
}

class CsvCells implements Cells {
  constructor(
    private readonly source: string,
    private readonly bounds: Uint32Array,
    private readonly stride: number,
  ) {}

  text(row: number): string {
    const at = row * this.stride;
    return cellText(this.source, this.bounds[at], this.bounds[at + 1] - 1);
  }

  number(row: number): number | undefined {
    const at = row * this.stride;
    const value = parseShortDecimal(this.source, this.bounds[at], this.bounds[at + 1] - 1);
    if (value >= 0) return value;
    const text = this.text(row);
    return text === "" ? undefined : parseDecimal(text);
  }
}
