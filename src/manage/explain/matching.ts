// Which rows of two dates are the same loan.
import { CreditTailError } from "../../job/errors.js";
import { Faults } from "../../job/faults.js";
import { contentsOf, type Portfolio } from "../../job/portfolio.js";
import { locate } from "../../job/table.js";
import { show } from "../../job/wording.js";

/** The loans that both dates have, in the earlier book's order: each one's row at either date. */
export interface Matching {
  earlier: Int32Array;
  later: Int32Array;
}

/** Each row's place, by its id. */
export function rowsById(portfolio: Portfolio): Map<string, number> {
  const contents = contentsOf(portfolio);
  const ids = contents.columns.get("id");
  if (!ids) {
    const message =
      "The portfolio has no column id, by which its rows are matched with those of the other date. Add one, or name it with --column id=HEADER.";
    throw new CreditTailError("missing-column", message);
  }
  const rows = new Map<string, number>();
  const faults = new Faults(contents);
  for (let row = 0; row < contents.size; row++) {
    const id = ids.text(row);
    const first = rows.get(id);
    if (id !== "" && first === undefined) rows.set(id, row);
    else {
      const problem = () =>
        id === "" ? "id is empty" : `the id is also that of ${locate(contents, first!)}`;
      const remedy = "Give each row an id of its own, to match it with the other date's.";
      faults.add(row, () => `${problem()}. ${remedy}`, "id");
    }
  }
  faults.throwIfAny();
  return rows;
}

export function matchRows(before: Map<string, number>, after: Map<string, number>): Matching {
  const kept = [...before.keys()].filter((id) => after.has(id));
  if (kept.length === 0) {
    const [earlier, later] = [before, after].map((rows) => show(rows.keys().next().value));
    const message = `The two books have no id in common: the earlier begins with ${earlier}, and the later with ${later}. Give a loan the same id at both dates.`;
    throw new CreditTailError("invalid-row", message);
  }
  return {
    earlier: Int32Array.from(kept, (id) => before.get(id)!),
    later: Int32Array.from(kept, (id) => after.get(id)!),
  };
}
