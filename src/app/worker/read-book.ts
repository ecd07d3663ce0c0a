import { previewFile, readPortfolio, type FilePreview, type ReadOptions } from "../../index.js";
import type { Preview, Problem } from "../protocol.js";
import { holdsNumbers } from "../words/meanings.js";
import { Book, numbersOf } from "./book.js";
import { problemOf } from "./problem.js";

const FIRST_LINES = 6;

/** A file that is refused still has a preview, whose menus are the way to mend it. */
export async function readBook(
  file: Blob,
  options: ReadOptions,
): Promise<{ preview: Preview; book?: Book; problem?: Problem }> {
  const whole = await previewFile(file, options);
  const preview = shortened(whole);
  try {
    return { preview, book: new Book(await readPortfolio(file, options), whole) };
  } catch (error) {
    return { preview, problem: problemOf(error, whole) };
  }
}

function shortened({ sheets, columns, lines, cells, table }: FilePreview): Preview {
  return {
    sheets,
    columns: columns.map((column) => ({
      ...column,
      example: holdsNumbers(column.name) ? (numbersOf(table, column.name)?.[0] ?? undefined) : undefined,
    })),
    firstLines: Array.from(lines.subarray(0, FIRST_LINES), (line) => ({ line, cells: cells(line)! })),
    size: lines.length,
  };
}
