import type { CheckedModel } from "../../job/check.js";
import { atPath, throwPathFaults, type PathFault } from "../../job/faults.js";
import { groupingColumn, type Contents, type Portfolio } from "../../job/portfolio.js";
import { show, suggest } from "../../job/wording.js";
import type { Book } from "../book.js";
import { sum } from "../sum.js";

/** One protection, on the book's rows. */
export interface Cover {
  id: string;
  rows: number[];
  share: number;
  /** Absent if it pays a share of any loss or gain. */
  bounds?: { attachment: number; detachment: number };
  /** Absent if it never fails. `recovery` is what is left of the payment if it does. */
  provider?: { id: string; name: number; recovery: number };
  /** The exposure that it takes on: its share of its rows' exposure, or of its layer of that. */
  notional: number;
}

type Given = NonNullable<CheckedModel["protection"]>;

export function readCovers(
  given: Given,
  portfolio: Portfolio,
  contents: Contents,
  { rows, names }: Book,
): Cover[] {
  const indexes = new Map<string, Map<string, number[]>>();
  const indexOf = (by: string) => indexes.get(by) ?? indexes.set(by, rowsByLabel(contents, by)).get(by)!;
  const faults: PathFault[] = [];
  const ids = new Set<string>();

  const covers = given.map(
    ({ id, on, by, share, amount, attachment, detachment, provider }, place): Cover => {
      const pathTo = (key: string) => ["model", "protection", place, key];
      const refuse = (key: string, why: () => string) =>
        faults.push([pathTo(key), () => `The job's model.protection[${place}], ${show(id)}, ${why()}`]);
      const find = (key: string, label: string, column: string): number[] => {
        const index = indexOf(column);
        if (!index.has(label))
          refuse(
            key,
            () =>
              `has ${key} ${show(label)}, which is no row's ${column}. ${suggest(label, [...index.keys()])}`,
          );
        return index.get(label) ?? [];
      };
      if (ids.has(id) || indexOf("id").has(id))
        refuse("id", () => "has the id of a row or of another protection. Give it its own.");
      ids.add(id);
      if (share !== undefined && amount !== undefined)
        refuse("amount", () => "has both share and amount. Remove one.");
      const bounds = { attachment: attachment ?? 0, detachment: detachment ?? Infinity };
      if (bounds.attachment >= bounds.detachment)
        refuse(
          "attachment",
          () =>
            `has an attachment of ${bounds.attachment}, which is not below its detachment of ${detachment}.`,
        );

      const covered = find(
        "on",
        on,
        atPath(pathTo("by"), () => groupingColumn(portfolio, by)),
      );
      const exposure = sum(covered.map((row) => names.count[rows.name[row]] * rows.exposure[row]));
      const paid = amount === undefined ? (share ?? 1) : exposure > 0 ? amount / exposure : 0;
      const layer = Math.max(Math.min(exposure, bounds.detachment) - bounds.attachment, 0);
      const cover: Cover = { id, rows: covered, share: paid, notional: paid * layer };
      if ((attachment ?? detachment) !== undefined) cover.bounds = bounds;
      if (provider === undefined) return cover;

      const [row, ...others] = find("provider", provider, "id");
      const name = rows.name[row];
      if (others.length > 0)
        refuse(
          "provider",
          () => `has the provider ${show(provider)}, which is the id of several rows. Give each its own.`,
        );
      else if (names.count[name] > 1)
        refuse(
          "provider",
          () =>
            `has the provider ${show(provider)}, a pool. A provider is one obligor, so give that one a row of its own.`,
        );
      else if (covered.some((own) => rows.name[own] === name))
        refuse(
          "provider",
          () => `covers its own provider, ${show(provider)}. Leave that obligor out of what it covers.`,
        );
      return { ...cover, provider: { id: provider, name, recovery: 1 - contents.numbers.lgd[row] } };
    },
  );
  throwPathFaults("invalid-protection", faults);
  return covers;
}

/** A row without an id goes by its number. */
function rowsByLabel({ size, columns }: Contents, by: string): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (let row = 0; row < size; row++) {
    const label = columns.get(by)?.text(row) || (by === "id" ? String(row + 1) : "");
    if (!index.has(label)) index.set(label, []);
    index.get(label)!.push(row);
  }
  index.delete("");
  return index;
}
