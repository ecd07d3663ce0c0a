import { findLabel } from "../../job/columns.js";
import { Faults, jobError } from "../../job/faults.js";
import { describeCell, type Contents } from "../../job/portfolio.js";
import type { Cells } from "../../job/table.js";
import type { Warning } from "../../job/warning.js";
import { fold, show } from "../../job/wording.js";

/** Columns that are labels until a model reads them, since many books hold dates or percentages there. */
const TERMS = {
  // Anything longer is a date, or a count of months or days.
  maturity: { most: 100, holds: "the years that remain", range: "from 0 to 100" },
  coupon: { most: 1, holds: "the annual coupon", range: "as a fraction from 0 to 1, such as 0.06 for 6%" },
};

type Term = keyof typeof TERMS;

function termColumn(contents: Contents, term: Term, warnings: Warning[]): Cells | undefined {
  const cells = findLabel(contents, term);
  const lookalike = [...contents.columns.keys()].find((header) => fold(header).includes(term));
  if (!cells && lookalike !== undefined) {
    const message = `The column ${show(lookalike)} is only a label. If it holds ${TERMS[term].holds}, rename it "${term}".`;
    warnings.push({ code: "column-ignored", message });
  }
  return cells;
}

/** `empty` gives what an empty cell stands for, or NaN if the row must have the term. */
export function readTerm(
  contents: Contents,
  term: Term,
  empty: (row: number) => number,
  warnings: Warning[],
): Float64Array {
  const { most, holds, range } = TERMS[term];
  const cells = termColumn(contents, term, warnings);
  const faults = new Faults(contents);
  const values = Float64Array.from({ length: contents.size }, (_, row) => {
    const given = cells?.number(row);
    const value = given ?? empty(row);
    if (given === undefined ? !Number.isNaN(value) : value >= 0 && value <= most) return value;
    if (!cells) {
      const message = `The portfolio has no column ${term}, which model.migration.forwardCurves needs. Add one with ${holds}.`;
      throw jobError("missing-column", "portfolio", message);
    }
    faults.add(row, () => describeCell(term, cells, row, `${holds}, ${range}`), term);
    return value;
  });
  faults.throwIfAny();
  return values;
}
