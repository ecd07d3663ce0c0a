// The rows of the sector tables that a change touches, before and after it. See assembly/manage/edited-tables.ts.
import { ALLOWANCES, COSTS } from "../costs.js";
import type { CheckedJob } from "../job/check.js";
import {
  loadingKey,
  type StoredSeries,
  type StoredTables,
} from "../methods/laplace-inversion/stored-tables.js";
import type { StoredBook } from "../methods/stored-book.js";
import { nodesOf } from "../methods/tables/grid.js";
import { joined, nodesKernel } from "../methods/tables/tables.js";
import type { Runner } from "../run/runner.js";
import type { LoadingVectors, ModelSetup, TableGrid, TableRows } from "../wasm/boundary.js";
import { callExtra } from "../wasm/extras.js";
import type { Kernel } from "../wasm/kernel.js";
import type { Edit } from "./book-edit.js";
import { largestSwing, movingVectors, posePart, type Part, type Touched } from "./touched.js";

export interface Question {
  job: CheckedJob;
  edit: Edit;
  touched: Touched;
  book: StoredBook;
  tables: StoredTables;
  runner: Runner;
}

/** A table's rows are held to about 1e-16, so division by less than this leaves too few digits. */
const LEAST_DIVISOR = 1e-7;
/** If more than this share of some sectors' rows change, it is quicker to tabulate the rest than to try to divide. */
const MOST_DIVIDED = 0.25;

export const hasLgdFactor = ({ book }: Part): boolean =>
  book.lgdTraits.follows === "factors" && Math.abs(book.randomLgd!.factorCorrelation) < 1;

/** The edit of one series' table. Its own tables have a row for each node and each sector that is touched. */
export class TableEdit {
  /** The sectors that are touched. Loadings that the book lacks make new sectors, which are numbered on from its own. */
  readonly sectors: number[] = [];
  readonly #places = new Map<string, number>();
  /** The loadings of each new sector. */
  readonly #newVectors: { factor: Int32Array; weight: Float64Array }[] = [];
  readonly #kernels = new Map<Part, Kernel<"sectorNodes">>();
  readonly #table: TableRows;
  readonly #grid: TableGrid;
  readonly #nodes: number;

