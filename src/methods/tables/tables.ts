// The sector tables of assembly/analytic/tables/. They are plain arrays, and the kernels that integrate over states get
// them in place of the book's names, so that neither a state nor a thread costs more for a larger book.
import { ALLOWANCES, COSTS } from "../../costs.js";
import { concatenated } from "../../measures/concatenated.js";
import { dot } from "../../model/dot.js";
import type {
  ClassFigures,
  ModelSetup,
  MomentRows,
  TableGrid,
  TableRows,
  TableTask,
  TailEdge,
} from "../../wasm/boundary.js";
import type { Engine } from "../../wasm/engine.js";
import { kernelOf, type Kernel, type Operation } from "../../wasm/kernel.js";
import { ask } from "../ask.js";
import { Integral } from "../integration/integral.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { perProblem } from "../per-problem.js";
import { gridOf, hasLgdFactor, nodesOf } from "./grid.js";
import { interpolationError } from "./smoothness.js";

/** How many nodes a value is interpolated from along each axis. Wide tables on two axes can afford fewer. */
const ORDER = { usual: 6, twoAxes: 4 };
/** The tables are left unused if their means may be off by this share of the tolerance. */
const MOST_ERROR = 0.25;
/** Contributions get their intervals from so many groups of replicates: fewer where each group takes much memory. */
const GROUPS = { usual: 8, large: 4, mostUsualValues: 1 << 19 };
/** A larger book's nodes stay on one thread, since each thread would hold a copy of it. */
const MOST_SHARED_CLASSES = 250_000;

/** Finding the tail's edge takes twice the square of this many states. */
const MOST_EDGE_DIMENSIONS = 64;
/** Modes whose cosine with the first is at least this lie on its edge. */
const ONE_MODE = 0.75;

const NONE = new Float64Array();
const NO_NAMES: Partial<ModelSetup> = {
  names: { pd: NONE, rho: NONE, count: NONE, loadingVector: new Int32Array(), intensity: undefined },
  rows: { name: new Int32Array(), ead: NONE, lgd: NONE, lowestLgd: NONE, highestLgd: NONE },
  randomLgd: undefined,
  migration: undefined,
};

/** Nanoseconds to enter a node or a state, and find every class's conditional mean and variance. */
export function classesCost(problem: Problem): number {
  const { counts, width } = profileOf(problem);
  return counts.length * (COSTS.integration.class + COSTS.integration.outcome * width);
}

/** A book with all its sectors on one factor, whose states are the nodes. */
export function nodesKernel(model: ModelSetup, sectors: number, isLgdSecond: boolean): Kernel<"sectorNodes"> {
  return kernelOf("sectorNodes", {
    ...model,
    factorLoadings: {
      start: Int32Array.from({ length: sectors + 1 }, (_, sector) => sector),
      factor: new Int32Array(sectors),
      weight: new Float64Array(sectors).fill(1),
    },
    factors: { rank: 1, root: Float64Array.of(1) },
    stress: undefined,
    // An LGD factor that is independent of the index is the second normal itself.
    randomLgd: isLgdSecond ? { ...model.randomLgd!, factorCorrelation: 0 } : model.randomLgd,
  });
}

export class Tables {
  readonly rows: number;
  readonly nodes: Kernel<"sectorNodes">;
  /** The kernel that reads only the moments. */
  deviation!: Kernel<"deviation">;
  /** For a tail with one mode. */
  edge?: TailEdge;
  #moments!: MomentRows;

  private constructor(
    private readonly problem: Problem,
    readonly grid: TableGrid,
  ) {
    const { sectors } = grid;
    this.rows = nodesOf(grid) * sectors;
    this.nodes = nodesKernel(problem.model, sectors, hasLgdFactor(problem));
  }

  /** Nothing if the book has no grid, or its conditional means are too rough for it. */
  static async of(problem: Problem): Promise<Tables | undefined> {
    const grid = gridOf(problem);
    if (!grid) return undefined;
    const tables = new Tables(problem, grid);
    const pieces = await tables.#pieces(tables.nodes.moments, {}, 0);
    const gain = Math.max(...pieces.map((piece) => piece.gain));
    tables.#moments = { ...pieces[0], ...joined(pieces), gain };
    const error = interpolationError(profileOf(problem), grid, tables.#moments.moments);
    if (error > MOST_ERROR * problem.job.tolerance) return undefined;
    tables.deviation = kernelOf("deviation", tables.model());
    tables.edge = await tables.#findEdge();
    return tables;
  }

  async #findEdge(): Promise<TailEdge | undefined> {
    const { modes, dimension, radii } = profileOf(this.problem);
    const mode = modes.slice(0, dimension);
    if (dimension < 2 || dimension > MOST_EDGE_DIMENSIONS) return undefined;
    for (let at = dimension; at < modes.length; at += dimension)
      if (dot(mode, modes.subarray(at)) < ONE_MODE) return undefined;
    const search = { mode, radius: Math.max(radii.at(-1)!, 1) };
    const [edge] = await ask(
      this.problem,
      this.deviation.edge,
      [search],
      2 * dimension * dimension * this.stateCost(),
    );
    return edge;
  }

