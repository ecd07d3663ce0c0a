import * as v from "valibot";
import type { CheckedJob } from "../job/check.js";
import { jobError } from "../job/faults.js";
import { groupingColumn } from "../job/portfolio.js";
import { isRecord, mustBe } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import type { Analysis } from "../measures/analysis.js";
import { chooseMethod } from "../methods/choose.js";
import type { Problem } from "../methods/method.js";
import { poseProblem } from "../methods/problem.js";
import { solve } from "../methods/solve.js";
import { checkOptions, type RunOptions } from "../run/options.js";
import { withRunner } from "../run/with-runner.js";

export const columnName = v.string(mustBe("the name of a column"));

/** As a map, since valibot's `record` would drop a name such as "constructor". */
export function numbersByName<Value = number>(number: v.GenericSchema<unknown, Value>) {
  return v.pipe(
    v.custom<Record<string, unknown>>(isRecord, mustBe("an object with a number for each name")),
    v.transform(
      (record) =>
        new Map((record instanceof Map ? record : Object.entries(record)) as Iterable<[string, unknown]>),
    ),
    v.map(v.string(), number),
  );
}

/**
 * The segments and the level: those asked for, else those of the job's contributions, else rows at the highest level. It is
 * for a result with one grouping, so a job that lists several must be told which.
 */
export function segmentsOf(job: CheckedJob, asked?: string): { by: string; level: number } {
  const { by = "id", alsoBy = [], level = Math.max(...job.levels) } = job.contributions ?? {};
  if (asked === undefined && alsoBy.length > 0) {
    const message = `This result has one grouping, but the job asks for several: ${[by, ...alsoBy].join(", ")}. Name one.`;
    throw jobError("invalid-job", "contributions.by", message);
  }
  return { by: groupingColumn(job.portfolio, asked ?? by), level };
}

/** The job with nothing to find but VaR and ES at these levels. */
export function atLevels(job: CheckedJob, levels: number[]): CheckedJob {
  return { ...job, levels, thresholds: [], contributions: undefined, downturnLgd: false };
}

/** The simulation that the job names or, under "auto", allows; nothing if it names a deterministic method. */
export function simulationOf({ method: { type } }: CheckedJob): Analysis["method"] | undefined {
  if (type === "monte-carlo") return type;
  return type === "auto" || type === "importance-sampling" ? "importance-sampling" : undefined;
}

export function withProblem<Result>(
  job: CheckedJob,
  options: RunOptions,
  work: (problem: Problem) => Promise<Result>,
): Promise<Result> {
  return withRunner(options, async (runner) => {
    const result = await work(await poseProblem(job, runner));
    runner.report({ stage: "done", fraction: 1 });
    return result;
  });
}

export function analysisOf(job: CheckedJob, options: RunOptions): Promise<Analysis> {
  return withProblem(job, options, (problem) => solve(chooseMethod(problem), problem));
}

/** Options for a run that takes the whole call's progress from one fraction to another. */
export function during(options: RunOptions, from: number, to: number): RunOptions {
  checkOptions(options);
  const { onProgress } = options;
  if (!onProgress) return options;
  return {
    ...options,
    onProgress(progress) {
      if (progress.stage === "done" && to < 1) return;
      onProgress({ ...progress, fraction: Math.min(from + (to - from) * progress.fraction, to) });
    },
  };
}

/** Options for one of `count` runs that take equal parts of the call's progress. */
export const inTurn = (options: RunOptions, place: number, count: number): RunOptions =>
  during(options, place / count, (place + 1) / count);

export function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
