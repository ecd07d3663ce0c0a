import { CreditTailError } from "../job/errors.js";
import { Faults } from "../job/faults.js";
import type { Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { fold, show, showAll, suggest } from "../job/wording.js";
import { numberColumns } from "./table.js";

/** The keys of a list of records, such as `model.protection`. */
export interface RecordKeys {
  /** What the records are, as in "the table of protection". */
  subject: string;
  labels: string[];
  numbers: string[];
  /** The labels that every record must have. */
  required: string[];
}

/** A record for each row, with a key for each column. An empty cell takes the key's default. */
export function recordsOf<Entry>(table: Table, wanted: RecordKeys, warnings: Warning[]): Entry[] {
  const { subject, labels, required } = wanted;
  const headers = [...table.columns.keys()];
  const keys = [...labels, ...wanted.numbers];
  const headerOf = (key: string) => headers.find((header) => fold(header) === fold(key));
  const lacking = required.find((key) => !headerOf(key));
  if (lacking) {
    const message = `The table of ${subject} has no column ${show(lacking)}. ${suggest(lacking, headers)}`;
    throw new CreditTailError("missing-column", message);
  }
  const others = headers.filter((header) => !keys.some((key) => headerOf(key) === header));
  if (others.length > 0) {
    const message = `Left out ${showAll(others)}, since the columns of ${subject} are ${showAll(keys)}.`;
    warnings.push({ code: "column-ignored", message });
  }

  const numeric = wanted.numbers.filter(headerOf);
  const numbers = numberColumns(table, numeric.map(headerOf) as string[]);
  const faults = new Faults(table);
  const rows = Array.from({ length: table.size }, (_, row) => {
    const entry: Record<string, string | number> = {};
    for (const key of labels.filter(headerOf)) {
      const text = table.columns.get(headerOf(key)!)!.text(row);
      if (text !== "") entry[key] = text;
      else if (required.includes(key)) faults.add(row, () => `${key} is empty. Fill it in.`, key);
    }
    numeric.forEach((key, place) => {
      if (numbers[place][row] !== null) entry[key] = numbers[place][row];
    });
    return entry as Entry;
  });
  faults.throwIfAny();
  return rows;
}
