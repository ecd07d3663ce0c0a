import { reported } from "../../measures/groups.js";
import type { Problem } from "../method.js";
import { perProblem } from "../per-problem.js";

/** The profile of a book with more names leaves far more memory behind than its tables need. */
const VAST = 200_000;

/** Where the tail lies among the states, and how quickly the loss moves with them. */
export const profileOf = perProblem(({ job, model, runner }) => {
  const levels = Float64Array.from(job.levels).sort();
  const profile = runner.engine.call("quadratureProfile", { model, levels });
  if (model.names.pd.length > VAST) runner.shedEngine();
  return profile;
});

/**
 * Turns a figure for one obligor of each class into the contributions' groups. Facilities share in proportion to their
 * `parts`, or else to their mean losses.
 */
export function sumByGroup(problem: Problem, perObligor: Float64Array, parts?: Float64Array): Float64Array {
  const { classOf } = profileOf(problem);
  const { name } = problem.book.rows;
  const { group, ids } = problem.contributions!.groups;
  const weights = parts ? rowWeights(problem, parts) : usualWeights(problem);
  const sums = new Float64Array(ids.length);
  for (let row = 0; row < name.length; row++) {
    const c = classOf[name[row]];
    if (c >= 0 && weights[row] !== 0) sums[group[row]] += weights[row] * perObligor[c];
  }
  return reported(problem.contributions!.groups, sums);
}

/** Each row's share of its obligor, times its name's count. */
function rowWeights({ book: { rows, names } }: Problem, parts = rows.sizes): Float64Array {
  const weights = parts?.slice() ?? rows.ead.map((ead, row) => ead * rows.lgd[row]);
  const nameLosses = new Float64Array(names.pd.length);
  for (let row = 0; row < weights.length; row++) nameLosses[rows.name[row]] += weights[row];
  for (let row = 0; row < weights.length; row++) {
    const name = rows.name[row];
    weights[row] = nameLosses[name] === 0 ? 0 : names.count[name] * (weights[row] / nameLosses[name]);
  }
  return weights;
}

const usualWeights = perProblem((problem) => rowWeights(problem));
