// The only module that imports the xlsx libraries. It is built as a file of its own, and so imports no class of ours.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { significant } from "../job/wording.js";

/** A number is an object, so that it cannot be taken for text that looks like one. */
export type WorkbookCell = string | null | { value: number; isPercent: boolean; text: string };

export interface WorkbookSheet {
  name: string;
  /** From the sheet's first row, empty ones included. */
  rows: WorkbookCell[][];
}

/** Each throws if the size is too great. */
export type SizeChecks = Record<"bytes" | "cells", (size: number) => void>;

const CELL = /<((?:\w+:)?)c (?:([^<>]*[^<>/]))>((?:[^<]|<(?!\/?(?:\w+:)?c[ >]))*)<\/\1c>/g;
const VALUE = /(<(?:\w+:)?v(?: [^<>]*)?>)([^<]+)/;
const BUILT_IN_PERCENTS = ["9", "10"];

export async function readWorkbook(bytes: Uint8Array, checks: SizeChecks): Promise<WorkbookSheet[]> {
  const isPart = (name: string) => /^xl\/.*\.(xml|rels)$/.test(name);
  // Parts are unpacked into arrays of their declared size, so the sum is known before any is.
  let size = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => (checks.bytes((size += isPart(name) ? originalSize : 0)), false),
  });
  const parts = unzipSync(bytes, { filter: ({ name }) => isPart(name) });
  const formats = numberFormats(strFromU8(parts["xl/styles.xml"] ?? new Uint8Array()));
  let cells = 0;
  for (const [name, part] of Object.entries(parts)) {
    if (!/<(\w+:)?worksheet\b/.test(strFromU8(part.subarray(0, 4096)))) continue;
    const xml = strFromU8(part);
    if (!/<\/(\w+:)?worksheet>\s*$/.test(xml.slice(-100))) throw new Error(`${name} is cut short`);
    const { marked, area } = markCells(xml, formats);
    checks.cells((cells += area));
    parts[name] = strToU8(marked);
  }
  const stored = zipSync(parts, { level: 0 });
  const sheets = await readXlsxFile(new Blob([stored as BlobPart]), { parseNumber });
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(toCell)) }));
}

/**
 * The library gives an error such as #N/A as an empty cell, which would take its column's default, and it drops number
 * formats, without which 45% under "LGD (%)" would be divided again. Both are written into the cells' values here.
 */
function markCells(xml: string, formats: string[]): { marked: string; area: number } {
  let [height, width] = [0, 1];
  for (const [, row] of xml.matchAll(/<(?:\w+:)?row [^<>]*?\br=["']([^"']*)/g))
    height = Math.max(height, Number(row));
  const marked = xml.replace(CELL, (cell, prefix: string, attributes: string, content: string) => {
    const [, letters = "", row = "0"] = /\br=["']([A-Z]+)(\d+)/.exec(attributes) ?? [];
    width = Math.max(
      width,
      [...letters].reduce((place, letter) => 26 * place + letter.charCodeAt(0) - 64, 0),
    );
    height = Math.max(height, Number(row));
    const type = attribute(attributes, "t") ?? "n";
    const asText = (text: string) =>
      `<${prefix}c r="${letters}${row}" t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    if (type === "e") return asText(VALUE.exec(content)?.[2] ?? "#N/A");
    if (type !== "n") return cell;
    if (!VALUE.test(content))
      return /<(\w+:)?f\b/.test(content) ? asText("=formula without a saved value") : cell;
    const format = formats[Number(attribute(attributes, "s") ?? 0)];
    return format ? cell.replace(VALUE, `$1$2 ${format}`) : cell;
  });
  return { marked, area: height * width };
}

const attribute = (tag: string, name: string) => new RegExp(`\\b${name}=(["'])(.*?)\\1`).exec(tag)?.[2];

/** For each style: "%" for a percentage, its zeros for a padded identifier, and "" for any other. */
function numberFormats(styles: string): string[] {
  const codes = new Map(
    (styles.match(/<(\w+:)?numFmt [^<>]*/g) ?? []).map((tag) => [
      attribute(tag, "numFmtId"),
      attribute(tag, "formatCode"),
    ]),
  );
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? "";
  return (cellStyles.match(/<(\w+:)?xf\b[^<>]*/g) ?? []).map((tag) => {
    const id = attribute(tag, "numFmtId") ?? "0";
    const code = codes.get(id) ?? (BUILT_IN_PERCENTS.includes(id) ? "%" : "");
    // A sign in quotes, or after a backslash, is only shown: it scales nothing.
    if (code.replace(/&quot;.*?&quot;|"[^"]*"|[\\_*]./g, "").includes("%")) return "%";
    return /^0{2,30}$/.test(code) ? code : "";
  });
}

function parseNumber(marked: string): WorkbookCell {
  const [number, format = ""] = marked.trim().split(/\s+/);
  const value = Number(number);
  if (!Number.isFinite(value)) return number;
  if (format === "%") return { value, isPercent: true, text: `${significant(100 * value, 15)}%` };
  const isPadded = Number.isInteger(value) && value >= 0;
  return { value, isPercent: false, text: String(value).padStart(isPadded ? format.length : 0, "0") };
}

function toCell(cell: unknown): WorkbookCell {
  if (typeof cell === "boolean") return String(cell);
  if (!(cell instanceof Date)) return cell as WorkbookCell;
  return Number.isNaN(cell.getTime()) ? "#DATE" : cell.toISOString().replace("T00:00:00.000Z", "");
}
