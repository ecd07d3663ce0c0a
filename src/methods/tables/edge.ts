import { dot } from "../../model/dot.js";
import type { TailEdge } from "../../wasm/boundary.js";
import { ask } from "../ask.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import type { Tables } from "./tables.js";

/** The search takes twice the square of this many states. */
const MOST_DIMENSIONS = 64;
/** Modes whose cosine with the first is at least this lie on its edge. */
const ONE_MODE = 0.75;

/** See assembly/analytic/integration/edge.ts. Nothing for a tail with several modes. */
export async function findEdge(problem: Problem, tables: Tables): Promise<TailEdge | undefined> {
  const { modes, dimension, radii } = profileOf(problem);
  const mode = modes.slice(0, dimension);
  if (dimension < 2 || dimension > MOST_DIMENSIONS) return undefined;
  for (let at = dimension; at < modes.length; at += dimension)
    if (dot(mode, modes.subarray(at)) < ONE_MODE) return undefined;
  const search = { mode, radius: Math.max(radii.at(-1)!, 1) };
  const cost = 2 * dimension * dimension * tables.stateCost();
  const [edge] = await ask(problem, tables.deviation.edge, [search], cost);
  return edge;
}