  /** The table of conditional means and variances, with bounds on the book's gain and loss. */
  get moments(): MomentRows {
    return this.#moments;
  }

  /** Nanoseconds to read `columns` of a table in one state. */
  stateCost(columns = 0): number {
    const { sectors, second } = this.grid;
    const stencil = second.size > 1 ? ORDER.twoAxes * ORDER.twoAxes : ORDER.usual;
    return sectors * (COSTS.tables.sector + COSTS.tables.value * stencil * (columns + 16));
  }

  /** Nanoseconds for a pass over the nodes, at each of which a method spends `nodeCost` on top of the moments. */
  passCost(nodeCost: number): number {
    return nodesOf(this.grid) * (classesCost(this.problem) + profileOf(this.problem).enterCost + nodeCost);
  }

  /** Works out a method's own table. */
  async fill<Task extends object>(
    operation: Operation<NoInfer<Task> & TableTask, TableRows>,
    task: Task,
    nodeCost: number,
  ): Promise<TableRows> {
    return joined(await this.#pieces(operation, task, nodeCost));
  }

  /** What a kernel is set up with in place of the book: the tables, and whichever `names` they leave out. */
  model(
    { moments, values }: TableRows = this.#moments,
    { extraOrder = 0, names = NO_NAMES } = {},
  ): ModelSetup {
    const { grid } = this;
    const { model } = this.problem;
    const { dimension } = profileOf(this.problem);
    const lgdCorrelation = hasLgdFactor(this.problem) ? model.randomLgd!.factorCorrelation : 1;
    const order = extraOrder + (grid.second.size > 1 ? ORDER.twoAxes : ORDER.usual);
    const tables = {
      grid,
      dimension,
      lgdCorrelation,
      moments,
      values,
      order,
      momentOrder: extraOrder + ORDER.usual,
    };
    return { ...model, ...names, tables };
  }

  /** Into how many groups the replicates of a projection with `columns` should be gathered. */
  groups(columns: number): number {
    const values = Math.max(this.rows * columns, 8 * profileOf(this.problem).counts.length);
    return values > GROUPS.mostUsualValues ? GROUPS.large : GROUPS.usual;
  }

  /** From the projection of the moments that begins at `start` among some sums: the figure of one obligor of each class. */
  async contributions(sums: Integral, start: number, { isCentred = false } = {}): Promise<Integral> {
    const { parts, isRandom } = sums.grouped(this.groups(2));
    const tables = parts.map((part) => part.subarray(start, start + 2 * this.rows));
    const task = { grid: this.grid, projections: concatenated(Float64Array, tables), isCentred };
    const cost = this.passCost(parts.length * profileOf(this.problem).counts.length);
    const [figures] = await ask(this.problem, this.nodes.momentContributions, [task], cost);
    return new Integral(columnsOf(figures), isRandom);
  }

  #pieces<Task extends object, Answer>(
    operation: Operation<NoInfer<Task> & TableTask, Answer>,
    task: Task,
    nodeCost: number,
  ): Promise<Answer[]> {
    const { grid } = this;
    const nodes = nodesOf(grid);
    const cost = this.passCost(nodeCost);
    const isShared = profileOf(this.problem).counts.length <= MOST_SHARED_CLASSES;
    const length = isShared ? Math.ceil(nodes / Math.ceil(cost / ALLOWANCES.tableTask)) : nodes;
    const tasks = Array.from({ length: Math.ceil(nodes / length) }, (_, index) => ({
      ...task,
      grid,
      from: index * length,
      to: Math.min((index + 1) * length, nodes),
    }));
    return ask(this.problem, operation, tasks, cost / tasks.length);
  }
}

/** By engine, since tables keep their kernel's engine alive, and that is shed to make room for the result. */
const known = new WeakMap<Engine, (problem: Problem) => Promise<Tables | undefined>>();

export function tablesOf(problem: Problem): Promise<Tables | undefined> {
  const { engine } = problem.runner;
  if (!known.has(engine))
    known.set(
      engine,
      perProblem((posed) => Tables.of(posed)),
    );
  return known.get(engine)!(problem);
}

/** Each of the figures, for the classes in order. */
export function columnsOf({ values, places }: ClassFigures): Float64Array[] {
  const width = values.length / places.length;
  const columns = Array.from({ length: width }, () => new Float64Array(places.length));
  for (let c = 0; c < places.length; c++)
    for (let column = 0; column < width; column++) columns[column][c] = values[places[c] * width + column];
  return columns;
}

function joined(pieces: TableRows[]): TableRows {
  const join = (name: keyof TableRows): Float64Array =>
    concatenated(
      Float64Array,
      pieces.map((piece) => piece[name]),
    );
  return pieces.length === 1 ? pieces[0] : { moments: join("moments"), values: join("values") };
}
