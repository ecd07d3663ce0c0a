import { CreditTailError } from "../job/errors.js";
import type { Analysis } from "../measures/analysis.js";
import type { Problem } from "./method.js";
import { METHODS } from "./table.js";

type Name = Analysis["method"];

export const NAMES = Object.keys(METHODS) as Name[];

/** The method that the job names, or that `auto` takes. One that does not suit the job is refused. */
export function chooseMethod(problem: Problem): Name {
  const { type } = problem.job.method;
  if (type === "auto") return quickest(problem);
  const objection = METHODS[type].objection?.(problem);
  if (objection === undefined) return type;
  const others = NAMES.filter((name) => name !== type && METHODS[name].objection?.(problem) === undefined);
  const message = `The method ${type} does not suit this job: ${objection}. These do: ${others.join(", ")}.`;
  throw new CreditTailError("unsuitable-method", message);
}

/** Among the methods that can bound their error within the tolerance. A job that asks for scenarios gets them. */
function quickest(problem: Problem): Name {
  let best: { name: Name; cost: number } = { name: "importance-sampling", cost: Infinity };
  if (problem.job.scenarios !== undefined) return best.name;
  for (const name of NAMES) {
    const cost = METHODS[name].cost?.(problem) ?? Infinity;
    if (cost < best.cost && METHODS[name].objection?.(problem) === undefined) best = { name, cost };
  }
  return best.name;
}
