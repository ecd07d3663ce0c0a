import type { CheckedJob, CheckedModel } from "../../job/check.js";
import type { Contents } from "../../job/portfolio.js";
import type { Steps } from "../../job/steps.js";
import type { Transitions } from "../../wasm/boundary.js";
import type { Engine } from "../../wasm/engine.js";
import { kernelOf } from "../../wasm/kernel.js";
import type { Book, Need } from "../book.js";
import { refuseClashes, STEEP_RHO } from "../combinations.js";
import { encodeModel } from "../encode.js";
import { timingOf } from "../exposure/timing.js";
import { commonRefinement, groupingsFor } from "../grouping.js";
import { randomNames } from "../totals.js";
import { lgdsGivenDefault, outcomeLgds } from "./lgds.js";
import { outcomeLosses, rowSizes, rowTotals } from "./losses.js";
import { hazardNodes, pdOf, planOf, type Plan } from "./plan.js";
import type { Ratings } from "./ratings.js";

/** Whether the model says more than a PD for the whole horizon does. */
export function hasOutcomes({ horizon, migration }: CheckedModel): boolean {
  return Boolean(horizon ?? migration?.values ?? migration?.forwardCurves ?? migration?.hazardVolatility);
}

/**
 * Gives a book of one period's defaults the job's horizon, maturities and migrations. Where an obligor's only outcome is
 * still one default, only the PDs change.
 */
export function* withMigration(
  book: Book,
  job: CheckedJob,
  contents: Contents,
  ratings: Ratings | undefined,
  engine: Engine,
): Steps<Book> {
  const { model } = job;
  if (!hasOutcomes(model)) return book;
  const { periods = 1 } = model.horizon ?? {};
  const steepRho = book.names.rho.some((rho) => rho > STEEP_RHO);
  const lgdOverPeriods = periods > 1 && book.lgdTraits.follows === "factors";
  const timing = timingOf(book, model, engine);
  const plan = yield* planOf(
    book,
    contents,
    model,
    ratings,
    engine,
    (row) => job.isByPeriod || lgdOverPeriods || timing.matters(row),
  );
  const isStaggered = (name: number) => plan.schedules.prospects[plan.schedule[name]].ends.length > 1;
  const staggered = plan.schedule.some((_, name) => isStaggered(name));
  refuseClashes(job, { steepRho, lgdOverPeriods, staggered });

  const timed = { ...book, names: { ...book.names, pd: book.names.pd.map((_, name) => pdOf(plan, name)) } };
  const fitted =
    book.lgdTraits.follows === "nothing" || lgdOverPeriods
      ? timed
      : { ...timed, rows: { ...timed.rows, lgd: yield* lgdsGivenDefault(timed, plan, engine) } };
  if (periods === 1 && !staggered && !plan.volatilities && !plan.worthOf) return fitted;

  const transitions = yield* transitionsOf(fitted, plan, model, engine);
  const { lgd, rowLgd } = yield* outcomeLgds(fitted, plan, lgdOverPeriods ? transitions : undefined, engine);
  const rows = { ...fitted.rows, lgd };
  const losses = outcomeLosses(rows, plan, timing, rowLgd, (ratings?.names.length ?? 0) - 1);
  const group = job.contributions && commonRefinement(groupingsFor(job)).cells.group;
  const { sizes, areInProportion } = rowSizes(fitted, plan, losses, group);
  const needs: Need[] = [...book.needs, "outcomes"];
  if (!areInProportion) needs.push("unlike-rows");
  if (lgdOverPeriods) needs.push("recovery-paths");
  if (randomNames(book).some((isRandom, name) => isRandom && isStaggered(name)))
    needs.push("staggered-recoveries");
  if (steepRho) needs.push("steep-outcomes");
  if (periods > 1 && model.dependence.type === "normal-mixture") needs.push("regime-paths");
  return {
    ...fitted,
    rows: { ...rows, sizes, losses: rowTotals(fitted, plan, losses) },
    needs,
    migration: { ...transitions, ...losses, cumulative: plan.cumulative },
  };
}

function* transitionsOf(
  book: Book,
  plan: Plan,
  { horizon }: CheckedModel,
  engine: Engine,
): Steps<Transitions> {
  const { periods = 1, autocorrelation = 0 } = horizon ?? {};
  const { schedules, schedule, rowStart, cumulative } = plan;
  const { nodes, weights } = yield* hazardNodes(cumulative, schedules.volatility, engine);
  const shared = { schedules: schedules.layout, hazardWeights: weights, autocorrelation };
  const fit = kernelOf("thresholdFit", {
    ...shared,
    model: encodeModel(book),
    rho: Float64Array.from(schedules.prospects, ({ rho }) => rho),
    cumulative: nodes,
  });
  return { ...shared, ...(yield* engine.inSteps(fit)), schedule, periods, rowStart };
}
