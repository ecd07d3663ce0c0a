import { knownColumn, NUMBER_COLUMNS } from "../job/columns.js";
import { CreditTailError } from "../job/errors.js";
import { createPortfolio, type Portfolio } from "../job/portfolio.js";
import { locate, type Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { findDelimiter, parseCsv } from "./csv.js";
import { decode } from "./decode.js";

/** Reads a loan book from the contents of a CSV file: UTF-8, with commas, semicolons or tabs between cells. */
export async function readPortfolio(bytes: Uint8Array | ArrayBuffer | string): Promise<Portfolio> {
  const text = decode(bytes);
  if (typeof bytes === "string" && /^[^\n\r]*\.(csv|tsv|txt|xlsx)$/i.test(text)) {
    const message = `readPortfolio was given the path ${show(text)}. Pass the file's contents.`;
    throw new CreditTailError("unreadable-file", message);
  }
  const warnings: Warning[] = [];
  const delimiter = findDelimiter(text);
  const table = parseCsv(text, delimiter, warnings);
  if (delimiter !== ",") refuseAmbiguousPoints(table);
  return createPortfolio(table, warnings);
}

/**
 * Where semicolons and tabs are usual, 1.250 often means 1250. It is read as 1.25 only if some other number, such
 * as 0.45, shows that the file's points are decimal.
 */
function refuseAmbiguousPoints(table: Table): void {
  let doubt: string | undefined;
  for (const [header, cells] of table.columns) {
    const name = knownColumn(header) ?? "";
    if (!(name in NUMBER_COLUMNS)) continue;
    for (let row = 0; row < table.size; row++) {
      const text = cells.text(row);
      if (/^[1-9]\d{0,2}\.\d{3}$/.test(text)) doubt ??= `In ${locate(table, row)}, ${name} is ${text}`;
      else if (text.includes(".") && !Number.isNaN(cells.number(row))) return;
    }
  }
  if (doubt === undefined) return;
  const message = `${doubt}, and the point may mark decimals or thousands. Write numbers with a decimal point and no thousands separator.`;
  throw new CreditTailError("invalid-row", message);
}
