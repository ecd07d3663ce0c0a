import { drivenLoadings, followsFactors } from "../driven-lgd.js";
import type { Problem } from "../method.js";

/** Beyond this a PD, or the chance of a total loss, is nearly a step in its factor, which no grid resolves. */
const STEEPEST = 0.99;

export function objection(problem: Problem): string | undefined {
  const { severity, names } = problem.book;
  if (severity.severity === "default-depth")
    return "it cannot carry an LGD that follows the depth of default";
  if (!followsFactors(problem)) return undefined;
  if (names.rho.some((rho, name) => rho > STEEPEST && names.pd[name] > 0 && names.pd[name] < 1))
    return `with an LGD that follows the factors, it needs every rho to be at most ${STEEPEST}`;
  if (
    severity.lgdDistribution === "bernoulli" &&
    drivenLoadings(problem).some((loading) => loading > STEEPEST)
  )
    return `it needs the loading of a bernoulli LGD to be at most ${STEEPEST}`;
  return undefined;
}
