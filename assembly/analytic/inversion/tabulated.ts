import { F64s, f64s, loadPair, storePair } from "../../bridge/arrays";
import { laneSum } from "../../bridge/vectors";
import { compound, imaginaryOfProduct, realOfProduct } from "../../math/complex";
import { both, first, multiplyAdd, second } from "../../math/pair";
import { Outcomes } from "../../model/outcomes";
import { IntegrationTask } from "../integration/integrand";
import { SectorTables } from "../tables/sector-tables";
import { Contour, ContourSetup } from "./contour";
import { Pass } from "./pass";
import { Column } from "./sector-transforms";
import { Spectrum } from "./spectrum";
import { addTransform, Sum } from "./transform";

/** So many terms are interpolated together, with their sums in registers. */
const BLOCK: i32 = 8;

export interface TransformTask extends IntegrationTask {
  contour: ContourSetup;
  /** With tables: a state's terms end once they, times its weight and the filter, are below this. */
  negligible: f64;
}

/** As `Transform`, from the table of sector-transforms.ts: a product over sectors in each state. */
export class TabulatedTransform extends Pass {
  /** The state's weight times `E[exp(s L)]`, as far as its terms count; and the same of the sum of the sectors' shifts. */
  protected book: Spectrum;
  protected shift: Spectrum;
  /** If there are any, each sector's interpolated row is kept here. */
  protected factors: Spectrum[] = [];
  protected contour: Contour;
  /** The mean of the interpolated law, from which the excess is found by parity; and its atom at zero. */
  private mean: f64 = 0;
  private atom: f64 = 0;
  /** For each row of the stencils: the address of its terms. */
  private starts: StaticArray<usize>;
  /** By block: the squared modulus that is negligible at its end. */
  private floors: F64s;

  constructor(
    outcomes: Outcomes,
    protected tables: SectorTables,
    task: TransformTask,
  ) {
    super(outcomes);
    const contour = new Contour(task.contour);
    const floors = f64s(contour.terms / BLOCK);
    for (let block = 0; block < floors.length; block++) {
      const floor = task.negligible / contour.eulerFilter((block + 1) * BLOCK);
      floors[block] = floor * floor;
    }
    this.book = new Spectrum(contour.terms);
    this.starts = new StaticArray<usize>(tables.stencils.rows.length);
    this.shift = new Spectrum(contour.terms);
    this.floors = floors;
    this.contour = contour;
    this.length = Sum.Terms + 2 * contour.terms;
  }

  add(weight: f64, sums: F64s): void {
    this.multiplyOut(weight);
    addTransform(weight, 1 - this.atom, this.mean, this.book, 1, sums);
    sums[Sum.Whole] += weight;
  }

  protected multiplyOut(weight: f64): void {
    const re = this.book.re;
    const im = this.book.im;
    const shift = this.shift;
    let rotation = this.contour.rotation(this.tables.mean);
    this.readStencils();
    shift.length = BLOCK;
    shift.addWave(weight, this.contour.decay(this.tables.mean), rotation, true);
    for (let k = 0; k < BLOCK; k++) shift.re[k] += weight;
    for (let span = 1; span < BLOCK; span *= 2) rotation = compound(rotation, rotation);
    const cosine = both(1 + first(rotation));
    const sine = both(second(rotation));
    let k = 0;
    for (let isLive = true; isLive && k < re.length; k += BLOCK) {
      for (let j = k; j < k + BLOCK; j += 2) {
        if (k > 0) {
          storePair(shift.re, j, loadPair(shift.re, j - BLOCK));
          storePair(shift.im, j, loadPair(shift.im, j - BLOCK));
          multiplyPair(shift.re, shift.im, j, cosine, sine);
        }
        storePair(re, j, loadPair(shift.re, j));
        storePair(im, j, loadPair(shift.im, j));
      }
      this.multiplyBlock(k);
      let squares = both(0);
      for (let j = k; j < k + BLOCK; j += 2)
        squares = multiplyAdd(
          loadPair(re, j),
          loadPair(re, j),
          multiplyAdd(loadPair(im, j), loadPair(im, j), squares),
        );
      isLive = laneSum(squares) > this.floors[k / BLOCK];
    }
    this.book.length = k;
  }

  private readStencils(): void {
    const tables = this.tables;
    const values = tables.values;
    const rows = tables.stencils.rows;
    const weights = tables.stencils.weights;
    this.mean = tables.mean;
    this.atom = 1;
    for (let at = 0; at < rows.length;) {
      let head = both(0);
      for (const end = at + tables.stencils.size; at < end; at++) {
        const start = rows[at] * tables.width;
        head = multiplyAdd(both(weights[at]), loadPair(values, start), head);
        this.starts[at] = changetype<usize>(values) + ((<usize>(start + Column.Terms)) << 3);
      }
      this.mean += first(head);
      this.atom *= max(second(head), 0);
    }
  }

