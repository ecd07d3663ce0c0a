import { CreditTailError } from "./errors.js";
import type { Cells, Table } from "./table.js";
import type { Warning } from "./warning.js";
import { fold, show, showAll } from "./wording.js";

/** What a numeric column may hold. Without `empty`, the column and every cell of it are required. */
export interface NumberRule {
  least: number;
  most: number;
  whole?: boolean;
  /** What an empty cell stands for. */
  empty?: number;
  /** Completes "Write ...". */
  wanted: string;
  /** Follows that for a negative number. */
  ifNegative?: string;
}

export const FRACTION = { least: 0, most: 1, wanted: "a fraction from 0 to 1, such as 0.02 for 2%" };

export const NUMBER_COLUMNS = {
  // The bound keeps every sum of exposures finite, and the fourth powers that cumulants need.
  ead: {
    least: 0,
    most: 1e30,
    wanted: "an amount from 0 to 1e30",
    ifNegative: "A hedge goes in model.protection. To leave such rows out, add --where 'ead>0'.",
  },
  // Under Poisson defaults it is an intensity. For any other model, src/model/pds.ts holds it to 1.
  pd: { ...FRACTION, most: 1e9 },
  lgd: FRACTION,
  rho: { ...FRACTION, empty: NaN },
  count: { least: 1, most: 1e9, whole: true, empty: 1, wanted: "a whole number from 1 to 1e9" },
  return: {
    least: -1e6,
    most: 1e6,
    empty: NaN,
    wanted: "a return on a unit of exposure, such as 0.02 for 2%",
  },
  lgdSd: { ...FRACTION, empty: NaN },
  lgdLoading: { ...FRACTION, empty: NaN },
  crisisPd: { ...FRACTION, empty: 1 },
} satisfies Record<string, NumberRule>;

const KNOWN_COLUMNS = ["id", "obligor", "factor", "collateral", "rating", ...Object.keys(NUMBER_COLUMNS)];

/** Folded headers that people use for the optional columns, whose absence changes the answer without an error. */
const LOOKALIKES = {
  count: /^(counts?(\W.*)?|cnt|obligors|(n|no|num|number)(of)?(obligors|loans)|(obligor|loan)s?count)$/,
  obligor: /^(oblig[aeo]r|obligator|borrower|counterparty)(id|name|no|number)?$/,
  rho: /^(rho(\W.*)?|(asset)?corr(elation)?|r2|rsquared)$/,
  lgdSd: /^(lgd(sd\W.*|std|std?dev|sigma|vol|volatility)|(sd|std)lgd)$/,
};

export function obeys(value: number, { least, most, whole }: NumberRule): boolean {
  return value >= least && value <= most && (!whole || Number.isInteger(value));
}

/** The column with a meaning that a header names, whatever its case and spacing. */
export function knownColumn(header: string): string | undefined {
  const folded = fold(header);
  return KNOWN_COLUMNS.find((name) => name.toLowerCase() === folded);
}

export function isLabel(column: string): boolean {
  return !KNOWN_COLUMNS.includes(column);
}

/** Gives the known columns their own names, so that `Rho` or `Count` is never taken for a label. */
export function nameColumns(headed: Iterable<[string, Cells]>, warnings: Warning[]): Map<string, Cells> {
  const columns = new Map<string, Cells>();
  const headers = new Map<string, string>();
  const renamed: string[] = [];
  for (const [header, cells] of headed) {
    const name = knownColumn(header) ?? header;
    if (columns.has(name)) throw sameName(headers.get(name)!, header);
    if (name !== header) renamed.push(`${show(header)} as ${name}`);
    headers.set(name, header);
    columns.set(name, cells);
  }
  if (renamed.length > 0) warnings.push({ code: "column-renamed", message: `Read ${renamed.join(", ")}.` });
  requireColumns([...columns.keys()]);
  warnings.push(...lookalikeWarnings([...columns.keys()]));
  return columns;
}

/** A column that is a label until a model reads it keeps the spelling of its header. */
export function findLabel({ columns, path }: Table, name: string): Cells | undefined {
  const [header, twin] = [...columns.keys()].filter((header) => fold(header) === name);
  if (twin !== undefined) throw sameName(header, twin, path);
  return columns.get(header);
}

export function sameName(header: string, twin: string, path?: Table["path"]): CreditTailError {
  const message = `The columns ${show(header)} and ${show(twin)} have the same name. Rename or remove one.`;
  return new CreditTailError("ambiguous-column", message, path && [{ path, message }]);
}

/** The rules for a table with these columns. A rating may stand in for `pd`, and `recovery` for `lgd`. */
export function numberRules(names: string[]): [string, NumberRule][] {
  const pd = { ...NUMBER_COLUMNS.pd, ...(names.includes("rating") && { empty: NaN }) };
  const rules: [string, NumberRule][] = Object.entries({ ...NUMBER_COLUMNS, pd });
  const isRecovered = names.includes("recovery") && !names.includes("lgd");
  return rules.map(([name, rule]) => [name === "lgd" && isRecovered ? "recovery" : name, rule]);
}

export function requireColumns(names: string[], isFile = false): void {
  const missing = numberRules(names)
    .filter(([name, rule]) => !("empty" in rule) && !names.includes(name))
    .map(([name]) => name);
  if (missing.length === 0) return;
  const remedy = isFile
    ? `Name the column that holds it with --column ${missing[0]}=HEADER, or give every row one value with --set ${missing[0]}=VALUE.`
    : "Add or rename a column.";
  const found = names.length > 0 ? ` Its columns are ${showAll(names)}.` : "";
  const message = `The portfolio has no column ${missing.join(", nor ")}.${found} ${remedy}`;
  throw new CreditTailError("missing-column", message);
}

function lookalikeWarnings(names: string[]): Warning[] {
  return Object.entries(LOOKALIKES).flatMap(([known, pattern]) => {
    const label = names.includes(known) ? undefined : names.find((name) => pattern.test(fold(name)));
    if (label === undefined) return [];
    const message = `The column ${show(label)} is only a label. If it holds ${known}, rename it ${show(known)}, or use --column ${known}=HEADER.`;
    return [{ code: "column-ignored", message }];
  });
}
