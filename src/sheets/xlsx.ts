// Sheets to the bytes of a workbook. It is loaded on demand, with its library.
import writeExcelFile, { type Cell } from "write-excel-file/universal-single-thread";
import { shorten, widthOf } from "../format/labels.js";
import { asFigure, medianAmount, type ColumnKind, type Sheet, type SheetCell } from "../format/sheet.js";

const LONGEST_TAB = 31;
const LONGEST_TEXT = 32_767;
/** The library holds a tab as one string, so a longer table goes on in further tabs. */
const MOST_CELLS = 6e6;
/** Widths and decimals are chosen from this many rows. */
const SAMPLE = 200;
const [NARROWEST, WIDEST] = [12, 70];
const HEADING = {
  fontWeight: "bold",
  backgroundColor: "#e8edf2",
  alignVertical: "bottom",
  wrap: true,
} as const;

/** A column of the workbook: a sheet's own, or one end of its intervals. */
interface Column {
  heading: string;
  kind: ColumnKind;
  place: number;
  end?: 0 | 1;
}

export async function xlsxBytes(sheets: Sheet[]): Promise<Uint8Array> {
  const names = new Set<string>();
  const tabs = sheets.flatMap(tabsOf).map((tab) => ({ ...tab, sheet: freeName(tab.sheet, names) }));
  return new Uint8Array(await writeExcelFile(tabs).toArrayBuffer());
}

/** The header is the first row, so that a spreadsheet can filter the table and `readTable` can read it back. */
function tabsOf(sheet: Sheet) {
  const body = [...sheet.rows];
  const all = sheet.total ? [...body, sheet.total] : body;
  const columns = columnsOf(sheet, all);
  const sample = body.slice(0, SAMPLE);
  const formats = formatsFor(sheet.typicalAmount ?? medianAmount(sheet.columns, sample));
  const cellOf = (row: SheetCell[], { kind, place, end }: Column): Cell => {
    const cell = row[place];
    const figure = asFigure(cell);
    const value = end === undefined ? (figure?.value ?? cell) : figure?.interval?.[end];
    const style = row === sheet.total && { fontWeight: "bold" as const };
    if (typeof value === "number") return { value, format: formats[figure!.kind ?? kind], ...style };
    // "@" keeps a label such as 00123 or =A1 as text when it is edited, too.
    if (typeof value === "string" && value)
      return { value: shorten(value, LONGEST_TEXT), format: "@", ...style };
  };
  const header = columns.map(({ heading, kind }): Cell => {
    return { value: heading, ...HEADING, align: kind === "text" ? "left" : "right" };
  });
  const notes = [sheet.title, ...(sheet.notes ?? [])].flatMap((value): Cell[][] =>
    value ? [[{ value, fontStyle: "italic" }]] : [],
  );
  const widths = columns.map((column) => {
    const sizes = [...sample, sheet.total ?? []].map((row) => widthIn(row[column.place]));
    return { width: Math.min(Math.max(NARROWEST, column.heading.length / 2, ...sizes) + 2, WIDEST) };
  });
  const length = Math.floor(MOST_CELLS / Math.max(columns.length, 1));
  return Array.from({ length: Math.max(Math.ceil(all.length / length), 1) }, (_, part) => {
    const rows = all.slice(part * length, (part + 1) * length);
    const data = [header, ...rows.map((row) => columns.map((column) => cellOf(row, column)))];
    if (notes.length > 0 && (part + 1) * length >= all.length) data.push([], ...notes);
    return {
      sheet: sheet.name,
      data,
      columns: widths,
      stickyRowsCount: 1,
      orientation: "landscape" as const,
    };
  });
}

function columnsOf({ columns }: Sheet, rows: SheetCell[][]): Column[] {
  return columns.flatMap(([heading, kind], place): Column[] => {
    if (rows.length > 0 && rows.every((row) => (row[place] ?? "") === "")) return [];
    const own = { heading, kind, place };
    if (!rows.some((row) => asFigure(row[place])?.interval)) return [own];
    return [
      own,
      { ...own, heading: `${heading}, 95% low`, end: 0 },
      { ...own, heading: `${heading}, 95% high`, end: 1 },
    ];
  });
}

/** Amounts are whole, in the book's currency, and shown to five digits or more. */
function formatsFor(typicalAmount: number): Record<ColumnKind, string | undefined> {
  const magnitude = Number(typicalAmount.toExponential().split("e")[1]);
  const decimals = Math.min(Math.max(4 - magnitude, 0), 12);
  const amount = decimals > 0 ? `#,##0.${"0".repeat(decimals)}` : "#,##0";
  return { amount, share: "0.00#%", rate: "0.00%", count: "#,##0", number: undefined, text: undefined };
}

function widthIn(cell: SheetCell): number {
  const figure = asFigure(cell);
  return figure ? 1.34 * figure.value.toFixed(0).length + 3 : widthOf((cell as string | undefined) ?? "");
}

/** A name that a spreadsheet accepts, and that no earlier tab has in any case. */
function freeName(wanted: string, taken: Set<string>): string {
  const plain = wanted.replace(/[\p{C}[\]*?:/\\']/gu, " ").trim() || "Sheet";
  for (let copy = 1; ; copy++) {
    const ending = copy > 1 ? ` ${copy}` : "";
    const name = plain.slice(0, LONGEST_TAB - ending.length).replace(/\p{Cs}$/u, "") + ending;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}
