import type { Option } from "commander";
import type * as Calibrate from "../../calibrate/index.js";
import { CreditTailError } from "../../job/errors.js";
import type { Warning } from "../../job/warning.js";
import { significant } from "../../job/wording.js";
import { table } from "../format/table.js";
import type { Sheet } from "./sheet.js";

/** Handed to a fit, and never imported by one, so that no other command pays for loading it. */
type Library = typeof Calibrate;

interface Fitted {
  /** What `--json` prints. Its `model`, if it has one, is what `--out` writes. */
  result: { formatVersion?: number; model?: object; warnings: Warning[] };
  lines: string[];
}

/** One `credit-tail calibrate KIND`. */
export interface Kind<Flags = never> {
  summary: string;
  /** The columns of its table, in sentences of lines under 80 characters. */
  columns: string;
  /** Each follows "credit-tail calibrate KIND". */
  examples: string[];
  options?: Option[];
  /** `readOther` reads a table that a flag names. */
  fit(
    sheet: Sheet,
    flags: Flags,
    library: Library,
    readOther: (path: string) => Promise<Sheet>,
  ): Fitted | Promise<Fitted>;
}

/** Four significant digits; empty for a figure that does not exist. */
export const figure = (value: number | undefined) =>
  value === undefined ? "" : String(significant(value, 4));

export type EstimateRow = [name: string, estimate: number, error?: number];

export const estimatesTable = (rows: EstimateRow[]) =>
  table(
    ["", "Estimate", "Standard error"],
    rows.map(([name, estimate, error]) => [name, figure(estimate), figure(error)]),
  );

export const matrixTable = (title: string, names: string[], matrix: number[][], decimals: number) =>
  table(
    [title, ...names],
    matrix.map((row, i) => [names[i], ...row.map((entry) => entry.toFixed(decimals))]),
  );

/** Runs one of a table's several fits, whose refusal should say which it is. */
export function within<Fit>(place: string, fit: () => Fit): Fit {
  try {
    return fit();
  } catch (error) {
    if (!(error instanceof CreditTailError) || error.message.startsWith("In line")) throw error;
    throw new CreditTailError(error.code, `In ${place}, ${error.message.replace(/^\w+: /, "")}`);
  }
}

export const warningsWithin = (place: string, warnings: Warning[]) =>
  warnings.map(({ code, message }) => ({ code, message: `In ${place}: ${message}` }));
