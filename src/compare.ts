import { baselCapital } from "./basel.js";
import { checkJob, checkMethod, plainJob, type CheckedJob } from "./job/check.js";
import { CreditTailError } from "./job/errors.js";
import { ignored } from "./job/ignored.js";
import type { Job } from "./job/job.js";
import type { PreparedBook } from "./job/prepared.js";
import { isSimulation } from "./job/method-names.js";
import type { Analysis } from "./measures/analysis.js";
import { withDistances, type Comparison, type Trial } from "./measures/comparison.js";
import { NAMES, objectionOf } from "./methods/choose.js";
import type { Problem } from "./methods/method.js";
import { poseProblem } from "./methods/problem.js";
import { solve } from "./methods/solve.js";
import { admit } from "./run/budget.js";
import type { RunOptions } from "./run/options.js";
import { withRunner } from "./run/with-runner.js";

/** Plain Monte Carlo could need hours at a deep level, so it gets about this many rows times scenarios. */
const PLAIN_EFFORT = 2e10;
/** What a scenario costs besides its rows, counted in rows. */
const PLAIN_OVERHEAD_ROWS = 2000;

/**
 * Runs every method that suits a job, and says how far each is from the most exact one and how long it took. The job's
 * `method` only gives options to the method that it names.
 */
export function compare(job: Job | PreparedBook, options: RunOptions = {}): Promise<Comparison> {
  return compareInTurn(job, options, () => {});
}

/** Hands over each method's result as soon as it ends. */
export async function compareInTurn(
  job: Job | PreparedBook,
  options: RunOptions,
  onTrial: (trial: Trial) => void,
): Promise<Comparison> {
  options = admit(job, options);
  const checked = checkJob(job);
  const trials: Trial[] = [];
  const skipped: Comparison["skipped"] = [];
  for (const [place, method] of NAMES.entries()) {
    await withRunner(withShareOfProgress(method, place, options), async (runner) => {
      const start = performance.now();
      const problem = withoutUnsuitedContributions(
        await poseProblem(jobFor(method, checked), runner),
        method,
      );
      const reason = objectionOf(method, problem);
      if (reason === undefined) {
        const analysis = await solve(method, problem);
        trials.push({ analysis, seconds: (performance.now() - start) / 1000 });
        onTrial(trials[trials.length - 1]);
      } else {
        skipped.push({ method, reason });
      }
      runner.report({ stage: method, fraction: 1 });
    }).catch((error: unknown) => {
      // A method can find out in mid-run that a job is beyond it.
      if (!(error instanceof CreditTailError && error.code === "unsuitable-method")) throw error;
      skipped.push({ method, reason: error.message });
    });
  }
  const { model, contributions } = plainJob(job);
  const basel = await baselCapital({ portfolio: checked.portfolio, model, contributions }).catch(
    (error: unknown) => {
      if (!(error instanceof CreditTailError)) throw error;
      skipped.push({ method: "basel", reason: error.message });
    },
  );
  return { formatVersion: 1, ...withDistances(trials), ...(basel && { basel }), skipped };
}

function jobFor(type: Analysis["method"], job: CheckedJob): CheckedJob {
  if (!isSimulation(type)) job = { ...job, scenarios: undefined };
  if (job.method.type === type) return job;
  const maxScenarios = Math.ceil(PLAIN_EFFORT / (job.portfolio.size + PLAIN_OVERHEAD_ROWS));
  return { ...job, method: checkMethod(type === "monte-carlo" ? { type, maxScenarios } : type) };
}

/** A method that gives no contributions can still be compared without them. */
function withoutUnsuitedContributions(problem: Problem, method: Analysis["method"]): Problem {
  if (!problem.contributions || objectionOf(method, problem) === undefined) return problem;
  const warnings = [
    ...problem.warnings,
    ignored("It cannot give this job's contributions, so it ran without them."),
  ];
  return {
    ...problem,
    warnings,
    contributions: undefined,
    job: { ...problem.job, contributions: undefined },
  };
}

function withShareOfProgress(stage: string, place: number, options: RunOptions): RunOptions {
  const { onProgress } = options;
  if (!onProgress) return options;
  return {
    ...options,
    onProgress: ({ fraction }) => onProgress({ stage, fraction: (place + fraction) / NAMES.length }),
  };
}
