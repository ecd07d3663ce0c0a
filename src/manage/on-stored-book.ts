import type { CheckedJob } from "../job/check.js";
import type { Job } from "../job/job.js";
import { preparedOf, type PreparedBook } from "../job/prepared.js";
import type { Interval } from "../measures/analysis.js";
import { admitSize } from "../methods/job-size.js";
import { poseProblem } from "../methods/problem.js";
import { storeBook, storedJob, type StoredBook } from "../methods/stored-book.js";
import type { RunOptions } from "../run/options.js";
import type { Runner } from "../run/runner.js";
import { withRunner } from "../run/with-runner.js";
import type { Edit } from "./book-edit.js";
import { distinct, during } from "./common.js";
import type { TailRisk } from "./differences.js";
import { effectOnTail, isFewRows } from "./small-change.js";
import { effectOnTables } from "./table-change.js";
import { changeIn, touchedBy, unlessFaulty, type Effect, type Touched } from "./touched.js";
import type { BookFigures, Findings } from "./what-if.js";

const NO_CHANGE: Required<TailRisk> = {
  valueAtRisk: 0,
  valueAtRiskInterval: [0, 0],
  expectedShortfall: 0,
  expectedShortfallInterval: [0, 0],
};

/** Answers from what `prepare` stores, which for a plain job is stored now. Nothing if that will not do. */
export async function onStoredBook(
  job: Job | PreparedBook,
  checked: CheckedJob,
  edit: Edit,
  options: RunOptions,
): Promise<Findings | undefined> {
  const bare = storedJob(checked);
  const prepared = preparedOf(job);
  if (!bare || (prepared && !prepared.stored)) return undefined;
  // Progress never falls, and a new run may follow.
  const findings = await withRunner(during(options, 0, 0), async (runner) => {
    admitSize(bare, runner.budget);
    const touched = await touchedBy(bare, edit, runner).catch(unlessFaulty);
    if (!touched) return undefined;
    const stored = (prepared?.stored as StoredBook | undefined) ?? (await storeFor(bare, touched, runner));
    if (!stored) return undefined;
    const effect = await (stored.tables
      ? effectOnTables({ job: bare, edit, touched, book: stored, tables: stored.tables, runner })
      : effectOnTail(touched, stored.tail));
    return effect && findingsOf(checked, stored, touched, effect);
  });
  if (findings) options.onProgress?.({ stage: "done", fraction: 1 });
  return findings;
}

async function storeFor(job: CheckedJob, touched: Touched, runner: Runner): Promise<StoredBook | undefined> {
  const problem = await poseProblem(job, runner).catch(unlessFaulty);
  return problem && storeBook(problem, { wantsTail: isFewRows(touched) });
}

/** They share no object with the stored book. */
function findingsOf(
  job: CheckedJob,
  stored: StoredBook,
  touched: Touched,
  { changes, after }: Effect,
): Findings {
  const [exposure, expectedLoss] = [changeIn(touched, "exposure"), changeIn(touched, "expectedLoss")];
  const { method, scenarios, expectedLossInterval: meanInterval } = stored;
  const figures = (more: number, mean: number, risks: TailRisk[]): BookFigures => ({
    exposure: stored.exposure + more,
    expectedLoss: stored.expectedLoss + mean,
    ...(meanInterval && { expectedLossInterval: plus(meanInterval, [mean, mean]) }),
    risk: atJobLevels(risks),
  });
  const atJobLevels = (risks: TailRisk[]) =>
    risks.map((risk, place) => ({ level: job.levels[place], ...risk }));
  return {
    method,
    scenarios,
    before: figures(
      0,
      0,
      stored.risk.map((risk) => riskPlus(risk, NO_CHANGE)),
    ),
    after: figures(
      exposure,
      expectedLoss,
      after ?? stored.risk.map((risk, place) => riskPlus(risk, changes[place])),
    ),
    change: {
      exposure,
      expectedLoss,
      ...(meanInterval && { expectedLossInterval: [expectedLoss, expectedLoss] }),
      risk: atJobLevels(changes),
    },
    warnings: structuredClone(distinct([...stored.warnings, ...job.warnings, ...touched.warnings])),
  };
}

const plus = (interval: Interval, [low, high]: Interval): Interval => [interval[0] + low, interval[1] + high];

function riskPlus(risk: TailRisk, change: Required<TailRisk>): TailRisk {
  return {
    valueAtRisk: risk.valueAtRisk + change.valueAtRisk,
    valueAtRiskInterval: plus(risk.valueAtRiskInterval!, change.valueAtRiskInterval),
    expectedShortfall: risk.expectedShortfall + change.expectedShortfall,
    expectedShortfallInterval: plus(risk.expectedShortfallInterval!, change.expectedShortfallInterval),
  };
}
