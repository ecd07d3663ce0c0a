// The sector tables of the Laplace inversion, at their nodes. tabulated.ts reads them in each state.
//
// A row holds `E[exp(s (L - shift))]` for the sector's loss `L`. The shift is its conditional mean, which takes out the
// phase that would otherwise turn too quickly from one node to the next. Interpolating such rows mixes the neighbouring
// nodes' laws, each moved to the state's own shift. So the result is still the transform of a measure, its error stays
// near the losses that the state gives, and large names are as exact as small ones.
import { F64s, f64s, I32s } from "../../bridge/arrays";
import { Outcomes } from "../../model/outcomes";
import { MOMENT_COLUMNS } from "../tables/sector-tables";
import { Contour, ContourSetup } from "./contour";
import { EventWeights, TailEvents } from "./contributions";
import { Functionals, Product } from "./product";
import { Spectrum } from "./spectrum";

/** A row has these columns, then the real parts of the terms, then the imaginary parts. */
export const enum Column {
  /** The mean of the loss less the shift. In a table of projections, the weight of the states. */
  Mean,
  /** The probability that no obligor loses or gains. */
  Atom,
  Terms,
}

/** A sector's largest names, up to this sum of PDs, seldom move its loss, and are left out of the shift. */
const RARE_DEFAULTS = 0.05;

export class SectorTransforms {
  /** Laid out as a table of moments, with the shift for the mean. */
  shifts: F64s;
  values: F64s;
  private product: Product;

  constructor(
    private outcomes: Outcomes,
    contour: ContourSetup,
    rows: i32,
  ) {
    this.shifts = f64s(rows * MOMENT_COLUMNS);
    this.values = f64s(rows * (Column.Terms + 2 * contour.terms));
    this.product = new Product(outcomes, new Contour(contour));
  }

  /** Takes up the node that the outcomes have entered. */
  enter(): void {
    this.product.enter();
  }

  /** `members` come by falling size. */
  fill(row: i32, members: I32s): void {
    const outcomes = this.outcomes;
    const counts = outcomes.count;
    const means = outcomes.means;
    const transform = this.product.transform;
    const values = this.values;
    let rare = 0.0;
    let shift = 0.0;
    let m = 0;
    for (let defaults = 0.0; m < members.length; m++) {
      const c = members[m];
      defaults += counts[c] * outcomes.model.pd[outcomes.examples[c]];
      if (defaults > RARE_DEFAULTS) break;
      rare += counts[c] * means[c];
    }
    for (; m < members.length; m++) shift += counts[members[m]] * means[members[m]];
    this.product.multiplyOut(members, shift);
    const terms = transform.re.length;
    const start = row * (Column.Terms + 2 * terms);
    this.shifts[row * MOMENT_COLUMNS] = shift;
    values[start + Column.Mean] = rare;
    values[start + Column.Atom] = 1 - this.product.movedProbability(members);
    for (let k = 0, at = start + Column.Terms; k < terms; k++, at++) {
      values[at] = transform.re[k] + 1;
      values[at + terms] = transform.im[k];
    }
  }
}

export interface SectorContributionsTask {
  events: TailEvents;
  /** The table of transforms, and tables of the same shape from `TabulatedProjection`, end to end. */
  transforms: F64s;
  projections: F64s;
}

/**
 * The two figures of `EventWeights` for one obligor of a class: under each of the projections, and last under their
 * mean with half the terms, which shows how far the series has converged.
 */
export class SectorContributions {
  sums: F64s;
  private product: Product;
  private events: EventWeights;
  private halved: EventWeights;
  private functionals: Functionals;
  private transforms: F64s;
  private projections: F64s;
  private parts: i32;
  private own: Spectrum;
  private whole: Spectrum;
  private mean: Spectrum;

  constructor(outcomes: Outcomes, task: SectorContributionsTask) {
    const events = task.events;
    const terms = events.contour.terms;
    const parts = task.projections.length / task.transforms.length;
    this.sums = f64s(2 * (parts + 1) * outcomes.size);
    this.product = new Product(outcomes, new Contour(events.contour));
    this.events = new EventWeights(events, terms);
    this.halved = new EventWeights(events, terms / 2);
    this.functionals = new Functionals(2 * (parts + 1), terms, events.countsDefaults);
    this.transforms = task.transforms;
    this.projections = task.projections;
    this.parts = parts;
    this.own = new Spectrum(terms);
    this.whole = new Spectrum(terms);
    this.mean = new Spectrum(terms);
  }

  /** Whether any state was projected onto the rows from `from` up to `to`. */
  isVisited(from: i32, to: i32): bool {
    for (let row = from; row < to; row++) {
      for (let at = this.startOf(row); at < this.projections.length; at += this.transforms.length)
        if (this.projections[at + Column.Mean] != 0) return true;
    }
    return false;
  }

  enter(): void {
    this.product.enter();
  }

  add(row: i32, members: I32s): void {
    if (!this.isVisited(row, row + 1)) return;
    const whole = this.whole;
    const mean = this.mean;
    const parts = this.parts;
    let meanWeight = 0.0;
    this.functionals.terms = this.liveTerms(row);
    mean.re.fill(0);
    mean.im.fill(0);
    this.own.load(this.transforms, this.startOf(row) + Column.Terms);
    for (let part = 0, at = this.startOf(row); part < parts; part++, at += this.transforms.length) {
      const weight = this.projections[at + Column.Mean];
      whole.load(this.projections, at + Column.Terms);
      this.events.write(this.functionals, 2 * part, weight, whole.setProduct(whole, this.own, 0));
      mean.addScaled(1.0 / parts, whole);
      meanWeight += weight / parts;
    }
    this.halved.write(this.functionals, 2 * parts, meanWeight, mean);
    this.product.addContributions(members, this.functionals, this.sums);
  }

  /** Later terms are 0 in every projection, since no state that reached the row had them. */
  private liveTerms(row: i32): i32 {
    let live = 4;
    for (let at = this.startOf(row); at < this.projections.length; at += this.transforms.length) {
      for (let k = this.own.length; k > live; k -= 4)
        if (this.projections[at + Column.Terms + k - 1] != 0) live = k;
    }
    return live;
  }

  private startOf(row: i32): i32 {
    return row * (Column.Terms + 2 * this.own.re.length);
  }
}
