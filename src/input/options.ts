import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { isRecord, keys, mustBe, oneOf, wholeNumber } from "../job/schema-parts.js";

/** What a file does not say about itself. Each has a flag on the command line. */
export interface ReadOptions {
  /** A workbook's sheet, by name or by its place from 1. */
  sheet?: string | number;
  /** A label that TextDecoder knows, such as "windows-1251". A byte-order mark overrides it. */
  encoding?: string;
  /** One punctuation mark, or a tab. */
  delimiter?: string;
  decimal?: "point" | "comma";
  /** The line that holds the header, from 1. All above it is skipped. */
  headerLine?: number;
  /** `false` says that the file has no header. Its columns are then named 1, 2, and so on. */
  header?: boolean;
  /** The header that holds each column, as in `{ ead: "Outstanding" }`. "" says that none does. */
  columns?: Readonly<Record<string, string>>;
  /** One value for every row, as in `{ lgd: 0.45 }`. It replaces the column if the file has one. */
  set?: Readonly<Record<string, string | number>>;
  /** What a column's bare numbers are in, as in `{ pd: "percent" }`. It overrides the header. */
  units?: Readonly<Record<string, Unit>>;
  /** "keep" reads totals as data. "skip" drops each row that would be refused as a doubtful total. */
  totals?: "skip" | "keep";
  /** Only rows that meet every condition are read, as in `["Type!=Swap", "ead>0"]`. */
  where?: string | readonly string[];
  /** The date of the book, as in "2025-12-31". It turns a column of maturity dates into years. */
  asOf?: string;
  /** The order of day, month and year in dates such as 01/02/2026. */
  dateOrder?: DateOrder;
}

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The power of ten that each divides by. */
export const UNIT_POWERS = { fraction: 0, percent: 2, "per-mille": 3, bp: 4 };
export type Unit = keyof typeof UNIT_POWERS;

function optionsSchema() {
  const text = v.string(mustBe("text"));
  const textOrNumber = v.custom(
    (value) => typeof value === "string" || Number.isFinite(value),
    mustBe("text or a number"),
  );
  const byColumn = (entry: v.GenericSchema) =>
    v.optional(
      v.pipe(
        v.custom<unknown>(isRecord, mustBe("an object with a key for each column")),
        v.record(v.string(), entry),
      ),
    );
  const delimiter = v.custom(
    (value) => typeof value === "string" && /^[\t!#-,/:-@[-`{-~]$/.test(value),
    mustBe('one mark, such as ";" or a tab'),
  );
  const conditions = v.custom(
    (value) => [value].flat().every((condition) => typeof condition === "string"),
    mustBe('a condition such as "ead>0", or a list of them'),
  );
  return keys({
    sheet: v.optional(textOrNumber),
    encoding: v.optional(text),
    delimiter: v.optional(delimiter),
    decimal: v.optional(oneOf(["point", "comma"])),
    headerLine: v.optional(wholeNumber(1, 1000)),
    header: v.optional(v.boolean(mustBe("true or false"))),
    columns: byColumn(text),
    set: byColumn(textOrNumber),
    units: byColumn(oneOf(Object.keys(UNIT_POWERS))),
    totals: v.optional(oneOf(["skip", "keep"])),
    where: v.optional(conditions),
    asOf: v.optional(v.string(mustBe('a date as text, such as "2025-12-31"'))),
    dateOrder: v.optional(oneOf(DATE_ORDERS)),
  });
}

export function checkOptions(options: unknown): ReadOptions {
  if (options === undefined) return {};
  // The usual call does not pay for the schema.
  if (
    isRecord(options) &&
    Object.getPrototypeOf(options) === Object.prototype &&
    Object.keys(options).length === 0
  )
    return {};
  return checkArguments("Reading options", optionsSchema(), options) as ReadOptions;
}
