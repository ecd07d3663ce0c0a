// What has been said about a file's columns, and the options for reading that follow from it.
import type { ReadOptions } from "../../index.js";
import type { Preview } from "../protocol.js";
import { MEANINGS, type Unit } from "../words/meanings.js";
import { entryOf } from "./files.js";

/**
 * A choice is kept by header, and a later one overrules an earlier without erasing it. So the arrow keys can pass through
 * a menu, and take each meaning from another column in turn, and leave no trace.
 */
interface Choice {
  header: string;
  /** Empty for a label. */
  meaning: string;
  unit?: Unit;
  /** What the reader took the column for by itself. */
  released?: string;
}

export interface Mapping {
  /** The oldest first. */
  choices: Choice[];
  /** The other controls, and what a job said of the file. */
  options: ReadOptions;
}

export const NO_MAPPING: Mapping = { choices: [], options: {} };

/** Each settles the other, so a book has one of them. */
const isLoss = (name: string) => name === "lgd" || name === "recovery";

export function readOptionsOf({ choices, options }: Mapping): ReadOptions {
  const { columns: given = {}, units: givenUnits, set: givenSet, ...rest } = options;
  const isChosen = (header: string) => choices.some((choice) => choice.header === header);
  const columns = Object.fromEntries(Object.entries(given).filter(([, header]) => !isChosen(header)));
  const [units, set] = [{ ...givenUnits }, { ...givenSet }];
  const release = (name: string) => {
    delete units[name];
    if (entryOf(set, name) === undefined) columns[name] = "";
  };
  for (const { released } of choices) if (released && !columns[released]) release(released);
  for (const { header, meaning, unit } of choices.filter(({ meaning }) => meaning)) {
    for (const name of isLoss(meaning) ? ["lgd", "recovery"] : [meaning]) {
      delete set[name];
      if (columns[name]) release(name);
    }
    delete units[meaning];
    columns[meaning] = header;
    if (unit) units[meaning] = unit;
  }
  const filled = Object.entries({ columns, units, set }).filter(([, part]) => Object.keys(part).length > 0);
  return { ...Object.fromEntries(filled), ...rest };
}

/** The reader calls a column without a header by its place. */
export const headerOf = ({ columns }: Preview, index: number) =>
  columns[index].header || `column ${index + 1}`;

/** What each column is read as, or "" for a label. A choice shows at once, though the preview may be older. */
export function meaningsOf(preview: Preview, mapping: Mapping): string[] {
  const { columns: chosen = {}, set } = readOptionsOf(mapping);
  const meanings = preview.columns.map(({ name }, index) => {
    const own = Object.keys(chosen).find((meaning) => chosen[meaning] === headerOf(preview, index));
    // A column that only a model reads keeps its header's case.
    const known = Object.keys(MEANINGS).find((meaning) => meaning.toLowerCase() === name.toLowerCase());
    return own ?? (known && !Object.hasOwn(chosen, known) ? known : "");
  });
  const hasLgd = meanings.includes("lgd") || entryOf(set, "lgd") !== undefined;
  return meanings.map((meaning) => (meaning === "recovery" && hasLgd ? "" : meaning));
}

/** `shown` is the meaning that the column had. */
export function withChoice(mapping: Mapping, choice: Omit<Choice, "released">, shown: string): Mapping {
  const earlier = mapping.choices.find(({ header }) => header === choice.header);
  const released = shown === "" || shown === earlier?.meaning ? earlier?.released : shown;
  return {
    ...mapping,
    choices: [...mapping.choices.filter((one) => one !== earlier), { ...choice, released }],
  };
}

/** An option that is `undefined` is taken away. */
export function withOptions(mapping: Mapping, changes: ReadOptions): Mapping {
  const options = Object.entries({ ...mapping.options, ...changes }).filter(
    ([, value]) => value !== undefined,
  );
  return { ...mapping, options: Object.fromEntries(options) };
}

export function withConstant(mapping: Mapping, name: string, value: number | undefined): Mapping {
  const without = <Value>(record: Readonly<Record<string, Value>> = {}) =>
    Object.fromEntries(Object.entries(record).filter(([key]) => key !== name));
  const set = { ...without(mapping.options.set), ...(value !== undefined && { [name]: value }) };
  return withOptions(mapping, { set, columns: without(mapping.options.columns) });
}
