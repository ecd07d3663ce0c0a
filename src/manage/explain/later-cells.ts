// The later date's cells for the loans that both dates have, as the earlier model can read them.
import { findLabel } from "../../job/columns.js";
import { contentsOf, type Contents } from "../../job/portfolio.js";
import type { Cells } from "../../job/table.js";
import { fold, spelling } from "../../job/wording.js";
import type { Problem } from "../../methods/method.js";
import { readRatings } from "../../model/migration/ratings.js";
import { rowPds } from "../../model/pds.js";
import { isSame } from "../common-scenarios/is-same.js";
import { inRows } from "./kept-rows.js";
import type { Matching } from "./matching.js";

/** These belong to the obligor, so all its rows must agree on them. */
const OF_OBLIGORS = ["count", "pd", "rating"];
const EMPTY: Cells = { text: () => "", number: () => undefined };
/** What an empty cell stands for, where a column may be missing at one date. */
const DEFAULTS: Partial<Record<string, number>> = { count: 1, undrawn: 0 };

export class LaterCells {
  readonly #earlier: Contents;
  readonly #later: Contents;
  /** For each loan, the later row that has its obligor's cells. */
  readonly #obligorRows: Int32Array;

  constructor(
    private readonly before: Problem,
    private readonly after: Problem,
    private readonly matching: Matching,
  ) {
    this.#earlier = contentsOf(before.job.portfolio);
    this.#later = contentsOf(after.job.portfolio);
    this.#obligorRows = this.#findObligorRows();
  }

  /** Those of these columns that either date has. */
  of(columns: readonly string[]): Record<string, Cells> {
    const present = columns.filter((name) => cellsOf(this.#earlier, name) ?? cellsOf(this.#later, name));
    const cells = Object.fromEntries(present.map((name) => [name, this.#laterCells(name)]));
    return columns.includes("pd") ? { ...cells, ...this.#inEarlierScale() } : cells;
  }

  /** The columns of either date that are not among these. */
  others(columns: readonly string[]): string[] {
    const named = new Set(columns.map(fold));
    return [...new Set([...this.#earlier.columns.keys(), ...this.#later.columns.keys()])].filter(
      (name) => !named.has(fold(name)),
    );
  }

  /** How many loans have, in any of the columns, another cell than they had. */
  changedRows(columns: Record<string, Cells>): number {
    const { earlier } = this.matching;
    const isChanged = new Uint8Array(earlier.length);
    for (const [name, cells] of Object.entries(columns)) {
      const old = cellsOf(this.#earlier, name) ?? EMPTY;
      const empty = DEFAULTS[name];
      for (let loan = 0; loan < earlier.length; loan++) {
        const [was, is] = [old.number(earlier[loan]) ?? empty, cells.number(loan) ?? empty];
        const isText = Number.isNaN(was) || Number.isNaN(is) || was === undefined || is === undefined;
        if (isText ? old.text(earlier[loan]) !== cells.text(loan) : was !== is) isChanged[loan] = 1;
      }
    }
    return isChanged.reduce((count, flag) => count + flag, 0);
  }

  #laterCells(name: string): Cells {
    const rows = OF_OBLIGORS.includes(name) ? this.#obligorRows : this.matching.later;
    return inRows(cellsOf(this.#later, name) ?? EMPTY, rows);
  }

  /** A loan that has gone to another obligor stays with its first until the step `model`, and so moves with that one. */
  #findObligorRows(): Int32Array {
    const { earlier, later } = this.matching;
    const [names, laterNames] = [this.before.book.rows.name, this.after.book.rows.name];
    const labelOf = ({ columns }: Contents, row: number) => columns.get("obligor")?.text(row);
    const stays = (loan: number) =>
      labelOf(this.#earlier, earlier[loan]) === labelOf(this.#later, later[loan]);
    const leaders = new Int32Array(this.before.book.names.pd.length).fill(-1);
    earlier.forEach((row, loan) => {
      const leader = leaders[names[row]];
      if (leader < 0 || (stays(loan) && !stays(leader))) leaders[names[row]] = loan;
    });
    return later.map((row, loan) => {
      const leading = later[leaders[names[earlier[loan]]]];
      return laterNames[row] === laterNames[leading] ? row : leading;
    });
  }

  /** Where the earlier model does not know a loan's later rating, the loan keeps its rating and takes its later PD. */
  #inEarlierScale(): Record<string, Cells> {
    const [was, is] = [this.before.job.model, this.after.job.model];
    const [oldScale, scale] = [readRatings(this.#earlier, was, []), readRatings(this.#later, is, [])];
    const isSameScale = isSame(oldScale?.names, scale?.names) && isSame(was.ratingAliases, is.ratingAliases);
    if (isSameScale) return {};
    const rows = this.#obligorRows;
    const pds = rowPds(this.#later, is, scale);
    const known = new Map(oldScale?.names.map((name) => [spelling(name), name]));
    const ratingOf = (loan: number) => known.get(spelling(scale?.names[scale.ofRow[rows[loan]]] ?? ""));
    const pdOf = (loan: number) =>
      ratingOf(loan) ? this.#later.columns.get("pd")?.number(rows[loan]) : pds[rows[loan]];
    const pd: Cells = { text: (loan) => String(pdOf(loan) ?? ""), number: pdOf };
    if (!oldScale) return { pd };
    const old = inRows(this.#earlier.columns.get("rating")!, this.matching.earlier);
    return { pd, rating: { text: (loan) => ratingOf(loan) ?? old.text(loan), number: () => NaN } };
  }
}

const cellsOf = (contents: Contents, name: string): Cells | undefined =>
  contents.columns.get(name) ?? findLabel(contents, fold(name));
