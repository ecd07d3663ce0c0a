import * as v from "valibot";
import { checkArguments, nonNegativeNumber } from "../job/arguments.js";
import { checkJob, type CheckedJob } from "../job/check.js";
import { Faults } from "../job/faults.js";
import { ignored } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { contentsOf } from "../job/portfolio.js";
import { keys, numberWhere, oneOf } from "../job/schema-parts.js";
import type { Analysis, Interval } from "../measures/analysis.js";
import { halfWidthOf } from "../measures/confidence.js";
import { lessDefaulted } from "../measures/defaulted.js";
import { chooseMethod } from "../methods/choose.js";
import { solve } from "../methods/solve.js";
import { defaultedTotals } from "../model/defaulted.js";
import { exposuresOf } from "../model/exposure/amounts.js";
import { groupRows } from "../model/grouping.js";
import { sum } from "../model/sum.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { columnName, during, segmentsOf, withProblem } from "./common.js";
import { concentrationOf } from "./concentration.js";
import { figureOf, inFull, keyed, less, type Figure } from "./figure.js";
import { matchedLevel } from "./matched-level.js";
import {
  LIMITED,
  type Earnings,
  type RarocClass,
  type Review,
  type ReviewOptions,
  type SegmentReview,
} from "./review.js";

const rate = numberWhere((value) => value >= 0 && value <= 1, "a fraction from 0 to 1, such as 0.1 for 10%");
const schema = v.pipe(
  keys({
    by: v.optional(columnName),
    allocation: v.optional(
      oneOf(["value-at-risk", "expected-shortfall", "matched-shortfall"]),
      "value-at-risk",
    ),
    targetReturn: v.optional(rate),
    riskFreeReturn: v.optional(rate, 0),
    limits: v.optional(
      keys({
        exposure: v.optional(nonNegativeNumber),
        riskPerExposure: v.optional(rate),
        riskShare: v.optional(rate),
      }),
      {},
    ),
  }),
  v.check(
    ({ targetReturn = Infinity, riskFreeReturn }) => targetReturn >= riskFreeReturn,
    "has a targetReturn below its riskFreeReturn. Raise it.",
  ),
);

/** Less capital than this share of a segment's risk is rounding. */
const NO_CAPITAL = 1e-9;

const share = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

