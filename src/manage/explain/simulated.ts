// The figures of a chain of books, from common scenarios.
import { CreditTailError } from "../../job/errors.js";
import type { Warning } from "../../job/warning.js";
import { halfWidthOf } from "../../measures/confidence.js";
import type { Problem } from "../../methods/method.js";
import { scenarioLimit } from "../../methods/simulation/simulate.js";
import type { RunOptions } from "../../run/options.js";
import { FEW_EVENTS, UNSEEN_EVENTS } from "../../wasm/boundary.js";
import { difference, figureFrom, GroupSums, NO_FOLDS } from "../common-scenarios/group-sums.js";
import { withCommonScenarios } from "../common-scenarios/index.js";
import { isSame } from "../common-scenarios/is-same.js";
import {
  limitsOf,
  mostScenarios,
  simulateTails,
  type PairTails,
  type Tail,
  type TailRun,
} from "../common-scenarios/tails.js";
import type { KeyedBook } from "../common-scenarios/units.js";
import { simulationOf } from "../common.js";
import { figureOf, type Figure } from "../figure.js";
import { FEWEST_SCENARIOS, thinTail } from "../run-length.js";
import { expectedLosses } from "./expected-losses.js";
import { groupFinder, type Findings } from "./figures.js";

/** A step's intervals should be within this share of the job's tolerance: by default, 0.2% of the ES. */
export const STEP_TOLERANCE = 0.4;
const NONE: Figure = { value: 0, interval: [0, 0] };

export function simulatedFindings(books: KeyedBook[], options: RunOptions): Promise<Findings> {
  const problems = books.map(({ problem }) => problem);
  const { job, runner } = problems.at(-1)!;
  const [level] = job.levels;
  refuseRunLength(problems);
  const last = books.length - 1;
  const pairs = [
    ...books.slice(1).map((_, from) => ({ from, to: from + 1, level })),
    { from: 0, to: last, level },
  ];
  const isSameRisk = (from: number, to: number) => isSame(problems[from].model, problems[to].model);
  const movesRisk = ({ from, to }: PairTails) => !isSameRisk(from, to);
  const passes =
    1 + Number(Boolean(job.contributions)) + Number(problems.some(({ book }) => book.isMeanSimulated));
  const report = (pass: number, fraction: number, scenarios: number) =>
    runner.report({ stage: "simulating", fraction: (0.99 * (pass + fraction)) / passes, scenarios });

  return withCommonScenarios(books, options, async (simulator) => {
    const run = await simulateTails(simulator, books, {
      pairs,
      excessOf: (found) =>
        Math.max(errorOfDates(found), errorOfSteps(found, "expectedShortfall", movesRisk)) / job.tolerance,
      wishedExcessOf: (found) =>
        errorOfSteps(found, "valueAtRisk", (step) => movesRisk(step) && !step.isStepped) / job.tolerance,
      scenarios: job.scenarios,
      most: limitsOf(job, books.length),
      onProgress: (fraction, scenarios) => report(0, fraction, scenarios),
    });
    const tails = books.map((_, book) =>
      book < last ? run.pairs[book].tails[0] : run.pairs.at(-1)!.tails[1],
    );
    const riskChange =
      (key: "valueAtRisk" | "expectedShortfall") => (from: number | undefined, to: number) => {
        if (from === undefined) return figureOf(tails[to].risk, key);
        if (isSameRisk(from, to)) return NONE;
        return figureOf(run.pairs.find((pair) => pair.from === from && pair.to === to)!.change, key);
      };
    const inTail = new GroupSums(
      problems,
      tails.map(({ cut }) => cut),
    );
    if (job.contributions)
      await inTail.add(simulator, run.shards, () =>
        report(1, inTail.scenarios / run.scenarios, run.scenarios),
      );
    const { warnings, ...means } = await expectedLosses(simulator, problems, run.scenarios, (fraction) =>
      report(passes - 1, fraction, run.scenarios),
    );
    return {
      method: simulationOf(job)!,
      scenarios: run.scenarios,
      warnings: [...runWarnings(run), ...warnings],
      ...means,
      valueAtRisk: riskChange("valueAtRisk"),
      expectedShortfall: riskChange("expectedShortfall"),
      segmentShortfall: segmentShortfalls(problems, inTail, tails, 1 - level),
    };
  });
}

function refuseRunLength(problems: Problem[]): void {
  const { job } = problems.at(-1)!;
  const [limit, most] = [scenarioLimit(job), mostScenarios(problems.length)];
  if ((limit ?? Infinity) >= FEWEST_SCENARIOS && (job.scenarios ?? 0) <= most) return;
  const message = `The job asks for ${limit} scenarios, but this takes from ${FEWEST_SCENARIOS} to ${most}.`;
  throw new CreditTailError("invalid-job", message);
}

const sizeOf = ({ risk }: Tail) => Math.abs(risk.expectedShortfall);
const worst = (errors: number[]) => Math.max(0, ...errors.filter((error) => error < Infinity));

/** The tolerance that the two dates' ES have met. They are the last pair. */
const errorOfDates = (pairs: PairTails[]): number =>
  worst(pairs.at(-1)!.tails.map((tail) => halfWidthOf(tail.risk.expectedShortfallInterval) / sizeOf(tail)));

/**
 * The tolerance that some steps have met in one figure. A step is judged against the smaller date's ES, or against half the
 * ES on either side of it if that is more.
 */
function errorOfSteps(
  pairs: PairTails[],
  key: "valueAtRisk" | "expectedShortfall",
  counts: (step: PairTails) => boolean,
): number {
  const smaller = Math.min(...pairs.at(-1)!.tails.map(sizeOf));
  const errorOf = ({ tails, change }: PairTails) =>
    halfWidthOf(change[`${key}Interval`]) / Math.max(smaller, ...tails.map((tail) => sizeOf(tail) / 2));
  return worst(pairs.slice(0, -1).filter(counts).map(errorOf)) / STEP_TOLERANCE;
}

function runWarnings({ scenarios, excess, isThin }: TailRun): Warning[] {
  const message = `After ${scenarios} scenarios, the most allowed, a figure is not known to the tolerance. Read the intervals.`;
  return [
    ...(excess > 1 ? [{ code: "tolerance-not-met", message }] : []),
    ...(isThin ? [thinTail("the level")] : []),
  ];
}

/** A segment that has seldom lost in the tail may have had a few more losses there, each as large as all it can lose. */
function segmentShortfalls(
  problems: Problem[],
  sums: GroupSums,
  tails: Tail[],
  mass: number,
): Findings["segmentShortfall"] {
  const groupOf = groupFinder(problems);
  const read = (book: number | undefined, id: string) => {
    const group = book === undefined ? undefined : groupOf(book, id);
    if (book === undefined || group === undefined) return { folds: NO_FOLDS, unseen: 0 };
    const { leastLoss, largestLoss } = problems[book].contributions!.groups.totals;
    const range = sums.seen(book, group) < FEW_EVENTS ? largestLoss[group] - leastLoss[group] : 0;
    return {
      folds: sums.shortfall(book, group, mass),
      unseen: (UNSEEN_EVENTS * range) / tails[book].effectiveCount,
    };
  };
  return (from, to, id) => {
    if (from === to) return NONE;
    const [earlier, later] = [read(from, id), read(to, id)];
    return figureFrom(difference(later.folds, earlier.folds), Math.max(earlier.unseen, later.unseen));
  };
}
