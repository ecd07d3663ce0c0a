// The library's messages name its options. On the page they name the controls.
import type { ReadOptions } from "../../index.js";
import { isMeaning, lowered, MEANINGS, UNITS, type Unit } from "./meanings.js";

/** The label of the control for each option that is not in the menus over the columns. */
export const READING_CONTROLS = {
  sheet: "Sheet",
  encoding: "Encoding",
  delimiter: "Delimiter",
  decimal: "Decimal mark",
  headerLine: "Header line",
  header: "Header",
  totals: "Rows named Total",
  where: "Keep only rows",
  asOf: "Date of the book",
  dateOrder: "Order of dates",
} satisfies Record<Exclude<keyof ReadOptions, "columns" | "units" | "set">, string>;

export type ReadingControl = keyof typeof READING_CONTROLS;

export const CONSTANTS = "Same for every loan";

const quoted = (label: string) => `“${label}”`;
const meaning = (name: string) => quoted(isMeaning(name) ? MEANINGS[name].label : name);
const control = (option: string) => quoted(READING_CONTROLS[option as ReadingControl]);
const OPTION = Object.keys(READING_CONTROLS).join("|");

type Rule = [RegExp, string | ((...parts: string[]) => string)];

const RULES: Rule[] = [
  // A warning is the same for every caller, so it has the command's flags where an error has options.
  [/--(column|unit) (\w+)=([\w-]+)/g, (flag, name, value) => `${flag}s: { ${name}: "${value}" }`],
  [/--(sheet|encoding|where)\b/g, control],
  [
    /^(whatIf|priceNewLoan|fairLoanRate|stressFactors|createReport|createWorkbook|Reading options): (.)/gm,
    (_, first) => first.toUpperCase(),
  ],
  [/,? and name the columns by number, as in columns: \{[^}]*\}/g, ", and use the menus over the columns"],
  [
    /rename it "\w+", or use columns: \{ (\w+): "HEADER" \}/g,
    (name) => `choose ${meaning(name)} in the menu over it`,
  ],
  [
    /with columns: \{ (\w+): "HEADER" \}/g,
    (name) => `by choosing ${meaning(name)} in the menu over its column`,
  ],
  [
    /with units: \{ (\w+): "[\w-]+" \} or units: \{[^}]*\}/g,
    (name) => `in the menu “Unit” under ${meaning(name)}`,
  ],
  [
    /with units: \{ \w+: "([\w-]+)" \}/g,
    (unit) => `by choosing ${quoted(UNITS[unit as Unit])} in its menu “Unit”`,
  ],
  [/units: \{ \w+: "([\w-]+)" \}/g, (unit) => quoted(UNITS[unit as Unit])],
  [/[Tt]he option (?:columns|units) names/g, "The menus were set for the column"],
  [/(?:[Tt]he option columns and )?[Tt]he option set/g, quoted(CONSTANTS)],
  [/with (decimal|totals|dateOrder): "\w+"(?: or \w+: "\w+")+/g, (option) => `under ${control(option)}`],
  [/(?:add|with) where: "([^"]*)"/g, (whole) => `with the condition ${whole} under ${control("where")}`],
  [/rows out, with the condition/g, "rows out, write the condition"],
  [/, as in asOf: "[\d-]+"/g, ""],
  [/\basOf: "([\d-]+)"/g, (date) => `${control("asOf")}, ${date}`],
  [/add header: false/g, `choose “None” under ${control("header")}`],
  [/\bheader: false/g, `“None” under ${control("header")}`],
  [/add headerLine: (\d+)/g, (line) => `set ${control("headerLine")} to ${line}`],
  [/\bheaderLine: (\d+)/g, (line) => `${control("headerLine")} set to ${line}`],
  [new RegExp(`[Tt]he option (${OPTION})\\b`, "g"), control],
  [/\bmodel\.pdByRating\b/g, "“PDs by rating”"],
  [/\bmodel\.lgd\b(?!\.\w)/g, "the “LGD model”"],
  [/\bmodel\.protection\b(?!\[)/g, "a file of protection, under “Model files”"],
  [/\bmodel\.exposure\.exchangeRates\b/g, "the exchange rates under “Model files”"],
  [/(?:[Tt]he job's )?\bmodel\.(\w+(?:\.\w+|\[\d+\])*)/g, (key) => `a model file’s ${key}`],
  [
    /(a lower|[Rr]aise the) tolerance(, or the method's maxScenarios)?/g,
    (how) => `${how === "a lower" ? "a finer" : "Choose a coarser"} “Precision”`,
  ],
  [/\b([Tt])he portfolio\b/g, (first) => `${first}he book`],
  [/more scenarios or (?=a finer)/g, ""],
  [/^a model/gm, "A model"],
  // What stands in quotes is the user's own, and a condition must be typed as it is.
  [
    /("[^"]*")|(?<![.\w])(ead|pd|lgdSd|lgd|rho)\b(?![<>=]|\.\w)/g,
    (own, name) => own ?? lowered(MEANINGS[name].label),
  ],
];

export const inPageTerms = (message: string): string =>
  RULES.reduce(
    (text, [pattern, to]) =>
      text.replace(pattern, (_, ...parts) => (typeof to === "string" ? to : to(...parts))),
    message,
  );

/** Whether a message asks for a control, which the page then marks. */
export const asksFor = (message: string | undefined, label: string) =>
  message !== undefined && inPageTerms(message).includes(quoted(label));
