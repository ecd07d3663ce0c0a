/** Three significant digits. */
export const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export const count = (value) => value.toLocaleString("en-US");

/** Prints records as a Markdown table, with their keys as its header. */
export function printTable(records) {
  const rows = [Object.keys(records[0]), ...records.map(Object.values)];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  rows.splice(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  console.log(`\n${rows.map(line).join("\n")}`);
}
