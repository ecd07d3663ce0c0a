import { readTable } from "credit-tail";

/**
 * The headers of a refused file, and the cells of the rows that `places` name, by line. Read as a plain table, a file
 * with subtotals or spare columns may count differently, so a row is given only if it bears out its message.
 */
export async function excerptOf(file, { sheet, encoding, delimiter, headerLine }, places) {
  const table = await readTable(file, { sheet, encoding, delimiter, headerLine }).catch(() => undefined);
  if (!table) return undefined;
  const columns = table.columns.map((header) => table.texts(header));
  const lines = new Map();
  for (const { line, row, column, message } of places) {
    const cells = columns.map((texts) => texts[row - 1]);
    const text = cells[column - 1];
    if (text === undefined) continue;
    const [, id, complaint] = /^In line \d+(?: \(id "(.*?)"\))?, (.*)/s.exec(message) ?? [];
    const forms = text === "" ? ["is empty"] : [`is ${text}.`, `is ${text},`, `"${text}"`];
    if (forms.some((form) => complaint?.includes(form)) && (!id || cells.includes(id)))
      lines.set(line, cells);
  }
  return lines.size > 0 ? { headers: table.columns, lines } : undefined;
}