/** Capital, RAROC, limits and concentration by segment (Wehrspohn II.D), from the job's Euler contributions. */
export async function reviewBook(
  job: Job | PreparedBook,
  settings: ReviewOptions = {},
  options: RunOptions = {},
): Promise<Review> {
  options = admit(job, options);
  const checked = checkJob(job);
  const { allocation, targetReturn, riskFreeReturn, limits, ...rest } = checkArguments(
    "reviewBook",
    schema,
    settings,
  );
  const { by, level } = segmentsOf(checked, rest.by);
  const returns = returnsBy(checked, by);
  const matched =
    allocation === "matched-shortfall"
      ? await matchedLevel(checked, level, during(options, 0, 0))
      : undefined;
  const contributions = { by, level: matched ?? level, isNet: true };
  const levels = checked.levels.includes(contributions.level)
    ? checked.levels
    : [...checked.levels, contributions.level];
  const { analysis, defaulted } = await withProblem(
    { ...checked, levels, contributions },
    options,
    async (problem) => ({
      analysis: await solve(chooseMethod(problem), problem),
      defaulted: defaultedTotals(problem.book, problem.contributions!.groups),
    }),
  );
  if (targetReturn !== undefined && !returns)
    analysis.warnings.push(
      ignored("The target return classes no segment, since the book has no column return."),
    );
  if (targetReturn === undefined && riskFreeReturn > 0)
    analysis.warnings.push(ignored("The risk-free return has no effect without a target return."));

  const measure = allocation === "value-at-risk" ? "valueAtRisk" : "expectedShortfall";
  const risk = figureOf(
    riskOf(analysis, level),
    allocation === "expected-shortfall" ? measure : "valueAtRisk",
  );
  const capital = less(risk, figureOf(analysis, "expectedLoss"));
  const bookAtRisk = lessDefaulted(risk.value, analysis.defaulted?.expectedLoss);
  const scale = matched === undefined ? 1 : matchingScale(analysis, level, matched, checked.tolerance);
  const rarocLimits =
    targetReturn === undefined
      ? undefined
      : { target: targetReturn - riskFreeReturn, stopLoss: 0, destruction: 0 - riskFreeReturn };

  const segments = analysis.contributions!.rows.map((row, place): SegmentReview => {
    const lost = defaulted?.expectedLoss[place] ?? 0;
    const scaled = (figure: number) => lost + scale * lessDefaulted(figure, lost);
    const own = scaled(row[measure]);
    const atRisk = lessDefaulted(own, lost);
    const defaultedExposure = defaulted?.exposure[place] ?? 0;
    const riskShare = share(atRisk, bookAtRisk);
    const contribution = {
      value: own,
      interval: row[`${measure}Interval`]?.map(scaled) as Interval | undefined,
    };
    const ownRisk = matched === undefined ? contribution : withErrorOf(risk, riskShare, contribution);
    const ownCapital = less(ownRisk, figureOf(row, "expectedLoss"));
    const earnings = returns && earningsOf(returns[place], own, ownCapital);
    const figures = {
      id: row.id,
      exposure: row.exposure,
      exposureShare: share(row.exposure, analysis.exposure),
      expectedLoss: row.expectedLoss,
      ...keyed("risk", ownRisk),
      ...(defaultedExposure > 0 && { defaulted: { exposure: defaultedExposure, expectedLoss: lost } }),
      riskShare,
      riskPerExposure: share(atRisk, row.exposure - (defaulted?.certainExposure[place] ?? 0)),
      ...keyed("capital", ownCapital),
      ...earnings,
      ...(rarocLimits &&
        earnings?.raroc !== undefined && { rarocClass: classOf(earnings.raroc, rarocLimits) }),
    };
    const breaches = LIMITED.filter((limit) => figures[limit] > (limits[limit] ?? Infinity));
    return { ...figures, breaches };
  });
  const { herfindahl, ...concentration } = concentrationOf(checked);
  const squares = (key: "exposureShare" | "riskShare") => sum(segments.map((one) => one[key] * one[key]));
  return {
    formatVersion: 1,
    analysis,
    by,
    level,
    allocation,
    ...(matched !== undefined && { matchedLevel: matched }),
    ...keyed("risk", risk),
    ...keyed("capital", capital),
    ...(returns && earningsOf(sum(returns), risk.value, capital)),
    ...(defaulted && {
      defaulted: { exposure: sum(defaulted.exposure), expectedLoss: sum(defaulted.expectedLoss) },
    }),
    ...(rarocLimits && { rarocLimits }),
    limits,
    herfindahl: {
      obligors: herfindahl,
      exposure: squares("exposureShare"),
      risk: squares("riskShare"),
    },
    ...concentration,
    segments,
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

/** The expected profit is exact, so the RAROC's interval is the image of the capital's. */
function earningsOf(expectedProfit: number, risk: number, capital: Figure): Earnings {
  const isPositive = (amount: number) => amount > NO_CAPITAL * Math.abs(risk);
  if (!isPositive(capital.value)) return { expectedProfit };
  const earnings = { expectedProfit, raroc: expectedProfit / capital.value };
  if (!capital.interval) return earnings;
  const [least, most] = capital.interval;
  const nearest = expectedProfit / most;
  if (!isPositive(least))
    return { ...earnings, ...(expectedProfit < 0 ? { rarocAtMost: nearest } : { rarocAtLeast: nearest }) };
  const farthest = expectedProfit / least;
  return { ...earnings, rarocInterval: expectedProfit < 0 ? [farthest, nearest] : [nearest, farthest] };
}

function classOf(raroc: number, limits: NonNullable<Review["rarocLimits"]>): RarocClass {
  if (raroc >= limits.target) return "meets-target";
  if (raroc >= limits.stopLoss) return "below-target";
  return raroc >= limits.destruction ? "below-stop-loss" : "destroys-value";
}

function returnsBy({ portfolio, model }: CheckedJob, by: string): Float64Array | undefined {
  const contents = contentsOf(portfolio);
  const { return: rates, count } = contents.numbers;
  if (!rates) return undefined;
  const ead = exposuresOf({ portfolio, model });
  const { ids, group } = groupRows(portfolio, by);
  const returns = new Float64Array(ids.length);
  const faults = new Faults(contents);
  rates.forEach((rate, row) => {
    if (Number.isNaN(rate))
      faults.add(row, () => "return is empty. Give every row one, or remove the column.");
    returns[group[row]] += rate * ead[row] * (count?.[row] ?? 1);
  });
  faults.throwIfAny();
  return returns;
}
