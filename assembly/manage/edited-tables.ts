// A change to a book, made in the sector tables of its Laplace inversion. Given the state, obligors are independent, so
// a sector's transform is a product over them: loans that come multiply it, and loans that go divide it.
import { F64s, f64s } from "../bridge/arrays";
import { Contour, ContourSetup } from "../analytic/inversion/contour";
import { Column } from "../analytic/inversion/sector-transforms";
import { FourierSeries } from "../analytic/inversion/series";
import { Spectrum } from "../analytic/inversion/spectrum";
import { Sum } from "../analytic/inversion/transform";
import { TableRows } from "../analytic/tables/nodes";
import { MOMENT_COLUMNS } from "../analytic/tables/sector-tables";

/** Where the loans that go all but never spare the book, the rest's atom at zero is lost in rounding. */
const LEAST_ATOM = 1e-9;

export interface EditedRows extends TableRows {
  /** The least modulus that was divided by. Rounding grows by its inverse. */
  leastDivisor: f64;
}

/** `rows` times `after`, over `before`. All three are tables of transforms for the same nodes and sectors. */
export function editRows(
  terms: i32,
  rows: TableRows,
  before: TableRows | null,
  after: TableRows,
): EditedRows {
  const moments = rows.moments;
  const values = rows.values;
  const product = new Spectrum(terms);
  const factor = new Spectrum(terms);
  let leastSquare = 1.0;
  for (let at = 0, start = 0; at < moments.length; at += MOMENT_COLUMNS, start += Column.Terms + 2 * terms) {
    product.load(values, start + Column.Terms);
    factor.load(after.values, start + Column.Terms);
    product.setProduct(product, factor, 0);
    moments[at] += after.moments[at];
    values[start + Column.Mean] += after.values[start + Column.Mean];
    values[start + Column.Atom] *= after.values[start + Column.Atom];
    if (before) {
      factor.load(before.values, start + Column.Terms);
      leastSquare = min(leastSquare, divide(product, factor));
      moments[at] -= before.moments[at];
      values[start + Column.Mean] -= before.values[start + Column.Mean];
      values[start + Column.Atom] /= max(before.values[start + Column.Atom], LEAST_ATOM);
    }
    values.fill(0, start + Column.Terms, start + Column.Terms + 2 * terms);
    product.addTo(values, start + Column.Terms, 1, terms);
  }
  return { moments, values, leastDivisor: Math.sqrt(leastSquare) };
}

/** Returns the divisor's least squared modulus. */
function divide(spectrum: Spectrum, divisor: Spectrum): f64 {
  let least = Infinity;
  for (let k = 0; k < divisor.re.length; k++) {
    const square = divisor.re[k] * divisor.re[k] + divisor.im[k] * divisor.im[k];
    least = min(least, square);
    divisor.re[k] /= square;
    divisor.im[k] /= -square;
  }
  spectrum.setProduct(spectrum, divisor, 0);
  return least;
}

export interface ProjectedEdit {
  contour: ContourSetup;
  /** One sector's rows, before and after `editRows`. */
  rows: TableRows;
  edited: TableRows;
  /** For each group of states in turn: that sector's rows of `TabulatedProjection`, and the sums of `Transform`. */
  projections: F64s;
  sums: F64s;
}

/**
 * Those sums for the edited book, without a pass over the states: they are linear in one sector's rows, and the
 * projection holds the coefficients. It also holds the old shifts, so each edited row is moved back to its old one.
 * The atom at zero keeps its old size, which only decides how much of it the series is spared.
 */
export function projectEdit(edit: ProjectedEdit): F64s {
  const contour = new Contour(edit.contour);
  const terms = contour.terms;
  const rows = edit.rows;
  const edited = edit.edited;
  const projections = edit.projections;
  const sums = edit.sums;
  const length = Sum.Terms + 2 * terms;
  const change = new Spectrum(terms);
  const work = new Spectrum(terms);
  const totals: Spectrum[] = [];
  while (totals.length * length < sums.length) totals.push(new Spectrum(terms));
  for (let at = 0, start = 0; start < rows.values.length; at += MOMENT_COLUMNS) {
    const shift = edited.moments[at] - rows.moments[at];
    const mean = shift + edited.values[start + Column.Mean] - rows.values[start + Column.Mean];
    change.load(edited.values, start + Column.Terms);
    change.setProduct(change, contour.probe(-shift, work), 1);
    work.load(rows.values, start + Column.Terms);
    change.addScaled(-1, work);
    for (let group = 0, row = start; group < totals.length; group++, row += rows.values.length) {
      if (projections[row + Column.Mean] == 0) continue;
      sums[group * length + Sum.Mean] += projections[row + Column.Mean] * mean;
      work.load(projections, row + Column.Terms);
      totals[group].addScaled(1, work.setProduct(work, change, 0));
    }
    start += Column.Terms + 2 * terms;
  }
  for (let group = 0; group < totals.length; group++) {
    const total = totals[group];
    for (let k = 0, at = group * length + Sum.Terms; k < terms; k++, at += 2) {
      sums[at] += total.re[k];
      sums[at + 1] += total.im[k];
    }
  }
  return sums;
}

/** For each tail probability in turn: the figure with half the terms, and then that of each group of states. */
export interface SeriesRisks {
  valuesAtRisk: F64s;
  shortfalls: F64s;
  /** By probability: a bound on the rounding of both. Infinite where the VaR is above the contour, or has no density. */
  roundings: F64s;
}

/**
 * Inverts the sums of `Transform`, which are given for each group of states in turn. A group's VaR is one step of
 * Newton's method from that of all states, so the groups' mean is the VaR to the last digits, as a difference needs.
 */
export function seriesRisks(contour: ContourSetup, sums: F64s, probabilities: F64s): SeriesRisks {
  const length = Sum.Terms + 2 * contour.terms;
  const groups = sums.length / length;
  const levels = probabilities.length;
  const mean = f64s(length);
  for (let at = 0; at < sums.length; at++) mean[at % length] += sums[at] / groups;
  const series = new FourierSeries({ contour, sums: mean, parts: 1 });
  const losses = f64s(levels);
  for (let level = 0; level < levels; level++) losses[level] = series.crossing(probabilities[level]);
  const shorter: ContourSetup = {
    bottom: contour.bottom,
    top: contour.top,
    period: contour.period,
    damping: contour.damping,
    terms: contour.terms / 2,
  };
  const halved = new FourierSeries({ contour: shorter, sums: mean, parts: 1 }).read(losses);
  const byGroup = new FourierSeries({ contour, sums, parts: groups }).read(losses);

  const valuesAtRisk = f64s(levels * (groups + 1));
  const shortfalls = f64s(valuesAtRisk.length);
  const roundings = f64s(levels);
  for (let level = 0, at = 0; level < levels; level++) {
    const loss = losses[level];
    const probability = probabilities[level];
    let density = 0.0;
    for (let group = 0; group < groups; group++)
      density += byGroup.densities[group * levels + level] / groups;
    for (let group = -1; group < groups; group++, at++) {
      const readings = group < 0 ? halved : byGroup;
      const own = max(group, 0) * levels + level;
      valuesAtRisk[at] = loss + (readings.tails[own] - probability) / density;
      shortfalls[at] = loss + readings.excesses[own] / probability;
    }
    const perTail = 1 / density + contour.period / (contour.damping * probability);
    roundings[level] = isFinite(loss) && density > 0 ? halved.roundings[level] * perTail : Infinity;
  }
  return { valuesAtRisk, shortfalls, roundings };
}
