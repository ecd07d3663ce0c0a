import { placedError } from "../job/faults.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { Blocks } from "./blocks.js";
import { Undecodable } from "./decode.js";
import { findDialect, type Dialect } from "./dialect.js";
import type { Grid } from "./grid.js";
import type { Subject } from "./header-row.js";
import { checkLimit } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { findRecords, MOST_RAGGED_CELLS, type Records } from "./records.js";
import { mayBeRemark } from "./remarks.js";

/** Past so many rows of the wrong width, the rest of the file has nothing new to say. */
const MOST_RAGGED = 1000;

interface Ragged {
  line: number;
  width: number;
}

/** Reads the text as it arrives. A cell costs four bytes beside its text, and is parsed when its column is asked for. */
export async function readCsv(
  pieces: AsyncIterable<string>,
  options: ReadOptions,
  warnings: Warning[],
  subject: Subject,
): Promise<Grid> {
  let dialect: Dialect | undefined;
  const blocks = new Blocks();
  const ragged: Ragged[] = [];
  const wrong: Ragged[] = [];
  let [pending, line] = ["", 1];
  let strayQuote: Warning | undefined;

  const take = (isLast: boolean) => {
    if (!dialect) {
      dialect = findDialect(pending, options, subject, warnings);
      [pending, line] = [pending.slice(dialect.start), dialect.startLine];
    }
    const text = isLast ? pending : pending.slice(0, pending.lastIndexOf("\n") + 1);
    const records = findRecords(text, dialect, line, isLast);
    blocks.add(text, records, dialect.width);
    for (const { line, cells } of records.ragged) {
      ragged.push({ line, width: cells.length });
      if (!mayBeRemark(cells)) wrong.push({ line, width: cells.length });
    }
    if (ragged.length * dialect.width > MOST_RAGGED_CELLS) throw raggedError(ragged, dialect);
    strayQuote ??= findStrayQuote(records, dialect);
    [pending, line] = [pending.slice(records.rest), records.restLine];
    // Empty lines cost time too, and some exports put one after every row.
    checkLimit("rows", Math.max(blocks.size, line / 2 - 1));
    checkLimit("cells", blocks.size * dialect.width);
    checkLimit("rowCharacters", pending.length, `Look for a quote that is never closed in line ${line}.`);
    if (wrong.length > MOST_RAGGED || (isLast && wrong.length > 0 && !subject.preview))
      throw raggedError(wrong, dialect);
  };

  try {
    for await (const piece of pieces) {
      pending += piece;
      // The header is chosen only from whole lines.
      if (dialect || pending.includes("\n")) take(false);
      else checkLimit("rowCharacters", pending.length, "Give each row a line of its own.");
    }
  } catch (error) {
    throw error instanceof Undecodable ? error.fromLine(line + pending.split("\n").length - 1) : error;
  }
  take(true);
  if (strayQuote) warnings.push(strayQuote);
  return gridOf(blocks, dialect!, ragged, warnings);
}

function gridOf(blocks: Blocks, dialect: Dialect, ragged: Ragged[], warnings: Warning[]): Grid {
  const { width, delimiter, titles, units } = dialect;
  const lines = blocks.lines();
  const widths = new Map(ragged.map(({ line, width }) => [line, width]));
  const columns = Array.from({ length: width }, (_, index) => blocks.column(index));
  if (width > dialect.headers.length) {
    const row = lines.findIndex((line, row) => !widths.has(line) && columns[width - 1].text(row) !== "");
    if (row >= 0) throw raggedError([{ line: lines[row], width }], { ...dialect, width: width - 1 });
    const message = `Every row has one cell more than the header, and it is empty. Check that no cell holds ${show(delimiter)} without quotes.`;
    warnings.push({ code: "extra-cell", message });
  }
  return {
    headers: columns.map((_, index) => dialect.headers[index] ?? ""),
    columns,
    lines,
    hasHeader: dialect.headerLine !== undefined,
    units,
    skipped: titles,
    favoursPoint: delimiter === ",",
    rowsWith: (pattern) => blocks.rowsWith(pattern),
    ragged: {
      lines: new Set(widths.keys()),
      refuse: (wrong) =>
        raggedError(
          Array.from(wrong, (line) => ({ line, width: widths.get(line)! })),
          dialect,
        ),
    },
  };
}

function raggedError(ragged: Ragged[], { width: wanted, headers, headerLine, delimiter }: Dialect) {
  const places = ragged.slice(0, MOST_RAGGED).map(({ line, width }) => {
    const remedy =
      width < wanted
        ? "Give every row all its cells, even empty ones."
        : `Put quotes around text and numbers that hold ${show(delimiter)}, or write a decimal point; if that is not the header or the delimiter, use --header-line or --delimiter.`;
    const other =
      headerLine && wanted === headers.length ? `the header (line ${headerLine})` : "the first row";
    return {
      line,
      message: `In line ${line}, the number of cells is ${width}, but ${other} has ${wanted}. ${remedy}`,
    };
  });
  return placedError("malformed-csv", places, ragged.length);
}

/** Two stray quotes in one column, such as ditto marks, make valid CSV that hides the rows between them. */
function findStrayQuote({ multiline }: Records, { delimiter, width }: Dialect): Warning | undefined {
  const cell = multiline.find(({ text }) => text.split(delimiter).length >= width);
  if (!cell) return undefined;
  const message = `A quoted cell in line ${cell.line} runs over several lines and seems to hold a row. Look for a stray quote.`;
  return { code: "stray-quote", message };
}
