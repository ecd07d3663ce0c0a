import type { Warning } from "../job/warning.js";
import { show, spelling } from "../job/wording.js";

/** Labels are compared as they are spelt, so two spellings of one borrower would quietly diversify the book. */
export function similarLabels(column: string, labels: Iterable<string>): Warning[] {
  const seen = new Map<string, string>();
  for (const label of labels) {
    const key = spelling(label.endsWith(".") ? label.slice(0, -1) : label);
    const twin = seen.get(key);
    if (twin !== undefined) {
      const message = `In the column ${column}, ${show(twin)} and ${show(label)} count as two. If they are one, spell them alike.`;
      return [{ code: "similar-labels", message }];
    }
    seen.set(key, label);
  }
  return [];
}