  /** Multiplies the book's terms from `k` on by every sector's. */
  private multiplyBlock(k: i32): void {
    const starts = this.starts;
    const weights = this.tables.stencils.weights;
    const size = this.tables.stencils.size;
    const bookRe = this.book.re;
    const bookIm = this.book.im;
    const keepsFactors = this.factors.length > 0;
    const offset = (<usize>k) << 3;
    const imaginary = (<usize>bookRe.length) << 3;
    for (let sector = 0, at = 0; at < starts.length; sector++) {
      let re0 = both(0);
      let re1 = re0;
      let re2 = re0;
      let re3 = re0;
      let im0 = re0;
      let im1 = re0;
      let im2 = re0;
      let im3 = re0;
      for (const end = at + size; at < end; at++) {
        const weight = both(weights[at]);
        const re = starts[at] + offset;
        const im = re + imaginary;
        re0 = multiplyAdd(weight, v128.load(re), re0);
        re1 = multiplyAdd(weight, v128.load(re, 16), re1);
        re2 = multiplyAdd(weight, v128.load(re, 32), re2);
        re3 = multiplyAdd(weight, v128.load(re, 48), re3);
        im0 = multiplyAdd(weight, v128.load(im), im0);
        im1 = multiplyAdd(weight, v128.load(im, 16), im1);
        im2 = multiplyAdd(weight, v128.load(im, 32), im2);
        im3 = multiplyAdd(weight, v128.load(im, 48), im3);
      }
      multiplyPair(bookRe, bookIm, k, re0, im0);
      multiplyPair(bookRe, bookIm, k + 2, re1, im1);
      multiplyPair(bookRe, bookIm, k + 4, re2, im2);
      multiplyPair(bookRe, bookIm, k + 6, re3, im3);
      if (!keepsFactors) continue;
      storeBlock(this.factors[sector].re, k, re0, re1, re2, re3);
      storeBlock(this.factors[sector].im, k, im0, im1, im2, im3);
    }
  }
}

// @inline
function multiplyPair(re: F64s, im: F64s, k: i32, byRe: v128, byIm: v128): void {
  const oldRe = loadPair(re, k);
  const oldIm = loadPair(im, k);
  storePair(re, k, realOfProduct(oldRe, oldIm, byRe, byIm));
  storePair(im, k, imaginaryOfProduct(oldRe, oldIm, byRe, byIm));
}

// @inline
function storeBlock(values: F64s, k: i32, a: v128, b: v128, c: v128, d: v128): void {
  storePair(values, k, a);
  storePair(values, k + 2, b);
  storePair(values, k + 4, c);
  storePair(values, k + 6, d);
}

/** Reads `P(L > x)` in each state, for each of some losses. It sums the weights, and then those as a `TailKernel` does. */
export class TabulatedTails extends TabulatedTransform {
  private belows: Spectrum[] = [];

  constructor(outcomes: Outcomes, tables: SectorTables, task: TransformTask, losses: F64s) {
    super(outcomes, tables, task);
    this.length = 1 + 2 * losses.length;
    for (let i = 0; i < losses.length; i++) {
      const below = this.contour.weights(1);
      this.belows.push(below.setProduct(below, this.contour.probe(losses[i], this.book), 1));
    }
  }

  add(weight: f64, sums: F64s): void {
    this.multiplyOut(weight);
    sums[0] += weight;
    for (let i = 0; i < this.belows.length; i++) sums[1 + 2 * i] += this.tail(weight, i);
  }

  /** Times the weight, for the state that was multiplied out. */
  protected tail(weight: f64, place: i32): f64 {
    return weight / (1 - this.contour.echo) - this.book.sumWith(this.belows[place], 0);
  }
}

export interface ProjectionTask extends TransformTask {
  /** A state is left out if its weight times its probability above each of `losses` is within `slight` of 0. */
  losses: F64s;
  slight: f64;
}

/**
 * Projects each state onto the rows that its sectors were interpolated from: its weight, and that times the transform of
 * all the other sectors. Contributions then need no more states: see `SectorContributions`.
 */
export class TabulatedProjection extends TabulatedTails {
  /** By sector: the product of those before it. */
  private befores: Spectrum[] = [];

  constructor(
    outcomes: Outcomes,
    tables: SectorTables,
    private task: ProjectionTask,
  ) {
    super(outcomes, tables, task, task.losses);
    const terms = task.contour.terms;
    this.length = tables.values.length;
    for (let sector = 0; sector < tables.sectors; sector++) {
      this.factors.push(new Spectrum(terms));
      this.befores.push(sector == 0 ? this.shift : new Spectrum(terms));
    }
  }

  add(weight: f64, sums: F64s): void {
    const tables = this.tables;
    const stencils = tables.stencils;
    const befores = this.befores;
    const factors = this.factors;
    this.multiplyOut(weight);
    let isSlight = true;
    for (let i = 0; i < this.task.losses.length && isSlight; i++)
      isSlight = abs(this.tail(weight, i)) < this.task.slight;
    if (isSlight) return;
    const live = this.book.length;
    for (let sector = 1; sector < tables.sectors; sector++)
      befores[sector].setProduct(befores[sector - 1], factors[sector - 1], 0, live);
    for (let last = tables.sectors - 1, sector = last; sector >= 0; sector--) {
      const others = befores[sector];
      // Each factor becomes the product of itself and those after it.
      if (sector < last) {
        others.setProduct(others, factors[sector + 1], 0, live);
        factors[sector].setProduct(factors[sector], factors[sector + 1], 0, live);
      }
      for (let at = sector * stencils.size, end = at + stencils.size; at < end; at++) {
        const start = stencils.rows[at] * tables.width;
        sums[start + Column.Mean] += weight * stencils.weights[at];
        others.addTo(sums, start + Column.Terms, stencils.weights[at], live);
      }
    }
  }
}
