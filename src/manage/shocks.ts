// Multipliers on the PDs, LGDs and exposures of a book or of its segments, as a new job.
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import { contentsOf, type Portfolio } from "../job/portfolio.js";
import type { Warning } from "../job/warning.js";
import { withColumns } from "../job/with-columns.js";
import { finder, show, suggest } from "../job/wording.js";
import type { Book } from "../model/book.js";
import { exposuresOf, withExposures } from "../model/exposure/amounts.js";
import { groupRows } from "../model/grouping.js";
import { INDEX_LAWS } from "../model/lgd/index-laws.js";
import { readRatings } from "../model/migration/ratings.js";
import { rowPds } from "../model/pds.js";
import { withShockedMatrix } from "./shocked-matrix.js";

/** Multipliers for one segment, or for the whole book. Where several shocks meet, their multipliers multiply. */
export interface Shock {
  /** The column that holds the segments. Default: "id". */
  by?: string;
  /** The segment's label in that column. Without it, the shock is to the whole book. */
  on?: string | number;
  /** Multiplies the PD of every obligor that has a loan in the segment. A defaulted loan stays so. */
  pd?: number;
  /** Multiplies the mean LGD. */
  lgd?: number;
  /** Multiplies the exposure: drawn, undrawn and `eadSd` alike. */
  ead?: number;
}

/** Multiplies a value that cannot pass 1. */
export type Scale = (value: number, multiplier: number) => number;

/** The job with these shocks. `book` is that of the job. What had to be adjusted is added to `warnings`. */
export function withShocks(
  job: CheckedJob,
  book: Book,
  shocks: readonly Shock[],
  warnings: Warning[],
): CheckedJob {
  const segments = segmentFinder(job.portfolio);
  const of = (key: "pd" | "lgd" | "ead") => shocks.filter((shock) => shock[key] !== undefined);
  const byRow = (key: "lgd" | "ead") => {
    const multipliers = new Float64Array(job.portfolio.size).fill(1);
    for (const shock of of(key)) for (const row of segments(shock)) multipliers[row] *= shock[key]!;
    return multipliers;
  };
  let shocked = job;
  if (of("pd").length > 0)
    shocked = withShockedPds(withOwnRhos(job, book), book, of("pd"), segments, warnings);
  if (of("lgd").length > 0)
    shocked = { ...shocked, portfolio: withShockedLgds(shocked, byRow("lgd"), warnings) };
  if (of("ead").length === 0) return shocked;
  const multipliers = byRow("ead");
  const exposures = exposuresOf(shocked).map((amount, row) => amount * multipliers[row]);
  return { ...shocked, portfolio: withExposures(shocked, exposures) };
}

/** Warns once, of the first value that it holds at 1. */
export function boundedScale(parameter: string, warnings: Warning[]): Scale {
  let hasWarned = false;
  return (value, multiplier) => {
    if (value * multiplier > 1 && !hasWarned) {
      const message = `Times ${multiplier}, a ${parameter} of ${value} would pass 1. It is 1, as is any other such.`;
      warnings.push({ code: "shock-bounded", message });
      hasWarned = true;
    }
    return Math.min(value * multiplier, 1);
  };
}

/** Basel's correlations are written down, so that they do not move with the PD. */
export function withOwnRhos(job: CheckedJob, { rows, names, warnings }: Book): CheckedJob {
  if (!warnings.some(({ code }) => code === "basel-correlation")) return job;
  const rho = Float64Array.from(rows.name, (name) => names.rho[name]);
  return { ...job, portfolio: withColumns(job.portfolio, { rho }) };
}

/** The PDs of `model.pdByRating` are written down, so that a shock to them leaves the model as it is. */
function withOwnPds(job: CheckedJob): CheckedJob {
  const { portfolio, model } = job;
  if (!model.pdByRating) return job;
  const contents = contentsOf(portfolio);
  const warnings = [...job.warnings];
  const pd = rowPds(contents, model, readRatings(contents, model, warnings));
  return {
    ...job,
    portfolio: withColumns(portfolio, { pd }),
    model: { ...model, pdByRating: undefined, ratingAliases: undefined },
    warnings,
  };
}

