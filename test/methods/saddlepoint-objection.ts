import { checkJob } from "../../src/job/check.js";
import { poseProblem } from "../../src/methods/problem.js";
import { METHODS } from "../../src/methods/table.js";
import { Runner } from "../../src/run/runner.js";

/** Why the job's method cannot take it, if so. */
export async function objectionTo(job) {
  const runner = new Runner({ threads: 1 });
  const problem = await poseProblem(checkJob(job), runner);
  const objection = METHODS[problem.job.method.type].objection(problem);
  await runner.close();
  return objection;
}
