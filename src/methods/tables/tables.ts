// The sector tables of assembly/analytic/tables/. They are plain arrays, and the kernels that integrate over states get
// them in place of the book's names, so that neither a state nor a thread costs more for a larger book.
import { COSTS } from "../../costs.js";
import { concatenated } from "../../measures/concatenated.js";
import type {
  ContourSetup,
  ModelSetup,
  MomentRows,
  TableGrid,
  TableRows,
  TailEdge,
} from "../../wasm/boundary.js";
import type { Engine } from "../../wasm/engine.js";
import { kernelOf, type Kernel } from "../../wasm/kernel.js";
import { Integral } from "../integration/integral.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { perProblem } from "../per-problem.js";
import { findEdge } from "./edge.js";
import { gridOf, hasLgdFactor, hasSectors, nodesOf } from "./grid.js";
import { nodesModel, NO_NAMES, Passes } from "./passes.js";
import { interpolationError } from "./smoothness.js";

/** How many nodes a value is interpolated from along each axis. Wide tables on two axes can afford fewer. */
const ORDER = { usual: 6, twoAxes: 4 };
/** The tables are left unused if their means may be off by this share of the tolerance. */
const MOST_ERROR = 0.25;
/** Contributions get their intervals from so many groups of replicates: fewer where each group takes much memory. */
const GROUPS = { usual: 8, large: 4, mostUsualValues: 1 << 19 };

/** Nanoseconds to enter a node or a state, and find every class's conditional mean and variance. */
export function classesCost(problem: Problem): number {
  const { counts, width } = profileOf(problem);
  return counts.length * (COSTS.integration.class + COSTS.integration.outcome * width);
}

export const nodesKernel = (...model: Parameters<typeof nodesModel>): Kernel<"sectorNodes"> =>
  kernelOf("sectorNodes", nodesModel(...model));

export class Tables {
  readonly rows: number;
  readonly passes: Passes;
  /** The kernel that reads only the moments. */
  deviation!: Kernel<"deviation">;
  /** For a tail with one mode. */
  edge?: TailEdge;
  /** The conditional means and variances, with bounds on the book's gain and loss. */
  readonly moments: MomentRows;
  /** About how far off an interpolated mean loss may be, as a share of itself or of a bad year's. */
  error = 0;

  private constructor(
    private readonly problem: Problem,
    readonly grid: TableGrid,
  ) {
    this.rows = nodesOf(grid) * grid.sectors;
    this.passes = new Passes(problem, grid);
    this.moments = {
      moments: new Float64Array(2 * this.rows),
      values: new Float64Array(),
      gain: 0,
      largest: 0,
    };
  }

  /** Nothing if the book has no grid, or its conditional means are too rough for it. */
  static async of(problem: Problem): Promise<Tables | undefined> {
    const grid = gridOf(problem);
    if (!grid) return undefined;
    const tables = new Tables(problem, grid);
    const { passes, moments: whole } = tables;
    const cost = tables.passCost(0);
    const ranges = passes.ranges(cost);
    // Only a book that is taken whole can gain.
    await passes.map("moments", ranges, cost, ({ moments, gain, largest }, range) => {
      const start = 2 * grid.sectors * ranges[range].from;
      moments.forEach((moment, at) => (whole.moments[start + at] += moment));
      whole.gain = Math.max(whole.gain, gain);
      if (range === 0) whole.largest += largest;
    });
    tables.error = interpolationError(profileOf(problem), grid, whole.moments);
    if (tables.error > MOST_ERROR * problem.job.tolerance) return undefined;
    tables.deviation = kernelOf("deviation", tables.model());
    tables.edge = await findEdge(problem, tables);
    return tables;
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

  /** The table of assembly/analytic/inversion/sector-transforms.ts. */
  async transforms(contour: ContourSetup, nodeCost: number): Promise<TableRows> {
    const cost = this.passCost(nodeCost);
    const tasks = this.passes.ranges(cost).map((range) => ({ ...range, contour }));
    const pieces: TableRows[] = [];
    await this.passes.map("transforms", tasks, cost, (rows, range) => {
      if (pieces[range]) multiplyInto(pieces[range], rows, contour.terms);
      else pieces[range] = rows;
    });
    return joined(pieces);
  }

  /** What a kernel is set up with in place of the book: the tables, and whichever `names` they leave out. */
  model(
    { moments, values }: TableRows = this.moments,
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

  /** From a projection of 2 or 4 `cumulants` that begins at `start` among some sums: the figure of one obligor of each class. */
  async contributions(
    sums: Integral,
    start: number,
    { isCentred = false, cumulants = 2 } = {},
  ): Promise<Integral> {
    const { parts, isRandom } = sums.grouped(this.groups(2));
    const tables = parts.map((part) => part.subarray(start, start + cumulants * this.rows));
    const task = { grid: this.grid, projections: concatenated(Float64Array, tables), cumulants, isCentred };
    const cost = this.passCost(parts.length * profileOf(this.problem).counts.length);
    return new Integral(await this.passes.byClass("momentContributions", task, cost), isRandom);
  }
}

/** By engine, since tables keep their kernel's engine alive, and that is shed to make room for the result. */
const known = new WeakMap<Engine, (problem: Problem) => Promise<Tables | undefined>>();

export function tablesOf(problem: Problem): Promise<Tables | undefined> {
  // A vast book's profile sheds the engine.
  if (hasSectors(problem)) profileOf(problem);
  const { engine } = problem.runner;
  if (!known.has(engine))
    known.set(
      engine,
      perProblem((posed) => Tables.of(posed)),
    );
  return known.get(engine)!(problem);
}

/** Adds independent obligors to some rows of transforms. A row has a mean, an atom, and real and imaginary parts. */
function multiplyInto({ moments, values }: TableRows, other: TableRows, terms: number): void {
  other.moments.forEach((shift, at) => (moments[at] += shift));
  const factors = other.values;
  for (let row = 0; row < values.length; row += 2 + 2 * terms) {
    values[row] += factors[row];
    values[row + 1] *= factors[row + 1];
    for (let re = row + 2, im = re + terms; re < row + 2 + terms; re++, im++) {
      const real = values[re];
      values[re] = real * factors[re] - values[im] * factors[im];
      values[im] = real * factors[im] + values[im] * factors[re];
    }
  }
}

export function joined(pieces: TableRows[]): TableRows {
  const join = (name: keyof TableRows): Float64Array =>
    concatenated(
      Float64Array,
      pieces.map((piece) => piece[name]),
    );
  return pieces.length === 1 ? pieces[0] : { moments: join("moments"), values: join("values") };
}
