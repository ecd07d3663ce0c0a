import { dot } from "../../model/dot.js";
import type { TailEdge } from "../../wasm/boundary.js";
import { ask } from "../ask.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import type { Tables } from "./tables.js";

/** The search takes twice the square of this many states. */
const MOST_DIMENSIONS = 64;
/** Another mode lies on the first one's edge if its cosine with that is so large, and it loses no more than so many times as much. */
const ONE_MODE = { cosine: 0.75, surplus: 1.1 };

/** See assembly/analytic/integration/edge.ts. Nothing for a tail with several modes. */
export async function findEdge(problem: Problem, tables: Tables): Promise<TailEdge | undefined> {
  const { modes, modeDistances, dimension, radii } = profileOf(problem);
  const mode = modes.slice(0, dimension);
  if (dimension < 2 || dimension > MOST_DIMENSIONS) return undefined;
  for (let at = dimension; at < modes.length; at += dimension)
    if (dot(mode, modes.subarray(at)) < ONE_MODE.cosine) return undefined;
  const radius = Math.max(radii.at(-1)!, 1);
  const peaks = modes.map((part, at) => part * Math.max(modeDistances[Math.floor(at / dimension)], radius));
  const search = { mode, radius, peaks: peaks.subarray(dimension) };
  const cost = 2 * dimension * dimension * tables.stateCost();
  const [{ surplus, ...edge }] = await ask(problem, tables.deviation.edge, [search], cost);
  return surplus <= ONE_MODE.surplus ? edge : undefined;
}
