import type { Problem } from "./method.js";

/** Works a thing out once for each problem: a method's objection, its cost and its run all ask for it. */
export function perProblem<Value>(make: (problem: Problem) => Value): (problem: Problem) => Value {
  const known = new WeakMap<Problem, Value>();
  return (problem) => {
    if (!known.has(problem)) known.set(problem, make(problem));
    return known.get(problem)!;
  };
}