/** The place of a shock's `on` among the labels of its column. */
function placeOfSegment(labels: readonly string[], { by = "id", on }: Shock): number {
  const place = finder(labels)(String(on));
  if (place !== undefined) return place;
  const message = `a shock is on ${show(on)}, which is no ${by} of the book. ${suggest(String(on), labels)}`;
  throw new CreditTailError("invalid-option", message);
}

/** The rows that a shock is on. */
type Segments = (shock: Shock) => Iterable<number>;

function segmentFinder(portfolio: Portfolio): Segments {
  const columns = new Map<string | undefined, { ids: string[]; rows: number[][] }>();
  const read = (by?: string) => {
    const { ids, group } = groupRows(portfolio, by);
    const rows = ids.map((): number[] => []);
    group.forEach((place, row) => rows[place].push(row));
    return { ids, rows };
  };
  return (shock) => {
    if (shock.on === undefined) return contentsOf(portfolio).numbers.ead.keys();
    if (!columns.has(shock.by)) columns.set(shock.by, read(shock.by));
    const { ids, rows } = columns.get(shock.by)!;
    return rows[placeOfSegment(ids, shock)];
  };
}

function withShockedPds(
  given: CheckedJob,
  { rows, names }: Book,
  shocks: Shock[],
  segments: Segments,
  warnings: Warning[],
): CheckedJob {
  const job = withOwnPds(given);
  const bounded = boundedScale("pd", warnings);
  // Under Poisson defaults a pd is an intensity. Otherwise a loan that has defaulted stays so.
  const scale: Scale = (pd, multiplier) =>
    names.mostDefaults ? pd * multiplier : pd === 1 ? 1 : bounded(pd, multiplier);

  const rowCounts = new Int32Array(names.pd.length);
  for (const name of rows.name) rowCounts[name]++;
  const byRow = (some: Shock[]) => {
    const multipliers = new Float64Array(names.pd.length).fill(1);
    for (const shock of some) {
      const inside = Array.from(segments(shock), (row) => rows.name[row]);
      let outside = -inside.length;
      for (const name of new Set(inside)) {
        multipliers[name] *= shock.pd!;
        outside += rowCounts[name];
      }
      if (outside > 0) warnings.push(widened(shock, outside));
    }
    return Float64Array.from(rows.name, (name) => multipliers[name]);
  };
  if (job.model.migration) return withShockedMatrix(job, shocks, byRow, scale);
  const multipliers = byRow(shocks);
  const pd = contentsOf(job.portfolio).numbers.pd!.map((own, row) => scale(own, multipliers[row]));
  return { ...job, portfolio: withColumns(job.portfolio, { pd }) };
}

function widened({ by = "id", on }: Shock, rows: number): Warning {
  const message = `An obligor has one PD, so the shock to the PDs of ${by} ${show(on)} also moves those obligors' loans outside that segment: ${rows} ${rows === 1 ? "row" : "rows"}.`;
  return { code: "shock-widened", message };
}

/** `lgdSd` stays, unless the law cannot have it beside the new mean. Then it keeps its share of the widest deviation. */
function withShockedLgds({ portfolio, model }: CheckedJob, multipliers: Float64Array, warnings: Warning[]) {
  const { lgd: old, lgdSd } = contentsOf(portfolio).numbers;
  const scale = boundedScale("lgd", warnings);
  const lgd = old.map((mean, row) => scale(mean, multipliers[row]));
  const law = model.lgd ?? { type: "index", distribution: "beta", of: "lgd" };
  if (!lgdSd || law.type !== "index") return withColumns(portfolio, { lgd });
  const { objection } = INDEX_LAWS[law.distribution];
  let refitted = 0;
  const deviations = lgdSd.map((deviation, row) => {
    const mean = lgd[row];
    if (!(deviation > 0) || (mean > 0 && !objection(law.of === "lgd" ? mean : 1 - mean, deviation)))
      return deviation;
    refitted++;
    return mean === 0 ? 0 : deviation * Math.sqrt((mean * (1 - mean)) / (old[row] * (1 - old[row])));
  });
  if (refitted > 0) {
    const message = `In ${refitted} of ${lgd.length} rows, a ${law.distribution} law cannot have the shocked lgd with the row's lgdSd. There lgdSd moves in proportion to sqrt(lgd (1 - lgd)).`;
    warnings.push({ code: "shock-bounded", message });
  }
  return withColumns(portfolio, { lgd, lgdSd: deviations });
}