  constructor(
    private readonly question: Question,
    private readonly series: StoredSeries,
  ) {
    const { grid, moments, values } = series.model.tables!;
    [this.#table, this.#grid, this.#nodes] = [{ moments, values }, grid, nodesOf(grid)];
    const { before, after } = question.touched;
    for (const part of before ? [before, after] : [after])
      for (const vector of movingVectors(part)) this.#enter(part.book.factorLoadings, vector);
  }

  /** Those of the edited book's whole table. */
  get bytes(): number {
    return (this.#table.values.byteLength / this.#grid.sectors) * this.#allSectors;
  }

  /** The grid of the rows here. */
  get grid(): TableGrid {
    return { ...this.#grid, sectors: this.sectors.length };
  }

  /** A part's own table of conditional means and variances. */
  async momentsOf(part?: Part): Promise<Float64Array> {
    if (!part || largestSwing(part) === 0) return new Float64Array(2 * this.#nodes * this.sectors.length);
    return (await this.#tabulate(part, "moments")).moments;
  }

  /** The edited book's rows. */
  async editedRows(): Promise<TableRows> {
    const { job, edit, touched, tables, runner } = this.question;
    if (
      touched.rows.length <=
      MOST_DIVIDED * (job.portfolio.size / this.#grid.sectors) * this.sectors.length
    ) {
      const before = touched.before && (await this.#tabulate(touched.before, "transforms"));
      const after = await this.#tabulate(touched.after, "transforms");
      const { terms } = this.series.contour;
      const rows = this.#picked(this.#table, this.sectors);
      const { leastDivisor, ...edited } = callExtra("editRows", { terms, rows, before, after });
      this.sectors.forEach((sector, place) => {
        if (sector >= this.#grid.sectors) this.#copy(after, place, edited, place);
      });
      if (leastDivisor >= LEAST_DIVISOR) return edited;
    }
    const isTouched = new Set(this.sectors);
    const members: number[] = [];
    tables.sectorOfRow.forEach((sector, row) => isTouched.has(sector) && members.push(row));
    return this.#tabulate(await posePart(job, members, edit, runner), "transforms");
  }

  /** The stored and the `edited` rows of the sector at one place. */
  rowsOf(place: number, edited: TableRows): { rows: TableRows; edited: TableRows } {
    return { rows: this.#picked(this.#table, [this.sectors[place]]), edited: this.#picked(edited, [place]) };
  }

  /** The stored book's model, with `edited` rows in its table. */
  modelWith(edited: TableRows): ModelSetup {
    const { model } = this.series;
    const table = this.#blank(this.#allSectors);
    for (let sector = 0; sector < this.#grid.sectors; sector++)
      this.#copy(this.#table, sector, table, sector);
    this.sectors.forEach((sector, place) => this.#copy(edited, place, table, sector));
    const vectors = [model.factorLoadings, ...this.#newVectors];
    const start = [...model.factorLoadings.start];
    for (const { factor } of this.#newVectors) start.push(start.at(-1)! + factor.length);
    const factorLoadings = {
      start: Int32Array.from(start),
      factor: Int32Array.from(vectors.flatMap(({ factor }) => [...factor])),
      weight: Float64Array.from(vectors.flatMap(({ weight }) => [...weight])),
    };
    const grid = { ...this.#grid, sectors: this.#allSectors };
    return { ...model, factorLoadings, tables: { ...model.tables!, ...table, grid } };
  }

  get #allSectors(): number {
    return this.#grid.sectors + this.#newVectors.length;
  }

  #enter(loadings: LoadingVectors, vector: number): void {
    const key = loadingKey(loadings, vector);
    if (this.#places.has(key)) return;
    const sector = this.question.tables.sectors.get(key);
    this.#places.set(key, this.sectors.push(sector ?? this.#allSectors) - 1);
    if (sector !== undefined) return;
    const [from, to] = [loadings.start[vector], loadings.start[vector + 1]];
    this.#newVectors.push({
      factor: loadings.factor.slice(from, to),
      weight: loadings.weight.slice(from, to),
    });
  }

  async #tabulate(part: Part, operation: "moments" | "transforms"): Promise<TableRows> {
    const { runner, swings } = part;
    const { contour } = this.series;
    const kernel = this.#kernelOf(part);
    const { outcome, row } = COSTS.tabulatedInversion;
    const nodeCost = outcome * swings.length + row * this.sectors.length;
    const step = Math.ceil(ALLOWANCES.pageThread / nodeCost);
    runner.budget.spend(nodeCost * this.#nodes);
    const pieces: TableRows[] = [];
    for (let from = 0; from < this.#nodes; from += step) {
      await runner.pause();
      const task = { grid: this.grid, from, to: Math.min(from + step, this.#nodes), contour };
      pieces.push(runner.engine.run<typeof task, TableRows>(kernel[operation], task));
    }
    return joined(pieces);
  }

  #kernelOf(part: Part): Kernel<"sectorNodes"> {
    if (!this.#kernels.has(part)) {
      const { model } = part;
      const places = new Map<number, number>();
      for (const vector of movingVectors(part))
        places.set(vector, this.#places.get(loadingKey(model.factorLoadings, vector))!);
      const loadingVector = model.names.loadingVector.map((vector) => places.get(vector) ?? 0);
      const names = { ...model.names, loadingVector };
      this.#kernels.set(part, nodesKernel({ ...model, names }, this.sectors.length, hasLgdFactor(part)));
    }
    return this.#kernels.get(part)!;
  }

  /** Some sectors of a table; zeros for one that it lacks. */
  #picked(table: TableRows, sectors: number[]): TableRows {
    const rows = this.#blank(sectors.length);
    const count = (this.#grid.sectors * table.moments.length) / this.#table.moments.length;
    sectors.forEach((sector, place) => sector < count && this.#copy(table, sector, rows, place));
    return rows;
  }

  #blank(sectors: number): TableRows {
    const zeros = ({ length }: Float64Array) => new Float64Array((length / this.#grid.sectors) * sectors);
    return { moments: zeros(this.#table.moments), values: zeros(this.#table.values) };
  }

  /** Copies one sector's rows between two tables, which may have other sectors. */
  #copy(source: TableRows, from: number, target: TableRows, to: number): void {
    for (const name of ["moments", "values"] as const) {
      const width = this.#table[name].length / (this.#nodes * this.#grid.sectors);
      const [read, written] = [source[name].length / this.#nodes, target[name].length / this.#nodes];
      for (let node = 0; node < this.#nodes; node++) {
        const start = node * read + from * width;
        target[name].set(source[name].subarray(start, start + width), node * written + to * width);
      }
    }
  }
}
