import { checkJob, checkMethod, type CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import { notAnswering } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { contentsOf, type Portfolio } from "../job/portfolio.js";
import type { Warning } from "../job/warning.js";
import type { Analysis, Interval } from "../measures/analysis.js";
import { around } from "../measures/confidence.js";
import type { Problem } from "../methods/method.js";
import { PartsSimulator } from "../methods/simulation/parts.js";
import { withExposures } from "../model/exposure/amounts.js";
import { firstRepeat } from "../model/repeats.js";
import { sum } from "../model/sum.js";
import { groupTotals } from "../model/totals.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { separateBooks, unite, withReplacedApart, type Union } from "./book-change.js";
import { editOf, type BookChanges, type Edit } from "./book-edit.js";
import { commonRun } from "./common-run.js";
import { analysisOf, atLevels, distinct, during, simulationOf, withProblem } from "./common.js";
import { drawRescaled, reconciled, riskAt, type TailRisk } from "./differences.js";
import { figureOf, inFull, keyed, less, narrower, type Figure } from "./figure.js";
import { simulateMeans } from "./means.js";
import { onStoredBook } from "./on-stored-book.js";
import { longEnough } from "./run-length.js";
import { scalesWithExposure } from "../model/protection/protection.js";

export interface BookFigures {
  exposure: number;
  expectedLoss: number;
  expectedLossInterval?: Interval;
  risk: ({ level: number } & TailRisk)[];
}

export interface WhatIf {
  formatVersion: 1;
  method: Analysis["method"];
  /** How many were drawn: 0 where `auto` read the books from sector tables. */
  scenarios?: number;
  before: BookFigures;
  after: BookFigures;
  /** After less before. */
  change: BookFigures;
  warnings: Warning[];
}

export type Findings = Omit<WhatIf, "formatVersion">;

/**
 * The book before and after loans are added, updated, removed or resized. Both are read from the same states or scenarios,
 * so the change is known far better than either; a deterministic method that the job names is run twice.
 */
export async function whatIf(
  job: Job | PreparedBook,
  changes: BookChanges,
  options: RunOptions = {},
): Promise<WhatIf> {
  options = admit(job, options);
  const checked = notAnswering(checkJob(job), ["thresholds", "contributions", "downturnLgd"]);
  return effectOf(job, checked, editOf(checked, changes), checked.levels, options);
}

/** `checked` is of `job`. The answer has at least `levels`, which are among its own. */
export async function effectOf(
  job: Job | PreparedBook,
  checked: CheckedJob,
  edit: Edit,
  levels: number[],
  options: RunOptions,
): Promise<WhatIf> {
  const stored = await onStoredBook(job, checked, edit, options);
  if (stored) return { formatVersion: 1, ...stored };
  const bare = atLevels(checked, levels);
  const union = unite(checked, edit);
  const shared = simulationOf(checked) && (await sharedBook(bare, union, during(options, 0, 0)));
  if (!shared) return { formatVersion: 1, ...(await twice(bare, union, options)) };
  const found = await withProblem(shared, options, (problem) => simulated(problem, union));
  const isArtefact = ({ code }: Warning) =>
    code === "duplicate-id" && !separateBooks(union).some(repeatsAnId);
  return { formatVersion: 1, ...found, warnings: found.warnings.filter((warning) => !isArtefact(warning)) };
}

function repeatsAnId(portfolio: Portfolio): boolean {
  const ids = contentsOf(portfolio).columns.get("id")!;
  return firstRepeat(portfolio.size, (row) => ids.text(row)) >= 0;
}

/** The one job whose scenarios serve both books, if there is one. */
async function sharedBook(
  job: CheckedJob,
  union: Union,
  options: RunOptions,
): Promise<CheckedJob | undefined> {
  if (!scalesWithExposure(job.model)) return undefined;
  const ead = union.before.map((amount, row) => Math.max(amount, union.after[row]));
  const jobOf = (portfolio: Portfolio) => ({ ...job, portfolio: withExposures({ ...job, portfolio }, ead) });
  const whole = jobOf(union.portfolio);
  if (union.replacements.size === 0) return whole;
  try {
    // Only the model knows which terms an obligor's rows must agree on. If they do, its old and new loans default together.
    return await withProblem(whole, options, async () => whole);
  } catch (error) {
    if (!(
      error instanceof CreditTailError &&
      ["invalid-row", "invalid-link", "invalid-protection"].includes(error.code)
    ))
      throw error;
  }
  // Links, protection and a matrix of asset correlations name each borrower once, so it cannot stand there twice.
  const { contagion, protection, assetCorrelation } = job.model;
  return contagion?.links.length || protection || assetCorrelation
    ? undefined
    : jobOf(withReplacedApart(union));
}

/** Analyses each book on its own. Under simulation, the change is then read from common scenarios too. */
async function twice(job: CheckedJob, union: Union, options: RunOptions): Promise<Findings> {
  const [earlier, later] = separateBooks(union);
  const type = simulationOf(job);
  // Under "auto" both books take one method. Simulations with seeds of their own have independent errors.
  const method = type && job.method.type === "auto" ? checkMethod(type) : job.method;
  const seed = type ? (job.seed + 1) % Number.MAX_SAFE_INTEGER : job.seed;
  const jobs: [CheckedJob, CheckedJob] = [
    { ...job, method, portfolio: earlier },
    { ...job, method, seed, portfolio: later },
  ];
  const share = type ? 0.3 : 0.5;
  const before = await analysisOf(jobs[0], during(options, 0, share));
  const after = await analysisOf(jobs[1], during(options, share, 2 * share));
  const common = type && (await commonRun(jobs, before, during(options, 2 * share, 0.99)));
  if (type) options.onProgress?.({ stage: "done", fraction: 1 });

  /** Where common scenarios give the narrower change, `after` is `before` plus that. */
  const sides = (first: Figure, second: Figure, together?: Figure) => {
    const change = narrower(less(second, first), together);
    const moved = change === together ? less(first, less({ value: 0 }, change), inFull) : second;
    return { before: first, after: moved, change };
  };
  const mean = sides(figureOf(before, "expectedLoss"), figureOf(after, "expectedLoss"), common?.expectedLoss);
  const measure = (place: number, key: "valueAtRisk" | "expectedShortfall") =>
    sides(
      figureOf(before.risk[place], key),
      figureOf(after.risk[place], key),
      common && figureOf(common.pairs[place].change, key),
    );
  const figures = (side: keyof typeof mean, exposure: number): BookFigures => ({
    exposure,
    ...keyed("expectedLoss", mean[side]),
    risk: before.risk.map(({ level }, place) => ({
      level,
      ...keyed("valueAtRisk", measure(place, "valueAtRisk")[side]),
      ...keyed("expectedShortfall", measure(place, "expectedShortfall")[side]),
    })),
  });
  return {
    method: before.method,
    ...(type && { scenarios: before.scenarios! + after.scenarios! + (common?.scenarios ?? 0) }),
    before: figures("before", before.exposure),
    after: figures("after", after.exposure),
    change: figures("change", after.exposure - before.exposure),
    warnings: distinct([...before.warnings, ...after.warnings]).filter(
      ({ code }) => code !== "periods-incomplete",
    ),
  };
}

/** A row's loss is in proportion to its exposure, so rows that are scaled alike can be drawn as one group. */
function groupByScales(whole: Problem, union: Union) {
  const places = new Map<string, number>();
  const pairs: [before: number, after: number][] = [];
  const group = Int32Array.from(union.before, (amount, row) => {
    const ead = Math.max(amount, union.after[row]);
    const pair: [number, number] = ead > 0 ? [union.before[row] / ead, union.after[row] / ead] : [1, 1];
    if (!places.has(String(pair))) places.set(String(pair), pairs.push(pair) - 1);
    return places.get(String(pair))!;
  });
  const grouping = { by: "id", ids: [...places.keys()], group };
  const groups = { ...grouping, totals: groupTotals(whole.book, grouping) };
  const [before, after] = [0, 1].map((side) => Float64Array.from(pairs, (pair) => pair[side]));
  return { problem: { ...whole, contributions: { level: whole.job.levels[0], groups } }, before, after };
}

async function simulated(whole: Problem, union: Union): Promise<Findings> {
  const { problem, before, after } = groupByScales(whole, union);
  const { job, book, runner } = problem;
  const { totals } = problem.contributions.groups;
  const growth = after.map((scale, group) => scale - before[group]);
  // Bounds on what the change takes off a scenario's loss.
  const bound = (pick: (a: number, b: number) => number) =>
    Float64Array.of(
      sum(
        growth.map((scale, group) =>
          pick(-scale * totals.leastLoss[group], -scale * totals.largestLoss[group]),
        ),
      ),
    );
  const range = { least: bound(Math.min), most: bound(Math.max) };

  const simulator = await PartsSimulator.open(problem);
  const { found, scenarios, warnings } = await longEnough(problem, simulator, async (scenarios) => {
    const { sample, changes } = await drawRescaled(simulator, scenarios, { before, after }, (drawn) =>
      runner.report({ stage: "simulating", fraction: (0.9 * drawn) / scenarios, scenarios: drawn }),
    );
    const found = job.levels.map((level) => sample.differences(level, { ...changes, ...range }));
    return {
      found,
      risks: found.flatMap(({ book, others }) => [riskAt(book), riskAt(others)]),
      effectiveCount: Math.min(...found.flatMap((one) => [one.effectiveCount, one.effectiveCounts[0]])),
    };
  });

  const means = book.isMeanSimulated ? await simulateMeans(problem) : undefined;
  const risks = found.map((one) =>
    reconciled(riskAt(one.book), riskAt(one.others), negated(riskAt(one.differences))),
  );
  const figures = (scales: Float64Array, side: keyof (typeof risks)[0]): BookFigures => {
    const total = (amounts: Float64Array) => sum(amounts.map((amount, group) => amount * scales[group]));
    const mean = means?.ofSum(scales);
    return {
      exposure: total(totals.exposure),
      expectedLoss: mean?.value ?? total(totals.expectedLoss),
      ...(mean && { expectedLossInterval: around(mean.value, mean.halfWidth) }),
      risk: risks.map((one, place) => ({ level: job.levels[place], ...one[side] })),
    };
  };
  return {
    method: simulationOf(job)!,
    scenarios,
    before: figures(before, "before"),
    after: figures(after, "after"),
    change: figures(growth, "change"),
    warnings: [...problem.warnings, ...warnings, ...(means?.warnings ?? [])],
  };
}

function negated(risk: Required<TailRisk>): Required<TailRisk> {
  const turned = ([low, high]: Interval): Interval => [0 - high, 0 - low];
  return {
    valueAtRisk: 0 - risk.valueAtRisk,
    valueAtRiskInterval: turned(risk.valueAtRiskInterval),
    expectedShortfall: 0 - risk.expectedShortfall,
    expectedShortfallInterval: turned(risk.expectedShortfallInterval),
  };
}
