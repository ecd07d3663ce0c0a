import { jobError } from "../job/faults.js";
import type { Analysis } from "../measures/analysis.js";
import type { Estimate } from "../measures/estimate.js";
import type { Need } from "../model/book.js";
import type { Problem } from "./method.js";
import { METHODS, OFFERS } from "./table.js";
import { unlessTooCoarse } from "./too-coarse.js";

type Name = Analysis["method"];

export const NAMES = Object.keys(METHODS) as Name[];

const LACKS: Record<Need, string> = {
  dependence: "it takes only the Gaussian copula",
  intensities: "it cannot take Poisson defaults",
  contagion: "it cannot take contagion",
  groups: "it cannot take groups, whose obligors are not independent given the factors",
  outcomes: "it cannot take migration, or loans that mature within the horizon",
  "unlike-rows":
    'it cannot share contributions among unlike loans of one obligor, only give them by "obligor"',
  "staggered-recoveries":
    "it cannot take a random LGD or exposure where the time of a default matters: with repayments, discounting, or loans of one obligor that mature at different times",
  "exposure-and-lgd":
    "it cannot take eadSd on a row with a random LGD, nor a wrong-way exposure beside LGDs that follow other factors or the depth of default",
  "recovery-paths": "it cannot take an LGD or exposure that follows the factors over several periods",
  "steep-outcomes": "it cannot take a rho above 0.99 with migration or periods",
  "regime-paths": "it cannot take a normal mixture over several periods",
};

const lackOf = (name: Name, { book }: Problem) => book.needs.find((need) => !OFFERS[name].includes(need));

/** Why a method cannot take a problem, if so. */
export function objectionOf(name: Name, problem: Problem): string | undefined {
  const lack = lackOf(name, problem);
  return lack ? LACKS[lack] : METHODS[name].objection?.(problem);
}

/** The method that the job names, or that `auto` takes. One that does not suit the job is refused. */
export function chooseMethod(problem: Problem): Name {
  const { type } = problem.job.method;
  if (type === "auto") return quickest(problem);
  const objection = objectionOf(type, problem);
  if (objection === undefined) return type;
  const others = NAMES.filter((name) => name !== type && objectionOf(name, problem) === undefined);
  const message = `The method ${type} does not suit this job: ${objection}. These do: ${others.join(", ")}.`;
  const isTooLarge = !lackOf(type, problem) && METHODS[type].isTooLarge?.(problem);
  throw jobError(isTooLarge ? "limit-exceeded" : "unsuitable-method", "method", message);
}

/**
 * Runs a method. A lattice's bounds, and the error of the sector tables, are known only after it has run; if they are
 * too wide, `auto` simulates.
 */
export async function runMethod(name: Name, problem: Problem): Promise<{ method: Name; estimate: Estimate }> {
  const estimate = await METHODS[name].run(problem).catch(unlessTooCoarse);
  if (estimate && !(problem.job.method.type === "auto" && estimate.missesTolerance))
    return { method: name, estimate };
  problem.runner.shedEngine();
  return runMethod("importance-sampling", problem);
}

/** Among the methods that can bound their error within the tolerance. A job that asks for scenarios gets them. */
function quickest(problem: Problem): Name {
  let best: { name: Name; cost: number } = { name: "importance-sampling", cost: Infinity };
  if (problem.job.scenarios !== undefined) return best.name;
  for (const name of NAMES) {
    if (lackOf(name, problem)) continue;
    const cost = METHODS[name].cost?.(problem) ?? Infinity;
    if (cost < best.cost && objectionOf(name, problem) === undefined) best = { name, cost };
  }
  return best.name;
}
