import * as v from "valibot";
import { checkJob, type CheckedJob } from "../job/check.js";
import { CreditTailError } from "../job/errors.js";
import type { Job } from "../job/job.js";
import { contentsOf } from "../job/portfolio.js";
import { keys, listOf, numberWhere } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import type { Analysis } from "../measures/analysis.js";
import type { Book } from "../model/book.js";
import { readRatings } from "../model/migration/ratings.js";
import { rowPds } from "../model/pds.js";
import type { RunOptions } from "../run/options.js";
import { analysisOf, checkArgument, during, withProblem } from "./common.js";
import { withColumns } from "./edit.js";

const PARAMETERS = ["pd", "lgd", "correlation"] as const;
type Parameter = (typeof PARAMETERS)[number];

export interface Sensitivity {
  formatVersion: 1;
  base: Analysis;
  /** In each, one parameter of every row is multiplied, and the others are as in `base`. */
  shocks: { parameter: Parameter; multiplier: number; analysis: Analysis }[];
}

const multiplier = numberWhere((value) => value >= 0 && value <= 1000, "a multiplier from 0 to 1000");
const multipliers = v.optional(listOf(multiplier, 0, 100), []);
const schema = keys({ pd: multipliers, lgd: multipliers, correlation: multipliers });
const USUAL = [0.9, 1.1];

/** Analyses the job again with every PD, LGD or correlation multiplied, one at a time and with the same seed. */
export async function sensitivity(
  job: Job,
  shocks: { [Name in Parameter]?: readonly number[] } = { pd: USUAL, lgd: USUAL, correlation: USUAL },
  options: RunOptions = {},
): Promise<Sensitivity> {
  const checked = checkJob(job);
  const wanted = checkArgument("sensitivity", schema, shocks);
  const list = PARAMETERS.flatMap((parameter) =>
    wanted[parameter].map((multiplier) => ({ parameter, multiplier })),
  );
  const turn = (place: number) => during(options, place / (list.length + 1), (place + 1) / (list.length + 1));
  const book = await withProblem(checked, during(options, 0, 0), async (problem) => problem.book);
  const steady = withOwnRhos(checked, book);
  const result: Sensitivity = { formatVersion: 1, base: await analysisOf(checked, turn(0)), shocks: [] };
  for (const [place, shock] of list.entries()) {
    const warnings: Warning[] = [];
    try {
      const analysis = await analysisOf(
        shocked(steady, shock.parameter, shock.multiplier, warnings),
        turn(place + 1),
      );
      analysis.warnings.push(...warnings);
      result.shocks.push({ ...shock, analysis });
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

/** Basel's correlations are written down, so that they do not move with the PD. */
function withOwnRhos(job: CheckedJob, { rows, names, warnings }: Book): CheckedJob {
  if (!warnings.some(({ code }) => code === "basel-correlation")) return job;
  const rho = Float64Array.from(rows.name, (name) => names.rho[name]);
  return { ...job, portfolio: withColumns(job.portfolio, { rho }) };
}

function shocked(job: CheckedJob, parameter: Parameter, multiplier: number, warnings: Warning[]): CheckedJob {
  const { portfolio, model } = job;
  const { dependence, factors, assetCorrelation } = model;
  const contents = contentsOf(portfolio);
  const withScaled = (column: string, values: Float64Array, most = 1): CheckedJob => {
    const capped = values.filter((value) => value < most && value * multiplier > most).length;
    if (capped > 0) {
      const message = `Times ${multiplier}, ${column} would pass 1 in ${capped} of ${values.length} rows, and is 1 there.`;
      warnings.push({ code: "shock-capped", message });
    }
    // A loan that has defaulted stays so.
    const scaled = values.map((value) =>
      column === "pd" && value === most ? most : Math.min(value * multiplier, most),
    );
    return { ...job, portfolio: withColumns(portfolio, { [column]: scaled }) };
  };
  const withModel = (change: Partial<CheckedJob["model"]>): CheckedJob => ({
    ...job,
    model: { ...model, ...change },
  });

  if (parameter === "lgd") return withScaled("lgd", contents.numbers.lgd);
  if (parameter === "pd") {
    const isIntensity = dependence.type === "credit-risk-plus" && dependence.defaults === "poisson";
    return withScaled(
      "pd",
      rowPds(contents, model, readRatings(contents, model, [])),
      isIntensity ? Infinity : 1,
    );
  }
  if (dependence.type === "credit-risk-plus") {
    const scaled = Object.entries(dependence.variances).map(([name, variance]) => [
      name,
      variance * multiplier,
    ]);
    return withModel({
      dependence: checkDependence({ ...dependence, variances: Object.fromEntries(scaled) }),
    });
  }
  if (dependence.type === "logit") {
    const volatility = dependence.volatility * Math.sqrt(multiplier);
    return withModel({ dependence: checkDependence({ ...dependence, volatility }) });
  }
  if (assetCorrelation) {
    const matrix = assetCorrelation.matrix.map((row, a) =>
      row.map((entry, b) => (a === b ? entry : entry * multiplier)),
    );
    return withModel({ assetCorrelation: { ...assetCorrelation, matrix } });
  }
  if (factors?.weights !== "loadings") return withScaled("rho", contents.numbers.rho!);
  const loadings: Record<string, Float64Array> = {};
  for (const name of [...factors.names, "rho"]) {
    const cells = contents.columns.get(name);
    const scale = name === "rho" ? multiplier : Math.sqrt(multiplier);
    if (cells) loadings[name] = contents.numbers.ead.map((_, row) => scale * (cells.number(row) ?? NaN));
  }
  return { ...job, portfolio: withColumns(portfolio, loadings) };

  function checkDependence(changed: unknown): CheckedJob["model"]["dependence"] {
    return checkJob({ portfolio, model: { dependence: changed } }).model.dependence;
  }
}
