import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { checkJob, type CheckedJob } from "../job/check.js";
import { ignored } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import { groupingColumn } from "../job/portfolio.js";
import type { PreparedBook } from "../job/prepared.js";
import { either, keys, listOf, oneOf } from "../job/schema-parts.js";
import type { Analysis, Contribution, Interval } from "../measures/analysis.js";
import { halfWidthOf } from "../measures/confidence.js";
import { lessDefaulted } from "../measures/defaulted.js";
import { groupingsOf } from "../measures/groups.js";
import { breakdownsOf } from "../measures/streamed.js";
import { chooseMethod } from "../methods/choose.js";
import { solve } from "../methods/solve.js";
import { defaultedTotals } from "../model/defaulted.js";
import { sum } from "../model/sum.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { columnName, during, withProblem } from "./common.js";
import { concentrationOf } from "./concentration.js";
import { classOf, earningsOf, rowProfits, sumsBy } from "./earnings.js";
import { figureOf, inFull, keyed, less, type Figure } from "./figure.js";
import { breachesOf, limitEntries, LimitTable, shareOfOne } from "./limits.js";
import { matchedLevel } from "./matched-level.js";
import type { Review, ReviewedGrouping, ReviewOptions, SegmentReview } from "./review.js";

export const allocationOption = v.optional(
  oneOf(["value-at-risk", "expected-shortfall", "matched-shortfall"]),
  "value-at-risk",
);

const schema = v.pipe(
  keys({
    by: v.optional(either(Array.isArray, listOf(columnName, 1, 20), columnName)),
    allocation: allocationOption,
    targetReturn: v.optional(shareOfOne),
    riskFreeReturn: v.optional(shareOfOne, 0),
    ...limitEntries,
  }),
  v.check(
    ({ targetReturn = Infinity, riskFreeReturn }) => targetReturn >= riskFreeReturn,
    "has a targetReturn below its riskFreeReturn. Raise it.",
  ),
);

const share = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

/** The columns asked for, else those of the job's contributions, else "id". */
export function columnsOf({ portfolio, contributions }: CheckedJob, asked?: ReviewOptions["by"]): string[] {
  const columns = asked ?? [contributions?.by ?? "id", ...(contributions?.alsoBy ?? [])];
  return [...new Set([columns].flat().map((column) => groupingColumn(portfolio, column)))];
}

/** Capital, RAROC, limits and concentration by segment (Wehrspohn II.D), from the job's Euler contributions. */
export async function reviewBook(
  job: Job | PreparedBook,
  settings: ReviewOptions = {},
  options: RunOptions = {},
): Promise<Review> {
  options = admit(job, options);
  const checked = checkJob(job);
  return review(checked, checkArguments("reviewBook", schema, settings), rowProfits(checked), options);
}

/** The review without earnings, for a book in which some loans may have no return yet. */
export const reviewRisk = (job: CheckedJob, settings: ReviewOptions, options: RunOptions): Promise<Review> =>
  review(job, v.parse(schema, settings), undefined, options);

async function review(
  checked: CheckedJob,
  asked: v.InferOutput<typeof schema>,
  profits: ReturnType<typeof rowProfits>,
  options: RunOptions,
): Promise<Review> {
  const { allocation, targetReturn, riskFreeReturn, limits, segmentLimits } = asked;
  const named = columnsOf(checked, asked.by);
  const limitTable = new LimitTable("reviewBook", checked.portfolio, named[0], limits, segmentLimits);
  const [by, ...alsoBy] = new Set([...named, ...limitTable.columns]);
  const isListed = alsoBy.length > 0 || Array.isArray(asked.by ?? checked.contributions?.alsoBy);
  const level = checked.contributions?.level ?? Math.max(...checked.levels);
  const matched =
    allocation === "matched-shortfall"
      ? await matchedLevel(checked, level, during(options, 0, 0))
      : undefined;
  const contributions = { by, ...(isListed && { alsoBy }), level: matched ?? level, isNet: true };
  const levels = checked.levels.includes(contributions.level)
    ? checked.levels
    : [...checked.levels, contributions.level];
  const { analysis, groupings } = await withProblem(
    { ...checked, levels, contributions },
    options,
    async (problem) => ({
      analysis: await solve(chooseMethod(problem), problem),
      groupings: groupingsOf(problem.contributions!.groups).map((groups) => ({
        defaulted: defaultedTotals(problem.book, groups),
        profits: profits && sumsBy(groups, profits),
      })),
    }),
  );
  if (targetReturn !== undefined && !profits)
    analysis.warnings.push(
      ignored("The target return classes no segment, since the book has no column return."),
    );
  if (targetReturn === undefined && riskFreeReturn > 0)
    analysis.warnings.push(ignored("The risk-free return has no effect without a target return."));

  const risk = figureOf(
    riskOf(analysis, level),
    allocation === "expected-shortfall" ? "expectedShortfall" : "valueAtRisk",
  );
  const capital = less(risk, figureOf(analysis, "expectedLoss"));
  const rarocLimits =
    targetReturn === undefined
      ? undefined
      : { target: targetReturn - riskFreeReturn, stopLoss: 0, destruction: 0 - riskFreeReturn };
  const book: WholeBook = {
    measure: allocation === "value-at-risk" ? "valueAtRisk" : "expectedShortfall",
    exposure: analysis.exposure,
    risk,
    atRisk: lessDefaulted(risk.value, analysis.defaulted?.expectedLoss),
    scale: matched === undefined ? undefined : matchingScale(analysis, level, matched, checked.tolerance),
    rarocLimits,
  };
  const { herfindahl: obligors, ...concentration } = concentrationOf(checked);
  const breakdowns = breakdownsOf(analysis).map(({ by, rows }, grouping): ReviewedGrouping => {
    const segments = rows.map((row, place): SegmentReview => {
      const figures = segmentFigures(row, place, groupings[grouping], book);
      const limits = limitTable.on(by, row.id);
      return { ...figures, ...(limits && { limits }), breaches: limits ? breachesOf(figures, limits) : [] };
    });
    const squares = (key: "exposureShare" | "riskShare") => sum(segments.map((one) => one[key] * one[key]));
    return {
      by,
      herfindahl: { obligors, exposure: squares("exposureShare"), risk: squares("riskShare") },
      segments,
    };
  });
  const { defaulted } = analysis;
  return {
    formatVersion: 1,
    analysis,
    by,
    level,
    allocation,
    ...(matched !== undefined && { matchedLevel: matched }),
    ...keyed("risk", risk),
    ...keyed("capital", capital),
    ...(profits && earningsOf(sum(profits), risk.value, capital)),
    ...(defaulted && { defaulted: { exposure: defaulted.exposure, expectedLoss: defaulted.expectedLoss } }),
    ...(rarocLimits && { rarocLimits }),
    limits,
    herfindahl: breakdowns[0].herfindahl,
    ...concentration,
    segments: breakdowns[0].segments,
    ...(isListed && { breakdowns }),
  };
}

