// A change to a book in sector tables. The tables are edited, and both books are inverted on the same contour from the same
// states. Nothing is expanded in the size of a loan, so a giant is known as well as a small one.
import { around, halfWidthOf, meanOf } from "../measures/confidence.js";
import { boundedTail } from "../methods/laplace-inversion/laplace-inversion.js";
import { STATE_GROUPS, type StoredSeries } from "../methods/laplace-inversion/stored-tables.js";
import { unlessTooCoarse } from "../methods/too-coarse.js";
import { dot } from "../model/dot.js";
import { sum } from "../model/sum.js";
import type { SeriesRisks } from "../wasm/boundary.js";
import { callExtra } from "../wasm/extras.js";
import { riskLess, type TailRisk } from "./differences.js";
import { editedSums, type EditedSums } from "./edited-sums.js";
import { keyed, type Figure } from "./figure.js";
import type { Question } from "./table-edit.js";
import { changeIn, posePart, type Effect } from "./touched.js";

/** What halving the terms does to a change counts this many times, as in the analysis. */
const MARGIN = 2;
/** The book's own tables are right to this share of the tolerance, and a change inherits that. */
const INHERITED = 0.5;
/** The change in a VaR may be off by this many tolerances of the new one, and that in an ES by one. */
const VALUE_AT_RISK_SLACK = 3;

/** The stored book's own figures, which are the same for every question. */
const known = new WeakMap<StoredSeries, SeriesRisks>();

/** Nothing if the tables cannot hold the changed loans. */
export async function effectOnTables(question: Question): Promise<Effect | undefined> {
  const { book, tables, job } = question;
  const changes: Required<TailRisk>[] = [];
  for (const series of tables.series) {
    const edited = await editedSums(question, series);
    if (!edited) return undefined;
    changesOf(question, series, edited).forEach((change, level) => (changes[series.levels[level]] = change));
  }
  const isPrecise = (measure: "valueAtRisk" | "expectedShortfall", share: number) =>
    changes.every(
      (change, place) =>
        halfWidthOf(change[`${measure}Interval`]) <=
        share * Math.abs(book.risk[place][measure] + change[measure]),
    );
  return isPrecise("expectedShortfall", job.tolerance) &&
    isPrecise("valueAtRisk", VALUE_AT_RISK_SLACK * job.tolerance)
    ? { changes }
    : invertedAfresh(question);
}

function changesOf(
  { job, touched, tables }: Question,
  series: StoredSeries,
  { sums, errorOf }: EditedSums,
): Required<TailRisk>[] {
  const probabilities = Float64Array.from(series.levels, (place) => 1 - job.levels[place]);
  const read = (sums: Float64Array) =>
    callExtra("seriesRisks", { contour: series.contour, sums, probabilities });
  if (!known.has(series)) known.set(series, read(series.sums));
  const [before, after] = [known.get(series)!, read(sums)];
  const certain = changeIn(touched, "certainLoss");
  const figure = (name: "valuesAtRisk" | "shortfalls", level: number, step: number): Figure => {
    const start = level * (STATE_GROUPS + 1);
    const [halved, ...rises] = Array.from(
      { length: STATE_GROUPS + 1 },
      (_, at) => after[name][start + at] - before[name][start + at],
    );
    const { value, halfWidth } = meanOf(sum(rises), dot(rises, rises), STATE_GROUPS);
    const inherited = INHERITED * job.tolerance * Math.abs(value) + after.roundings[level] + step;
    const approximation = MARGIN * Math.abs(halved - value) + errorOf(value) + inherited;
    const error = sums === series.sums ? 0 : halfWidth + approximation;
    return { value: certain + value, interval: around(certain + value, error) };
  };
  return series.levels.map(
    (_, level) =>
      ({
        ...keyed("valueAtRisk", figure("valuesAtRisk", level, tables.latticeStep)),
        ...keyed("expectedShortfall", figure("shortfalls", level, 0)),
      }) as Required<TailRisk>,
  );
}

/**
 * For a new book whose tail lies beyond the stored contour, or among other states. Such a change is large beside the
 * error of either book, so common states are not missed.
 */
async function invertedAfresh({ job, edit, book, runner }: Question): Promise<Effect | undefined> {
  const rows = Array.from({ length: job.portfolio.size }, (_, row) => row);
  const estimate = await boundedTail(await posePart(job, rows, edit, runner)).catch(unlessTooCoarse);
  const after = estimate?.risk as Required<TailRisk>[] | undefined;
  return (
    after && {
      after,
      changes: after.map((risk, place) => riskLess(risk, book.risk[place]) as Required<TailRisk>),
    }
  );
}
