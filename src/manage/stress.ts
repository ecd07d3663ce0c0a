import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { checkJob, type CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import { badArgument } from "../job/refusals.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { numberWhere } from "../job/schema-parts.js";
import { show, suggest } from "../job/wording.js";
import type { Analysis } from "../measures/analysis.js";
import { concatenated } from "../measures/concatenated.js";
import { around } from "../measures/confidence.js";
import { chooseMethod } from "../methods/choose.js";
import type { Problem } from "../methods/method.js";
import { problemOf } from "../methods/problem.js";
import { withExpectedLoss } from "../methods/simulation/expected-loss.js";
import { solve } from "../methods/solve.js";
import type { Book } from "../model/book.js";
import { groupTotals } from "../model/totals.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import type { ModelSetup } from "../wasm/boundary.js";
import { numbersByName, simulationOf, withProblem } from "./common.js";
import {
  conditionOn,
  stressedGaussianBook,
  stressedSectorBook,
  type ConditionalFactors,
  type Fixed,
} from "./fixed-factors.js";
import { simulateMeans } from "./means.js";

const valuesOf = (least: number, most: number, wanted: string) =>
  v.pipe(
    numbersByName(
      numberWhere((value) => value >= least && value <= most, `${wanted}, from ${least} to ${most}`),
    ),
    v.check((values) => values.size > 0, "fixes no factor. Give at least one."),
  );
const NORMAL_VALUES = valuesOf(-10, 10, "a number of standard deviations");
const SECTOR_VALUES = valuesOf(0, 1000, "a multiple of the sector's mean default rate");

const refusal = (reason: string) => badArgument("stressFactors", reason);

/**
 * The job's analysis given the values of some factors, with the others conditional on them. A normal factor is in
 * standard deviations, and a bad economy is negative; a CreditRisk+ sector is a multiple of its mean.
 */
export async function stressFactors(
  job: Job | PreparedBook,
  factors: Readonly<Record<string, number>>,
  options: RunOptions = {},
): Promise<Analysis> {
  options = admit(job, options);
  const checked = checkJob(job);
  const { dependence, assetCorrelation } = checked.model;
  const sectors = dependence.type === "credit-risk-plus" ? dependence.variances : undefined;
  const values = checkArguments("stressFactors", sectors ? SECTOR_VALUES : NORMAL_VALUES, factors);
  if (assetCorrelation)
    throw refusal("model.assetCorrelation has no named factors to fix. Use model.factors.");
  if (checked.downturnLgd) throw refusal("a stress has no downturn LGD. Remove downturnLgd from the job.");

  return withProblem(checked, options, (problem) => {
    const { book, runner } = problem;
    if (book.migration && book.migration.periods > 1)
      throw refusal("the factors have a value in each of several periods. Set model.horizon.periods to 1.");
    const fixed = placed(values, book, sectors);
    const solved = (stressed: Book) => {
      const posed = problemOf(checked, stressed, runner);
      return solve(chooseMethod(posed), posed);
    };
    if (sectors) return solved(stressedSectorBook(book, fixed, runner.engine));
    const conditional = conditionOn(book.factors, fixed);
    return staysGaussian(checked, book)
      ? solved(stressedGaussianBook(book, conditional))
      : simulated(problem, conditional);
  });
}

function placed(values: Map<string, number>, { factors }: Book, sectors?: Record<string, number>): Fixed {
  const known = sectors ? Object.keys(sectors) : factors.names;
  const fixed: Fixed = new Map();
  for (const [name, value] of values) {
    if (!known.includes(name))
      throw refusal(`the model has no factor ${show(name)}. ${suggest(name, known)}`);
    if (!factors.names.includes(name))
      throw refusal(`the sector ${show(name)} has no variance, or no row has a share in it. Leave it out.`);
    fixed.set(factors.names.indexOf(name), value);
  }
  return fixed;
}

function staysGaussian({ model }: CheckedJob, { randomLgd, migration, contagion, groups }: Book): boolean {
  const isLgdIndependent = !randomLgd || randomLgd.law.index?.loadings.every((loading) => loading === 0);
  const isSeverityIndependent = Boolean(isLgdIndependent) && !randomLgd?.exposure?.loading;
  return model.dependence.type === "gaussian" && !migration && !contagion && !groups && isSeverityIndependent;
}

/** Thresholds and LGD laws stay as they were fitted over all states; only the states that are drawn change. */
async function simulated(whole: Problem, { means, rows }: ConditionalFactors): Promise<Analysis> {
  const method = simulationOf(whole.job);
  if (!method) {
    const message = `The method ${whole.job.method.type} cannot stress this model: it would need the Gaussian copula with LGDs and exposures that follow no factor, or CreditRisk+, and no migration, contagion or groups. These can: monte-carlo, importance-sampling.`;
    throw new CreditTailError("unsuitable-method", message);
  }
  const model: ModelSetup = { ...whole.model, stress: { means, root: concatenated(Float64Array, rows) } };
  const problem = { ...whole, model };
  const all = { by: "id", ids: ["all"], group: new Int32Array(whole.book.rows.name.length) };
  const groups = whole.contributions?.groups ?? { ...all, totals: groupTotals(whole.book, all) };
  const found = await simulateMeans({ ...problem, contributions: { level: whole.job.levels[0], groups } });
  const { value, halfWidth } = found.ofSum();
  const byGroup = groups.ids.map((_, group) => found.ofGroup(group));
  const simulatedMean = {
    value,
    interval: around(value, halfWidth, whole.totals.leastLoss, whole.totals.largestLoss),
    byGroup: Float64Array.from(byGroup, (mean) => mean.value),
    halfWidths: found.halfWidths(),
  };
  const warnings = [...problem.warnings, ...found.warnings];
  return solve(method, { ...withExpectedLoss(problem, simulatedMean), simulatedMean, warnings });
}
