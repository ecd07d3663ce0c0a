// What the inversion from sector tables leaves behind for later questions: the tables, and the states that it settled on.
import { ALLOWANCES } from "../../costs.js";
import type { RiskEstimate } from "../../measures/estimate.js";
import { addScaled } from "../../model/add-scaled.js";
import type { Runner } from "../../run/runner.js";
import type {
  ContourSetup,
  IntegralSums,
  LoadingVectors,
  ModelSetup,
  QuadratureProfile,
  QuasiRandomSetup,
  TransformTask,
} from "../../wasm/boundary.js";
import { kernelOf, type Operation } from "../../wasm/kernel.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { hasLgdFactor, nodesOf } from "../tables/grid.js";
import { unlessTooCoarse } from "../too-coarse.js";
import type { Inverter } from "./inverter.js";
import { boundedTail } from "./laplace-inversion.js";
import type { Solution } from "./search.js";
import type { Series } from "./series.js";

export interface StoredTables {
  /** The sector of each vector of factor loadings, by its `loadingKey`; and that of each row. */
  sectors: Map<string, number>;
  sectorOfRow: Int32Array;
  profile: Pick<QuadratureProfile, "radii" | "lowestIndex">;
  hasLgdFactor: boolean;
  /** If losses lie on or near a lattice, the step by which a VaR moves. */
  latticeStep: number;
  /** Nearly always one. */
  series: StoredSeries[];
}

/** How the transform on one contour is integrated over the states. */
interface StatePass {
  contour: ContourSetup;
  /** Each group of states is one of its replicates. */
  rule: QuasiRandomSetup;
  negligible: number;
  /** Nanoseconds. */
  cost: number;
}

export interface StoredSeries extends StatePass {
  /** The places of the job's levels that it serves. */
  levels: number[];
  /** Without names, and with the table of transforms in their place. */
  model: ModelSetup;
  /** The integrated transform, for each group of states in turn. */
  sums: Float64Array;
  /** By sector: its rows of the states' projection onto the table, for each group in turn. */
  projections: Float64Array[];
}

/** The states fall into so many independent groups, whose spread gives intervals. */
export const STATE_GROUPS = 8;
/** A change rests on its own sector's index, which varies more than the book's loss, so it gets this many times the states. */
const GROWTH = 2;
export const MOST_TABLE_BYTES = 128e6;
/** A state's terms end below this share of the rarest probability, over the number of states: finer than in an analysis. */
const NEGLIGIBLE = 1e-3;
const PROJECTION_COST = 3;
/** A hidden step below this share of the period is no lattice, only the end of the search for one. */
const LEAST_STEP = 1 / 8000;

export function loadingKey({ start, factor, weight }: LoadingVectors, vector: number): string {
  const [from, to] = [start[vector], start[vector + 1]];
  return `${factor.subarray(from, to)}:${weight.subarray(from, to)}`;
}

/** Nothing if `auto` would give up the inversion, or the tables would take too much room. */
export async function storeTables(
  problem: Problem,
): Promise<{ risk: RiskEstimate[]; tables: StoredTables } | undefined> {
  let inverter!: Inverter, solution!: Solution;
  const estimate = await boundedTail(problem, (...settled) => ([inverter, solution] = settled)).catch(
    unlessTooCoarse,
  );
  if (!estimate) return undefined;
  const used = [...new Set(solution.levels.map(({ series }) => series))];
  const columns = used.reduce((sum, { contour }) => sum + 2 * contour.terms, 0);
  if (8 * (STATE_GROUPS + 1) * inverter.tables!.rows * columns > MOST_TABLE_BYTES) return undefined;

  const series: StoredSeries[] = [];
  for (const one of used) {
    const levels = [...solution.levels.keys()].filter((place) => solution.levels[place].series === one);
    series.push({ levels, ...(await storeSeries(problem, inverter, one)) });
  }
  const { factorLoadings, names, rows } = problem.book;
  const keys = Array.from(factorLoadings.start.subarray(1), (_, vector) =>
    loadingKey(factorLoadings, vector),
  );
  const { radii, lowestIndex } = profileOf(problem);
  const tables = {
    sectors: new Map(keys.map((key, sector) => [key, sector])),
    sectorOfRow: rows.name.map((name) => names.loadingVector[name]),
    profile: { radii, lowestIndex },
    hasLgdFactor: hasLgdFactor(problem),
    latticeStep: latticeStep(problem, used),
    series,
  };
  return { risk: estimate.risk, tables };
}

