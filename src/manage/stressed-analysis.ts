// A book's analysis given the values of some factors, with the others conditional on them.
import type { CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { finder, show, suggest } from "../job/wording.js";
import type { Analysis } from "../measures/analysis.js";
import { concatenated } from "../measures/concatenated.js";
import { chooseMethod } from "../methods/choose.js";
import type { Problem } from "../methods/method.js";
import { problemOf } from "../methods/problem.js";
import { withExpectedLoss } from "../methods/simulation/expected-loss.js";
import { solve } from "../methods/solve.js";
import type { Book } from "../model/book.js";
import type { ModelSetup } from "../wasm/boundary.js";
import { simulationOf } from "./common.js";
import {
  conditionOn,
  stressedGaussianBook,
  stressedSectorBook,
  type ConditionalFactors,
  type Fixed,
} from "./fixed-factors.js";
import { stressedMeans } from "./stressed-means.js";

type Values = Map<string, number | number[]>;

/** CreditRisk+'s sectors are independent, so it has nothing `conditional`. */
interface Given {
  fixed: Fixed;
  conditional?: ConditionalFactors;
}

const refusal = (reason: string) => new CreditTailError("invalid-option", reason);

/** Refuses values, or a method, that do not suit the book. */
export function fixFactors(job: CheckedJob, book: Book, values: Values): Given {
  if (job.model.assetCorrelation)
    throw refusal("model.assetCorrelation has no named factors to fix. Use model.factors.");
  const periods = book.migration?.periods ?? 1;
  const fixed = placed(job, book, values, periods);
  if (book.dependence.gammaSectors) return { fixed };
  if (!staysGaussian(job, book) && !simulationOf(job)) {
    const message = `The method ${job.method.type} cannot stress this model: it would need the Gaussian copula with LGDs and exposures that follow no factor, or CreditRisk+, and no migration, periods, contagion or groups. These can: monte-carlo, importance-sampling.`;
    throw new CreditTailError("unsuitable-method", message);
  }
  return { fixed, conditional: conditionOn(book.factors, fixed, periods) };
}

export function solveGiven(base: Problem, { fixed, conditional }: Given): Promise<Analysis> {
  const problem = { ...base, job: { ...base.job, fixedFactors: Object.fromEntries(fixed) } };
  const { job, book, runner } = problem;
  if (conditional && !staysGaussian(job, book)) return simulated(problem, conditional);
  const stressed = conditional
    ? stressedGaussianBook(book, conditional)
    : stressedSectorBook(book, fixed, runner.engine);
  const posed = problemOf(job, stressed, runner);
  return solve(chooseMethod(posed), posed);
}

function placed({ model: { dependence } }: CheckedJob, { factors }: Book, values: Values, periods: number) {
  const known = dependence.type === "credit-risk-plus" ? Object.keys(dependence.variances) : factors.names;
  const find = finder(known);
  const fixed: Fixed = new Map();
  for (const [name, value] of values) {
    const found = find(name);
    if (found === undefined) throw refusal(`the model has no factor ${show(name)}. ${suggest(name, known)}`);
    const place = factors.names.indexOf(known[found]);
    if (place < 0)
      throw refusal(`the sector ${show(name)} has no variance, or no row has a share in it. Leave it out.`);
    if (fixed.has(place)) throw refusal(`the factor ${show(known[found])} is fixed twice. Remove one.`);
    if (Array.isArray(value) && value.length !== periods)
      throw refusal(
        `the path of ${show(name)} has a length of ${value.length}, but model.horizon.periods is ${periods}. Give it a value for each period, or one number for all.`,
      );
    fixed.set(place, Array.isArray(value) ? value : new Array<number>(periods).fill(value));
  }
  return fixed;
}

function followsNoFactor({ randomLgd }: Book): boolean {
  const isLgdIndependent = !randomLgd || randomLgd.law.index?.loadings.every((loading) => loading === 0);
  return Boolean(isLgdIndependent) && !randomLgd?.exposure?.loading;
}

function staysGaussian({ model }: CheckedJob, book: Book): boolean {
  const { migration, contagion, groups } = book;
  return model.dependence.type === "gaussian" && !migration && !contagion && !groups && followsNoFactor(book);
}

/** Thresholds and LGD laws stay as they were fitted over all states; only the states that are drawn change. */
async function simulated(whole: Problem, { means, rows }: ConditionalFactors): Promise<Analysis> {
  const stress = { means: concatenated(Float64Array, means), root: concatenated(Float64Array, rows) };
  const model: ModelSetup = { ...whole.model, stress };
  const problem = { ...whole, model };
  const { simulatedMean, periodsOf, warnings } = await stressedMeans(problem);
  const analysis = await solve(simulationOf(whole.job)!, {
    ...withExpectedLoss(problem, simulatedMean),
    simulatedMean,
    warnings: [...problem.warnings, ...warnings],
  });
  if (analysis.defaulted && whole.book.lgdTraits.follows !== "nothing") analysis.warnings.push(UNSTRESSED);
  if (!analysis.periods) return analysis;

  // `solve` gave each period its part of the expected loss over all states.
  analysis.periods = periodsOf();
  const breakdowns = analysis.breakdowns ?? (analysis.contributions ? [analysis.contributions] : []);
  breakdowns.flatMap(({ rows }) => rows).forEach((row, place) => (row.periods = periodsOf(place)));
  return { ...analysis, warnings: analysis.warnings.filter(({ code }) => code !== "periods-incomplete") };
}

const UNSTRESSED: Warning = {
  code: "defaulted-unstressed",
  message:
    "The loss on defaulted loans is stressed in the expected loss, VaR and ES, but its own figure, under defaulted, is its mean over all states.",
};
