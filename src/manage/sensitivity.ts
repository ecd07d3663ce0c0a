import * as v from "valibot";
import { checkArguments } from "../job/arguments.js";
import { checkJob, type CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { contentsOf } from "../job/portfolio.js";
import { keys, listOf, numberWhere } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import { withColumns } from "../job/with-columns.js";
import type { Analysis } from "../measures/analysis.js";
import type { Book } from "../model/book.js";
import { findFactorColumns } from "../model/factor-columns.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { commonRun } from "./common-run.js";
import { analysisOf, during, inTurn, simulationOf, withProblem } from "./common.js";
import { changeOf, type ShockChange } from "./shock-change.js";
import { boundedScale, withOwnRhos, withShocks } from "./shocks.js";

const PARAMETERS = ["pd", "lgd", "correlation"] as const;
type Parameter = (typeof PARAMETERS)[number];

/** For each parameter, the multipliers to try. */
export type SensitivityOptions = { [Name in Parameter]?: readonly number[] };

export interface Sensitivity {
  formatVersion: 1;
  base: Analysis;
  /** In each, one parameter of every row is multiplied, and the others are as in `base`. */
  shocks: { parameter: Parameter; multiplier: number; analysis: Analysis; change: ShockChange }[];
}

const multiplier = numberWhere((value) => value >= 0 && value <= 1000, "a multiplier from 0 to 1000");
const multipliers = v.optional(listOf(multiplier, 0, 100), []);
const schema = keys({ pd: multipliers, lgd: multipliers, correlation: multipliers });
const USUAL = [0.9, 1.1];

/**
 * Analyses the job again with every PD, LGD or correlation multiplied, one at a time and with the same seed. A simulated
 * change is read from scenarios that the two books share.
 */
export async function sensitivity(
  job: Job | PreparedBook,
  shocks: SensitivityOptions = { pd: USUAL, lgd: USUAL, correlation: USUAL },
  options: RunOptions = {},
): Promise<Sensitivity> {
  options = admit(job, options);
  const checked = checkJob(job);
  const wanted = checkArguments("sensitivity", schema, shocks);
  const list = PARAMETERS.flatMap((parameter) =>
    wanted[parameter].map((multiplier) => ({ parameter, multiplier })),
  );
  const turn = (place: number) => inTurn(options, place, list.length + 1);
  const book = await withProblem(checked, during(options, 0, 0), async (problem) => problem.book);
  const steady = withOwnRhos(checked, book);
  const base = await analysisOf(checked, turn(0));
  const result: Sensitivity = { formatVersion: 1, base, shocks: [] };
  const isSimulated = simulationOf(checked) && base.risk[0].expectedShortfallInterval;
  for (const [place, shock] of list.entries()) {
    const warnings: Warning[] = [];
    try {
      const { parameter, multiplier } = shock;
      const copy = shocked(steady, book, parameter, multiplier, warnings);
      const analysis = await analysisOf(copy, during(turn(place + 1), 0, isSimulated ? 0.5 : 1));
      const common =
        isSimulated && (await commonRun([steady, copy], base, during(turn(place + 1), 0.5, 0.99)));
      if (isSimulated) turn(place + 1).onProgress?.({ stage: "done", fraction: 1 });
      analysis.warnings.push(...warnings);
      result.shocks.push({ ...shock, analysis, change: changeOf(base, analysis, common) });
    } catch (error) {
      if (!(error instanceof CreditTailError)) throw error;
      throw new CreditTailError(
        error.code,
        `With ${shock.parameter} times ${shock.multiplier}: ${error.message}`,
      );
    }
  }
  return result;
}

function shocked(
  job: CheckedJob,
  book: Book,
  parameter: Parameter,
  multiplier: number,
  warnings: Warning[],
): CheckedJob {
  if (parameter !== "correlation") return withShocks(job, book, [{ [parameter]: multiplier }], warnings);
  const model = withScaledDependence(job, multiplier);
  if (model) return { ...job, model };
  if (job.model.factors?.weights === "loadings") return withScaledLoadings(job, multiplier);
  const scale = boundedScale(parameter, warnings);
  return withScaledRhos(job, (rho) => scale(rho, multiplier));
}

function withScaledRhos(job: CheckedJob, scaled: (rho: number) => number): CheckedJob {
  const { rho } = contentsOf(job.portfolio).numbers;
  return rho ? { ...job, portfolio: withColumns(job.portfolio, { rho: rho.map(scaled) }) } : job;
}

/** Nothing if the correlations are in the book's rows, and not in its model. */
function withScaledDependence(
  { portfolio, model }: CheckedJob,
  multiplier: number,
): CheckedJob["model"] | undefined {
  const { dependence, assetCorrelation } = model;
  const withOptions = (options: object) => ({
    ...model,
    dependence: checkJob({ portfolio, model: { dependence: { ...dependence, ...options } } }).model
      .dependence,
  });
  if (dependence.type === "credit-risk-plus") {
    const entries = Object.entries(dependence.variances).map(([name, variance]) => [
      name,
      variance * multiplier,
    ]);
    return withOptions({ variances: Object.fromEntries(entries) });
  }
  if (dependence.type === "logit")
    return withOptions({ volatility: dependence.volatility * Math.sqrt(multiplier) });
  if (!assetCorrelation) return undefined;
  const matrix = assetCorrelation.matrix.map((row, a) =>
    row.map((entry, b) => (a === b ? entry : entry * multiplier)),
  );
  return { ...model, assetCorrelation: { ...assetCorrelation, matrix } };
}

/** A correlation is a product of two loadings. Any `rho` beside them must still agree with them. */
function withScaledLoadings(job: CheckedJob, multiplier: number): CheckedJob {
  const contents = contentsOf(job.portfolio);
  const columns = findFactorColumns(contents, job.model.factors, []).weights.map(({ name, cells }) => [
    name,
    contents.numbers.ead.map((_, row) => Math.sqrt(multiplier) * (cells.number(row) ?? NaN)),
  ]);
  const portfolio = withColumns(job.portfolio, Object.fromEntries(columns));
  return withScaledRhos({ ...job, portfolio }, (rho) => multiplier * rho);
}
