import * as v from "valibot";
import { checkArguments } from "../../job/arguments.js";
import { checkJob, type CheckedJob } from "../../job/check.js";
import { refuseAbove } from "../../job/engine-limits.js";
import { jobError } from "../../job/faults.js";
import { notAnswering } from "../../job/ignored.js";
import type { Job } from "../../job/job.js";
import { groupingColumn } from "../../job/portfolio.js";
import type { PreparedBook } from "../../job/prepared.js";
import { saidOf } from "../../job/refusals.js";
import { keys } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { halfWidthOf } from "../../measures/confidence.js";
import { chooseMethod } from "../../methods/choose.js";
import type { Problem } from "../../methods/method.js";
import { poseProblem } from "../../methods/problem.js";
import { admit } from "../../run/budget.js";
import type { RunOptions } from "../../run/options.js";
import { withRunner } from "../../run/with-runner.js";
import { atLevels, columnName, distinct, segmentsOf, simulationOf } from "../common.js";
import type { ExplainOptions, Explanation } from "../explanation.js";
import { figureReader, type Findings } from "./figures.js";
import { matchRows, rowsById } from "./matching.js";
import { simulatedFindings, STEP_TOLERANCE } from "./simulated.js";
import { solvedFindings } from "./solved.js";
import { stepBooks, type StepBooks } from "./step-books.js";

const schema = keys({ by: v.optional(columnName) });
/** Each segment is kept for every book and fold. */
const MOST_SEGMENTS = 20_000;

/**
 * Why a book's risk moved between two dates. Rows are matched by `id`, and the changes are made in six steps, which add up
 * to `after` less `before`. All the books on the way are read from the same scenarios, so a step is known far better than
 * from separate runs; a deterministic method that either job names is run on each. The later job sets the seed and the precision.
 */
export async function explainChange(
  before: Job | PreparedBook,
  after: Job | PreparedBook,
  settings: ExplainOptions = {},
  options: RunOptions = {},
): Promise<Explanation> {
  options = admit(after, admit(before, options));
  const asked = checkArguments("explainChange", schema, settings);
  const given = await atBothDates([before, after], checkJob);
  const { level, by, ...shared } = sharedSettings(given, asked);
  const jobs = await atBothDates(given, (job): CheckedJob => {
    const contributions = by === undefined ? undefined : { level, by: groupingColumn(job.portfolio, by) };
    return {
      ...atLevels(notAnswering(job, ["thresholds", "downturnLgd"]), [level]),
      ...shared,
      contributions,
    };
  });
  const matching = matchRows(...(await atBothDates(jobs, ({ portfolio }) => rowsById(portfolio))));

  return withRunner(options, async (runner) => {
    const dates = await atBothDates(jobs, (job) => poseProblem(job, runner));
    const segments = Math.max(...dates.map(({ contributions }) => contributions?.groups.ids.length ?? 0));
    refuseAbove(MOST_SEGMENTS, segments, "segments", "Explain the change by a column with fewer labels.");
    const chain = await stepBooks(...dates, matching);
    const problems = chain.books.map(({ problem }) => problem);
    const findings = (await withoutSimulation(chain)) ?? (await simulatedFindings(chain.books, options));
    const figures = figureReader(problems, findings);
    const last = problems.length - 1;
    const result: Explanation = {
      formatVersion: 1,
      method: findings.method,
      ...(findings.scenarios && { scenarios: findings.scenarios }),
      level,
      ...(by !== undefined && { by: jobs[1].contributions!.by }),
      before: figures(undefined, 0),
      after: figures(undefined, last),
      change: figures(0, last),
      steps: chain.steps.map(({ id, rows, from, to }) => ({ id, rows, ...figures(from, to) })),
      warnings: distinct([...datedWarnings(dates), ...chain.warnings, ...findings.warnings]),
    };
    runner.report({ stage: "done", fraction: 1 });
    return result;
  });
}

/** Does the same for the earlier and the later date. An error says which. */
async function atBothDates<Input, Output>(
  inputs: [Input, Input],
  work: (input: Input) => Output | Promise<Output>,
): Promise<[Output, Output]> {
  const at = async (date: string, input: Input) => {
    try {
      return await work(input);
    } catch (error) {
      throw saidOf(`At the ${date} date`, error);
    }
  };
  return [await at("earlier", inputs[0]), await at("later", inputs[1])];
}

function sharedSettings([before, after]: [CheckedJob, CheckedJob], asked: ExplainOptions) {
  const levelsOf = ({ levels }: CheckedJob) => [...new Set(levels)].sort((a, b) => a - b).join(", ");
  if (levelsOf(before) !== levelsOf(after)) {
    const message = `The earlier job has the levels ${levelsOf(before)}, and the later ${levelsOf(after)}. Give them the same.`;
    throw jobError("invalid-job", "levels", message);
  }
  const named = [after, before].map(({ method }) => method).filter(({ type }) => type !== "auto");
  if (named.length === 2 && named[0].type !== named[1].type) {
    const message = `The earlier job names the method ${named[1].type}, and the later ${named[0].type}. One method must serve both, so name the same, or just one.`;
    throw jobError("invalid-job", "method", message);
  }
  // Each date looks for the column that was asked for itself.
  const { level, by } = segmentsOf(after, asked.by === undefined ? undefined : "id");
  const { seed, tolerance, scenarios } = after;
  return {
    level,
    by: asked.by ?? (after.contributions && by),
    method: named[0] ?? after.method,
    seed,
    tolerance,
    scenarios,
  };
}

/**
 * By the deterministic method that the job names. `auto` takes convolution if it would for every book and the steps come out
 * precise enough: a lumpy book's VaR jumps, and no simulation can say on which side of a jump it lies.
 */
async function withoutSimulation({ books, steps }: StepBooks): Promise<Findings | undefined> {
  const { job } = books.at(-1)!.problem;
  if (!simulationOf(job)) return solvedFindings(books.map(({ problem }) => problem));
  const tolerance = STEP_TOLERANCE * job.tolerance;
  const problems = books.map(({ problem }) => ({
    ...problem,
    job: { ...problem.job, tolerance: tolerance / 2 },
  }));
  if (job.method.type !== "auto" || problems.some((problem) => chooseMethod(problem) !== "convolution"))
    return undefined;
  const findings = await solvedFindings(problems);
  const isPrecise = ({ from, to }: StepBooks["steps"][0]) =>
    halfWidthOf(findings!.expectedShortfall(from, to).interval ?? [0, 0]) <=
    tolerance * Math.abs(findings!.expectedShortfall(undefined, to).value);
  return findings && steps.every(isPrecise) ? findings : undefined;
}

/** A warning that only one date has says which. */
function datedWarnings(dates: [Problem, Problem]): Warning[] {
  return dates.flatMap(({ warnings }, side) => {
    const others = new Set(dates[1 - side].warnings.map(({ message }) => message));
    const date = side === 0 ? "earlier" : "later";
    return warnings.map(({ code, message }) => ({
      code,
      message: others.has(message) ? message : `At the ${date} date: ${message}`,
    }));
  });
}
