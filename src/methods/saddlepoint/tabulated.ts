import { COSTS } from "../../costs.js";
import { TWIST_COLUMNS, type ModelSetup, type TwistGrid } from "../../wasm/boundary.js";
import { ask } from "../ask.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { joined, type Tables } from "../tables/tables.js";

/** A sweep takes about so many twists. */
const SWEEP = 24;

export interface TwistedTables {
  twists: TwistGrid;
  /** Nanoseconds to tabulate a state's tail. */
  stateCost: number;
  /** The tables, interpolated to `extraOrder` more than usual, with the classes that are `kept` beside them. */
  model(extraOrder?: number, kept?: Int32Array): ModelSetup;
}

/** A book with all but its `enumerated` classes in tables of twisted laws. */
export async function twistedTables(
  problem: Problem,
  tables: Tables,
  enumerated: Int32Array = new Int32Array(),
): Promise<TwistedTables> {
  const { counts, classOf, width } = profileOf(problem);
  const { passes, grid } = tables;
  const [twists] = await ask(problem, passes.whole.twists, [{ grid, enumerated }], 0);
  const { outcome, table } = COSTS.saddlepoint;
  const cost = tables.passCost(
    (1 + width) * outcome * (counts.length + twists.twists.length * Math.min(counts.length, 1000)),
  );
  const tasks = passes.ranges(cost, 1).map((range) => ({ ...range, twists: twists.twists, enumerated }));
  const rows = joined(await ask(problem, passes.whole.twistedLaws, tasks, cost / tasks.length));
  const model = (extraOrder = 0, kept = enumerated): ModelSetup => {
    if (kept.length === 0) return tables.model(rows, { extraOrder });
    const { names } = problem.model;
    const classes = new Set(kept);
    const count = names.count.map((whole, name) => (classes.has(classOf[name]) ? whole : 0));
    return tables.model(rows, { extraOrder, names: { names: { ...names, count } } });
  };
  return { model, twists, stateCost: table + tables.stateCost(SWEEP * TWIST_COLUMNS) };
}
