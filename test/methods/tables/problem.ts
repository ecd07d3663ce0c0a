import { checkJob } from "../../../src/job/check.js";
import { poseProblem } from "../../../src/methods/problem.js";
import { Runner } from "../../../src/run/runner.js";

export async function withProblem(job, use) {
  const runner = new Runner({ threads: 1 });
  try {
    return await use(await poseProblem(checkJob(job), runner));
  } finally {
    await runner.close();
  }
}