function latticeStep(problem: Problem, series: Series[]): number {
  const task = { modes: profileOf(problem).modes, tails: new Float64Array() };
  const { unit } = problem.runner.engine.run(kernelOf("convolution", problem.model).lossRange, task);
  const seen = series.filter(({ hiddenStep, contour }) => hiddenStep > LEAST_STEP * contour.period);
  return Math.max(unit, ...seen.map(({ hiddenStep }) => 2 * hiddenStep));
}

async function storeSeries(
  { runner }: Problem,
  inverter: Inverter,
  { contour, integral }: Series,
): Promise<Omit<StoredSeries, "levels">> {
  const tables = inverter.tables!;
  const table = await inverter.tableOf(contour);
  const model = tables.model(table);
  const { setup } = integral.rule!;
  const nodes = GROWTH * integral.rule!.nodes;
  const pass: StatePass = {
    contour,
    rule: { ...setup.quasiRandom!, size: nodes / STATE_GROUPS },
    negligible: (NEGLIGIBLE * inverter.rarest) / nodes,
    cost: GROWTH * inverter.integrator.costOf(tables.stateCost(2 * contour.terms)),
  };
  const { sectors } = tables.grid;
  const width = table.values.length / tables.rows;
  const length = width * nodesOf(tables.grid);
  const projections = Array.from({ length: sectors }, () => new Float64Array(STATE_GROUPS * length));
  const { projection } = kernelOf("inversion", model);
  const ofAllStates = { losses: Float64Array.of(contour.top), slight: 0 };
  await overStates(
    runner,
    projection,
    ofAllStates,
    { ...pass, cost: PROJECTION_COST * pass.cost },
    (sums, group) => {
      for (let row = 0; row < tables.rows; row++) {
        const start = group * length + Math.floor(row / sectors) * width;
        addScaled(projections[row % sectors], 1, sums.subarray(row * width, (row + 1) * width), start);
      }
    },
  );
  return { ...pass, model, projections, sums: await integrateTable(runner, pass, model) };
}

/** The `sums` of a stored series, for the table in `model`. */
export async function integrateTable(
  runner: Runner,
  pass: StatePass,
  model: ModelSetup,
): Promise<Float64Array> {
  let totals: Float64Array | undefined;
  await overStates(runner, kernelOf("inversion", model).transform, {}, pass, (sums, group) =>
    addScaled((totals ??= new Float64Array(STATE_GROUPS * sums.length)), 1, sums, group * sums.length),
  );
  return totals!;
}

function overStates<Task extends object>(
  runner: Runner,
  operation: Operation<NoInfer<Task> & TransformTask, IntegralSums>,
  task: Task,
  { contour, rule, negligible, cost }: StatePass,
  add: (sums: Float64Array, group: number) => void,
): Promise<void> {
  const length = Math.ceil(rule.size / Math.ceil(cost / STATE_GROUPS / ALLOWANCES.integration.task));
  const tasks: (Task & TransformTask)[] = [];
  for (let part = 0; part < STATE_GROUPS; part++)
    for (let from = 0; from < rule.size; from += length) {
      const to = Math.min(from + length, rule.size);
      const nodes = { rule: { quasiRandom: rule }, part, parts: 1, from, to, isByNode: false };
      tasks.push({ ...task, contour, negligible, nodes });
    }
  return runner.map(operation, tasks, cost, ({ sums }, index) => add(sums, tasks[index].nodes.part));
}
