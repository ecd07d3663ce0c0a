import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { checkJob, plainJob, type CheckedJob } from "../job/check.js";
import type { Job } from "../job/job.js";
import { contentsOf, type Portfolio } from "../job/portfolio.js";
import type { PreparedBook } from "../job/prepared.js";
import { badArgument } from "../job/refusals.js";
import { keys, mustBe } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { exposuresOf } from "../model/exposure/amounts.js";
import { groupRows } from "../model/grouping.js";
import { sum } from "../model/sum.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { separateBooks, unite } from "./book-change.js";
import { editOf, type BookChanges, type Edit } from "./book-edit.js";
import { columnName, distinct, inTurn } from "./common.js";
import { sumsBy } from "./earnings.js";
import { joined } from "./edit.js";
import { breachesOf, limitEntries, LimitTable } from "./limits.js";
import { allocationOption, columnsOf, reviewRisk } from "./review-book.js";
import type { ReviewOptions, SegmentLimits } from "./review.js";

export interface LimitOptions extends Pick<ReviewOptions, "allocation" | "limits" | "segmentLimits"> {
  /** The column that `limits` hold for. Default: the first of the job's `contributions`, or else every row alone. */
  by?: string;
}

/** A limit that a segment is over once a change is made. */
export interface LimitBreach {
  by: string;
  id: string;
  figure: keyof SegmentLimits;
  limit: number;
  before: number;
  after: number;
  /** The ids of the new and updated rows in the segment. */
  loans: string[];
}

export interface LimitCheck {
  formatVersion: 1;
  /** For each change, in order. A segment that was over its limit already counts only if the change adds to it. */
  breaches: LimitBreach[][];
  warnings: Warning[];
}

/** For each column, its segments by their labels. */
type Segments = Map<string, Map<string, SegmentLimits & { exposure: number }>>;

const CALLER = "checkLimits";
/** New loans whose exposure is below this share of the book's risk leave the other segments' risk as it is. */
const SMALL = 0.01;
/** A sum has grown by more than rounding. */
const GROWN = 1 + 1e-12;

const schema = keys({ by: v.optional(columnName), allocation: allocationOption, ...limitEntries });

/**
 * Which limits the book would break after each of some changes, each made on its own. Limits on exposure take no run.
 * Limits on risk take a review of the changed book, unless the change only adds loans that would pass if wholly lost.
 */
export async function checkLimits(
  job: Job | PreparedBook,
  changes: readonly BookChanges[],
  settings: LimitOptions,
  options: RunOptions = {},
): Promise<LimitCheck> {
  options = admit(job, options);
  const checked = checkJob(job);
  const { by, allocation, limits, segmentLimits } = checkArguments(CALLER, schema, settings, "settings");
  checkArguments(CALLER, v.array(v.unknown(), mustBe("a list of changes")), changes, "changes");
  const edits = changes.map((change) => editOf(checked, change));
  // A limit may be on a segment that only a new loan is in.
  const newRows = edits.flatMap(({ added }) => added ?? []);
  const everyRow = newRows.length > 0 ? joined(checked.portfolio, newRows.reduce(joined)) : checked.portfolio;
  const table = new LimitTable(CALLER, everyRow, columnsOf(checked, by)[0], limits, segmentLimits);
  if (table.columns.length === 0)
    throw badArgument(CALLER, "there is no limit. Give limits or segmentLimits.");
  for (const column of table.columns) refuseUnplaced(everyRow, checked.portfolio.size, column);

  const warnings: Warning[] = [];
  const reviewed = async (portfolio: Portfolio, place: number) => {
    const turn = inTurn(options, place, edits.length + 1);
    const review = await reviewRisk(
      checkJob({ ...plainJob(job), portfolio }),
      { by: table.columns, allocation },
      turn,
    );
    // A replaced loan may stand beside its successor, with no exposure.
    warnings.push(...review.analysis.warnings.filter(({ code }) => place === 0 || code !== "duplicate-id"));
    const segments: Segments = new Map(
      review.breakdowns!.map(({ by, segments }) => [by, new Map(segments.map((one) => [one.id, one]))]),
    );
    return { segments, atRisk: review.risk - (review.defaulted?.expectedLoss ?? 0) };
  };
  const today = table.isOnRisk ? await reviewed(checked.portfolio, 0) : undefined;
  const before = today?.segments ?? exposuresBy(checked, table.columns);

  const breaches: LimitBreach[][] = [];
  for (const [place, edit] of edits.entries()) {
    options.signal?.throwIfAborted();
    const portfolio = separateBooks(unite(checked, edit))[1];
    const found = (after: Segments) => breachesBetween(before, after, table, edit);
    const exposures = exposuresBy({ ...checked, portfolio }, table.columns);
    const worst = today && edit.scales.size === 0 && ifWhollyLost(before, exposures, today.atRisk);
    const isSettled = !today || (worst && found(worst).every(({ figure }) => figure === "exposure"));
    breaches.push(found(isSettled ? exposures : (await reviewed(portfolio, place + 1)).segments));
  }
  return { formatVersion: 1, breaches, warnings: distinct(warnings) };
}