/** What a segment's figures take from the book's. */
interface WholeBook extends Pick<Review, "rarocLimits"> {
  measure: "valueAtRisk" | "expectedShortfall";
  exposure: number;
  risk: Figure;
  /** Without the loss that is expected on defaulted loans. */
  atRisk: number;
  /** What takes contributions at a matched level to the VaR. */
  scale?: number;
}

function segmentFigures(
  row: Contribution,
  place: number,
  { defaulted, profits }: { defaulted: ReturnType<typeof defaultedTotals>; profits?: Float64Array },
  { measure, scale, rarocLimits, ...book }: WholeBook,
): Omit<SegmentReview, "breaches"> {
  const lost = defaulted?.expectedLoss[place] ?? 0;
  const scaled = (figure: number) => lost + (scale ?? 1) * lessDefaulted(figure, lost);
  const value = scaled(row[measure]);
  const atRisk = lessDefaulted(value, lost);
  const defaultedExposure = defaulted?.exposure[place] ?? 0;
  const riskShare = share(atRisk, book.atRisk);
  const contribution = { value, interval: row[`${measure}Interval`]?.map(scaled) as Interval | undefined };
  const risk = scale === undefined ? contribution : withErrorOf(book.risk, riskShare, contribution);
  const capital = less(risk, figureOf(row, "expectedLoss"));
  const earnings = profits && earningsOf(profits[place], value, capital);
  return {
    id: row.id,
    exposure: row.exposure,
    exposureShare: share(row.exposure, book.exposure),
    expectedLoss: row.expectedLoss,
    ...keyed("risk", risk),
    ...(defaultedExposure > 0 && { defaulted: { exposure: defaultedExposure, expectedLoss: lost } }),
    riskShare,
    riskPerExposure: share(atRisk, row.exposure - (defaulted?.certainExposure[place] ?? 0)),
    ...keyed("capital", capital),
    ...earnings,
    ...(rarocLimits && earnings?.raroc !== undefined && { rarocClass: classOf(earnings.raroc, rarocLimits) }),
  };
}

const riskOf = ({ risk }: Analysis, level: number) => risk.find((entry) => entry.level === level)!;

/** What makes the ES at the matched level equal the VaR to the last digit. It warns if that is more than noise. */
function matchingScale(analysis: Analysis, level: number, matched: number, tolerance: number): number {
  const { valueAtRisk, valueAtRiskInterval = [0, 0] } = riskOf(analysis, level);
  const { expectedShortfall, expectedShortfallInterval = [0, 0] } = riskOf(analysis, matched);
  const noise = 3 * (halfWidthOf(valueAtRiskInterval) + halfWidthOf(expectedShortfallInterval));
  if (Math.abs(valueAtRisk - expectedShortfall) > noise + tolerance * Math.abs(valueAtRisk)) {
    const message = `The ES at the matched level is ${expectedShortfall}, not the VaR of ${valueAtRisk}; its contributions were scaled to the VaR.`;
    analysis.warnings.push({ code: "level-not-matched", message });
  }
  const [wanted, found] = [valueAtRisk, expectedShortfall].map((figure) =>
    lessDefaulted(figure, analysis.defaulted?.expectedLoss),
  );
  return found === 0 ? 1 : wanted / found;
}

/** A contribution that was scaled to the VaR also has its share of the VaR's error. */
function withErrorOf({ value, interval }: Figure, riskShare: number, contribution: Figure): Figure {
  if (!interval) return contribution;
  const errors = interval.map((end) => riskShare * (value - end)).sort((a, b) => a - b) as Interval;
  return less(contribution, { value: 0, interval: errors }, inFull);
}
