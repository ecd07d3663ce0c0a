import type { CheckedModel } from "../job/check.js";
import { atPath, Faults } from "../job/faults.js";
import { groupingColumn, type Contents, type Portfolio } from "../job/portfolio.js";
import { locate } from "../job/table.js";
import { show } from "../job/wording.js";
import type { Book } from "./book.js";
import { similarLabels } from "./similar-labels.js";

/** Adds the job's groups of obligors that share their own noise. A label that only one obligor has is no group. */
export function withGroups(
  book: Book,
  { groups }: CheckedModel,
  portfolio: Portfolio,
  contents: Contents,
): Book {
  if (!groups) return book;
  const by = atPath("model.groups.by", () => groupingColumn(portfolio, groups.by));
  const labelOf = (row: number) => contents.columns.get(by)?.text(row) ?? "";
  const firstRows = new Int32Array(book.names.pd.length).fill(-1);
  const namesByLabel = new Map<string, number[]>();
  const faults = new Faults(contents);
  book.rows.name.forEach((name, row) => {
    const [label, first] = [labelOf(row), firstRows[name]];
    if (first < 0) firstRows[name] = row;
    else if (label !== labelOf(first)) {
      const difference = () =>
        `${by} is ${show(label)}, but ${show(labelOf(first))} in ${locate(contents, first)}`;
      faults.add(row, () => `${difference()}. Rows of one obligor must agree on it.`);
    }
    if (first >= 0 || label === "") return;
    if (!namesByLabel.has(label)) namesByLabel.set(label, []);
    namesByLabel.get(label)!.push(name);
  });
  faults.throwIfAny();

  const warnings = [...book.warnings, ...similarLabels(by, namesByLabel.keys())];
  const shared = [...namesByLabel.values()].filter(
    (names) => names.length > 1 || book.names.count[names[0]] > 1,
  );
  if (shared.length === 0) return { ...book, warnings };
  const start = new Int32Array(shared.length + 1);
  shared.forEach((names, group) => (start[group + 1] = start[group] + names.length));
  return {
    ...book,
    groups: { start, members: Int32Array.from(shared.flat()) },
    needs: [...book.needs, "groups"],
    warnings,
  };
}
