import { jobHash } from "../job/provenance.js";
import { VERSION } from "../job/version.js";
import type { Analysis } from "../measures/analysis.js";
import { assemble } from "../measures/assemble.js";
import { addDefaulted } from "../measures/defaulted.js";
import { groupingsOf } from "../measures/groups.js";
import { withAllRows, type StreamedAnalysis } from "../measures/streamed.js";
import { coverByProvider } from "../model/protection/protection.js";
import { chooseMethod, runMethod } from "./choose.js";
import { addPeriods } from "../measures/periods.js";
import { periodEnds } from "../model/exposure/timing.js";
import { exposureWarnings } from "./credit-risk-plus/exposure.js";
import { totalLossProblem, withDownturnLgd } from "./downturn.js";
import type { Problem } from "./method.js";

/** Runs a method that suits the problem. */
export async function solve(chosen: Analysis["method"], problem: Problem): Promise<Analysis> {
  return withAllRows(await solveStreamed(chosen, problem), () => problem.runner.pause());
}

export async function solveStreamed(chosen: Analysis["method"], problem: Problem): Promise<StreamedAnalysis> {
  const { method, estimate } = await runMethod(chosen, problem);
  problem.runner.shedEngine();
  const analysis = await assemble(method, estimate, problem, () => problem.runner.pause());
  const groupings = problem.contributions ? groupingsOf(problem.contributions.groups) : [];
  addDefaulted(analysis, problem.book, groupings);
  addPeriods(analysis, problem.book, periodEnds(problem.job.model), groupings);
  analysis.warnings.push(...exposureWarnings(problem.book, analysis));
  if (problem.book.covers) analysis.providers = coverByProvider(problem.book.covers);
  analysis.provenance = { version: VERSION, seed: problem.job.seed, jobHash: jobHash(problem.job) };
  if (!problem.job.downturnLgd) return analysis;
  const totalLoss = await totalLossProblem(problem);
  const { risk, warnings } = (await runMethod(chooseMethod(totalLoss), totalLoss)).estimate;
  const inherited = warnings.map(({ code, message }) => ({
    code,
    message: `For the downturn LGD, with every LGD at 1: ${message}`,
  }));
  return {
    ...analysis,
    risk: analysis.risk.map((entry, index) => withDownturnLgd(entry, risk[index])),
    warnings: [...analysis.warnings, ...inherited],
  };
}
