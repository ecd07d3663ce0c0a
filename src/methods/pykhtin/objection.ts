import type { Problem } from "../method.js";

const KNOWN_KEYS = ["factors", "dependence", "lgd"];
/** Beyond this a PD, or the chance of a total loss, is nearly a step in its factor, which no grid resolves. */
const STEEPEST = 0.99;

export function objection(problem: Problem): string | undefined {
  const { model } = problem.job;
  if (model.dependence.type !== "gaussian") return "it needs the gaussian dependence";
  const other = Object.entries(model).find(
    ([key, value]) => value !== undefined && !KNOWN_KEYS.includes(key),
  );
  if (other) return `it cannot carry model.${other[0]}`;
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

/** Whether the law of some row's LGD moves with the LGD factor. */
export function followsFactors(problem: Problem): boolean {
  const { severity, lgdSlope, lgdLogSd } = problem.book.severity;
  if (severity === "index") return drivenLoadings(problem).length > 0;
  return Boolean(lgdSlope ?? lgdLogSd);
}

function drivenLoadings({ book: { severity, rows } }: Problem): Float64Array {
  return (severity.lgdLoadings as Float64Array).filter(
    (loading, row) => loading > 0 && rows.lowestLgd[row] < rows.highestLgd[row],
  );
}
