import { resolve } from "node:path";
import { checkJob } from "../job/check.js";
import { jobError } from "../job/faults.js";
import { ignored } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import { isSimulation } from "../job/method-names.js";
import { during } from "../manage/common.js";
import type { StreamedAnalysis } from "../measures/streamed.js";
import { chooseMethod } from "../methods/choose.js";
import { poseProblem } from "../methods/problem.js";
import { scenarioColumns, scenarioRows } from "../methods/simulation/scenario-table.js";
import type { MainRun } from "../methods/simulation/simulate.js";
import { solveStreamed } from "../methods/solve.js";
import type { RunOptions } from "../run/options.js";
import type { Runner } from "../run/runner.js";
import { withRunner } from "../run/with-runner.js";
import { UsageError } from "./errors.js";
import { inChunks } from "./format/chunks.js";
import { markFor, textCell } from "./format/contributions-csv.js";
import { checkOutput, fileFormat, writeOutput } from "./output-file.js";

/** Contributions by row give each row a column only up to this many, unless the job names `id` itself. */
const MOST_UNASKED_COLUMNS = 1000;

/** As `checkOutput`. `out` is where the result goes. */
export function checkExport(path: string, inputs: string[], out?: string): void {
  fileFormat(path, { ".csv": true });
  checkOutput(path, inputs);
  if (out !== undefined && resolve(out) === resolve(path))
    throw new UsageError(`--out and --export-scenarios both name ${path}. Give each a file of its own.`);
}

/** The method is named in the job, so that the result's hash is that of the job which gives its figures without the flag. */
export const simulating = (job: Job): Job =>
  checkJob(job).method.type === "auto" ? { ...job, method: "importance-sampling" } : job;

/** Analyses a job by simulation, and writes the scenarios that its figures come from to a CSV file. */
export async function analyzeAndExport(
  job: Job,
  path: string,
  options: RunOptions,
): Promise<StreamedAnalysis> {
  const checked = checkJob(simulating(job));
  if (!isSimulation(checked.method.type)) {
    const message = `The method ${checked.method.type} draws no scenarios to export. Use importance-sampling or monte-carlo, or remove --export-scenarios.`;
    throw jobError("unsuitable-method", "method", message);
  }
  let run!: MainRun;
  const analysis = await withRunner(during(options, 0, 0.3), async (runner) => {
    const problem = { ...(await poseProblem(checked, runner)), onSimulated: (main: MainRun) => (run = main) };
    return solveStreamed(chooseMethod(problem), problem);
  });
  const rows = run.problem.contributions?.groups.ids.length ?? 0;
  if (checked.contributions?.by === undefined && rows > MOST_UNASKED_COLUMNS) {
    run.problem = { ...run.problem, contributions: undefined };
    analysis.warnings.push(
      ignored(`The scenarios have no column for each of the ${rows} rows. To get them, add --by id.`),
    );
  }
  await withRunner(during(options, 0.3, 1), (runner) =>
    writeOutput(path, csvOf(run, runner), options.signal),
  );
  return analysis;
}

async function* csvOf(run: MainRun, runner: Runner): AsyncGenerator<string> {
  const header = scenarioColumns(run.problem).map(textCell).join(",");
  yield `${markFor([{ id: header }]).join("")}${header}\n`;
  for await (const rows of scenarioRows(run, runner)) yield* inChunks(linesOf(rows));
}

function* linesOf(rows: Iterable<number[]>): Generator<string> {
  for (const row of rows) yield `${JSON.stringify(row).slice(1, -1)}\n`;
}