/** A new loan with no label would escape the limits on its segment, unless the book has such loans too. */
function refuseUnplaced(everyRow: Portfolio, firstNew: number, column: string): void {
  if (column === "id" || column === "obligor") return;
  const labels = contentsOf(everyRow).columns.get(column)!;
  const row = Array.from({ length: everyRow.size }, (_, row) => labels.text(row)).indexOf("");
  if (row < firstNew) return;
  const message = `the loan ${show(groupRows(everyRow).ids[row])} has no ${column}, so its limits cannot be checked. Give it one.`;
  throw badArgument(CALLER, message);
}

function exposuresBy(job: CheckedJob, columns: string[]): Segments {
  const { count } = contentsOf(job.portfolio).numbers;
  const ofRows = exposuresOf(job).map((amount, row) => amount * (count?.[row] ?? 1));
  return new Map(
    columns.map((column) => {
      const grouping = groupRows(job.portfolio, column);
      const sums = sumsBy(grouping, ofRows);
      return [column, new Map(grouping.ids.map((id, place) => [id, { exposure: sums[place] }]))];
    }),
  );
}

/** The most that small new loans can make each segment's risk. Nothing if they are not small. */
function ifWhollyLost(before: Segments, after: Segments, atRisk: number): Segments | undefined {
  const total = (segments: Segments) =>
    sum([...[...segments.values()][0].values()].map((one) => one.exposure));
  if (!(total(after) - total(before) <= SMALL * atRisk)) return undefined;
  return new Map(
    [...after].map(([column, segments]) => {
      const bounds = [...segments].map(([id, { exposure }]) => {
        const { exposure: old = 0, riskPerExposure = 0, riskShare = 0 } = before.get(column)!.get(id) ?? {};
        const added = exposure > old * GROWN ? exposure - old : 0;
        // Loans whose loss is certain are no part of the divisor, so it is found from the risk.
        const divisor = riskPerExposure === 0 ? 0 : (riskShare * atRisk) / riskPerExposure;
        const most = added > 0 ? (riskShare * atRisk + added) / (divisor + added) : riskPerExposure;
        return [id, { exposure, riskPerExposure: most, riskShare: riskShare + added / atRisk }] as const;
      });
      return [column, new Map(bounds)];
    }),
  );
}

function breachesBetween(
  before: Segments,
  after: Segments,
  table: LimitTable,
  { added }: Edit,
): LimitBreach[] {
  const loanIds = added ? groupRows(added).ids : [];
  return [...after].flatMap(([by, segments]) => {
    const own = added && groupRows(added, added.columns.includes(by) ? by : "id");
    return [...segments].flatMap(([id, figures]) => {
      const limits = table.on(by, id) ?? {};
      const earlier = before.get(by)!.get(id) ?? { exposure: 0 };
      return breachesOf(figures, limits).flatMap((figure) => {
        const loans = loanIds.filter((_, row) => own!.ids[own!.group[row]] === id);
        const breach = {
          by,
          id,
          figure,
          limit: limits[figure]!,
          before: earlier[figure] ?? 0,
          after: figures[figure]!,
          loans,
        };
        const isAddedTo =
          figures.exposure > earlier.exposure * GROWN || (loans.length > 0 && breach.after > breach.before);
        return breach.before <= breach.limit || isAddedTo ? [breach] : [];
      });
    });
  });
}
