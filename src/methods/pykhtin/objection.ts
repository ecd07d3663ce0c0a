import type { Problem } from "../method.js";

/** Beyond this a PD, or the chance of a total loss, is nearly a step in its factor, which no grid resolves. */
const STEEPEST = 0.99;

export function objection({ book: { lgdTraits, names } }: Problem): string | undefined {
  const { follows, loadings, isAllOrNothing } = lgdTraits;
  if (follows === "default-depth") return "it cannot carry an LGD that follows the depth of default";
  if (follows === "nothing") return undefined;
  if (names.rho.some((rho, name) => rho > STEEPEST && names.pd[name] > 0 && names.pd[name] < 1))
    return `with an LGD that follows the factors, it needs every rho to be at most ${STEEPEST}`;
  if (isAllOrNothing && loadings?.some((loading) => loading > STEEPEST))
    return `it needs the loading of a bernoulli LGD to be at most ${STEEPEST}`;
  return undefined;
}
