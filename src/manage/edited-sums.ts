// The edited book's transform, integrated over the stored states.
import { profileOf } from "../methods/integration/quadrature-profile.js";
import { WIDEST_LGD } from "../methods/laplace-inversion/route.js";
import {
  integrateTable,
  MOST_TABLE_BYTES,
  STATE_GROUPS,
  type StoredSeries,
} from "../methods/laplace-inversion/stored-tables.js";
import { interpolationError } from "../methods/tables/smoothness.js";
import { sum } from "../model/sum.js";
import { callExtra } from "../wasm/extras.js";
import { hasLgdFactor, TableEdit, type Question } from "./table-edit.js";
import { largestSwing } from "./touched.js";

export interface EditedSums {
  /** As a stored series has them; the very same if no loan that changes can move the loss. */
  sums: Float64Array;
  /** What a change in VaR or ES of this size may be off by, for reasons that reading the sums would not show. */
  errorOf(change: number): number;
}

/** The nodes were spaced for the book. They may miss the changed loans' conditional mean by this share of it. */
const MOST_INTERPOLATION = 0.01;
/** A projection interpolates a change in the mean as a phase, so at each node that may be this share of the book's. */
const MOST_PROJECTED = 0.25;
/** Several sectors are projected if their changes in a bad year come to this share of the tail's scale at most. */
const MOST_JOINT = 0.01;
/** In that bad year the book's mean loss is this many times its highest ES. */
const BAD_YEAR = 2;

/** Nothing if the stored nodes or contour cannot hold the changed loans. */
export async function editedSums(question: Question, series: StoredSeries): Promise<EditedSums | undefined> {
  const { touched, tables, runner } = question;
  const edit = new TableEdit(question, series);
  if (edit.sectors.length === 0) return { sums: series.sums, errorOf: () => 0 };
  if (edit.bytes > MOST_TABLE_BYTES / STATE_GROUPS || !fitsContour(question, series)) return undefined;
  const [before, after] = [await edit.momentsOf(touched.before), await edit.momentsOf(touched.after)];
  const roughness = Math.max(
    ...[before, after].map((part) => interpolationError(tables.profile, edit.grid, part)),
  );
  if (!(roughness <= MOST_INTERPOLATION)) return undefined;

  const edited = await edit.editedRows();
  const joint = jointEffect(
    question,
    series,
    edit.sectors,
    after.map((mean, at) => mean - before[at]),
  );
  if (!joint) {
    const sums = await integrateTable(runner, series, edit.modelWith(edited));
    return { sums, errorOf: (change) => roughness * Math.abs(change) };
  }
  let { sums } = series;
  edit.sectors.forEach((sector, place) => {
    const projections = series.projections[sector];
    sums = callExtra("projectEdit", {
      contour: series.contour,
      ...edit.rowsOf(place, edited),
      projections,
      sums,
    });
  });
  return { sums, errorOf: (change) => roughness * Math.abs(change) + joint(change) };
}

/** What no reading would show: a factor that the states lack, a gain that wraps around the period, or an LGD's wide gaps. */
function fitsContour({ touched: { after }, tables }: Question, { contour }: StoredSeries): boolean {
  if (hasLgdFactor(after) && !tables.hasLgdFactor) return false;
  if (-after.totals.leastLoss > contour.period - contour.top) return false;
  const widest = (WIDEST_LGD * contour.period) / contour.terms;
  if (!after.book.randomLgd || largestSwing(after) <= widest) return true;
  const { isContinuous, widestLgd } = profileOf(after);
  return !isContinuous || widestLgd <= widest;
}

/**
 * The sums are linear in one sector's rows, so its projection gives them exactly. Adding up the projections of several
 * leaves out their joint effect: about `E[m m' | L = VaR] / s` for each two changes `m` and `m'` in the conditional mean,
 * where `s` is the tail's scale. This gives a bound on that, or nothing if the states must be passed over instead.
 *
 * `changes` is laid out as a table of moments, whose first column of two is the mean.
 */
function jointEffect(
  { book }: Question,
  { model, projections }: StoredSeries,
  sectors: number[],
  changes: Float64Array,
): EditedSums["errorOf"] | undefined {
  if (sectors.some((sector) => sector >= projections.length)) return undefined;
  const { moments } = model.tables!;
  const badYear = BAD_YEAR * Math.max(...book.risk.map((risk) => risk.expectedShortfall));
  const largest = new Float64Array(sectors.length);
  for (let node = 0; 2 * node * sectors.length < changes.length; node++) {
    let mean = 0;
    for (let sector = 0; sector < projections.length; sector++)
      mean += moments[2 * (node * projections.length + sector)];
    for (let place = 0; place < sectors.length; place++) {
      const change = Math.abs(changes[2 * (node * sectors.length + place)]);
      if (change > MOST_PROJECTED * Math.max(mean, book.expectedLoss)) return undefined;
      if (mean <= badYear) largest[place] = Math.max(largest[place], change);
    }
  }
  if (sectors.length === 1) return () => 0;
  const total = sum(largest);
  const ratio = total / Math.min(...book.risk.map((risk) => risk.expectedShortfall - risk.valueAtRisk));
  return ratio <= MOST_JOINT ? (change) => (ratio * (total + Math.abs(change))) / 2 : undefined;
}
