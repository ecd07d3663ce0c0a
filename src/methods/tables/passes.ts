// The passes over obligors at the nodes. A row of a table is a sum or a product over a sector's obligors, so a vast book
// is taken in shards, which any thread can work on.
import { ALLOWANCES } from "../../costs.js";
import type { Kernels, ModelSetup, BookShard, TableGrid, TableTask } from "../../wasm/boundary.js";
import { kernelOf, type Kernel, type Operation } from "../../wasm/kernel.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { hasLgdFactor, nodesOf } from "./grid.js";

type Operations = Kernels["sectorShards"]["operations"];
type Name = keyof Operations;
type TaskOf<Key extends Name> = Operations[Key]["input"]["task"];
type AnswerOf<Key extends Name> = Operations[Key]["output"];

/** A shard has at most this many classes; and a book is taken whole up to twice as many. */
const SHARD = 20_000;
/** A larger book that is taken whole stays on one thread, since each thread would hold a copy of it. */
const MOST_SHARED_CLASSES = 250_000;

const NONE = new Float64Array();
export const NO_NAMES: Partial<ModelSetup> = {
  names: { pd: NONE, rho: NONE, count: NONE, loadingVector: new Int32Array(), intensity: undefined },
  rows: { name: new Int32Array(), ead: NONE, lgd: NONE, lowestLgd: NONE, highestLgd: NONE },
  randomLgd: undefined,
  migration: undefined,
};

/** A book with all its sectors on one factor, whose states are the nodes. */
export function nodesModel(model: ModelSetup, sectors: number, isLgdSecond: boolean): ModelSetup {
  return {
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
  };
}

export class Passes {
  readonly whole: Kernel<"sectorNodes">;
  readonly #byShard: Kernel<"sectorShards">;
  readonly #shards?: BookShard[];

  constructor(
    private readonly problem: Problem,
    private readonly grid: TableGrid,
  ) {
    const model = nodesModel(problem.model, grid.sectors, hasLgdFactor(problem));
    this.whole = kernelOf("sectorNodes", model);
    this.#byShard = kernelOf("sectorShards", { ...model, ...NO_NAMES });
    this.#shards = shardsOf(problem);
  }

  /** The nodes in ranges, for a pass that takes `cost` nanoseconds in all. */
  ranges(cost: number, shards = this.#shards?.length ?? 1): TableTask[] {
    const { grid } = this;
    const nodes = nodesOf(grid);
    const isShared = profileOf(this.problem).counts.length / shards <= MOST_SHARED_CLASSES;
    const length = isShared ? Math.ceil(nodes / Math.ceil(cost / shards / ALLOWANCES.tableTask)) : nodes;
    return Array.from({ length: Math.ceil(nodes / length) }, (_, index) => ({
      grid,
      from: index * length,
      to: Math.min((index + 1) * length, nodes),
    }));
  }

  /** Each task on each shard in turn, up to `most` shards. */
  map<Key extends Name>(
    name: Key,
    tasks: TaskOf<Key>[],
    cost: number,
    onAnswer: (answer: AnswerOf<Key>, task: number, shard: number) => void,
    most = Infinity,
  ): Promise<void> {
    const operation = (this.#shards ? this.#byShard : this.whole)[name] as Operation<unknown, AnswerOf<Key>>;
    const all = this.#shards?.slice(0, most).flatMap((shard) => tasks.map((task) => ({ shard, task })));
    return this.problem.runner.map(operation, all ?? tasks, cost, (answer, index) =>
      onAnswer(answer, index % tasks.length, Math.floor(index / tasks.length)),
    );
  }

  /** Each of an operation's figures, for the classes in order. */
  async byClass<Key extends "momentContributions" | "transformContributions">(
    name: Key,
    task: TaskOf<Key>,
    cost: number,
  ): Promise<Float64Array[]> {
    const classes = profileOf(this.problem).counts.length;
    const stride = this.#shards?.length ?? 1;
    let columns: Float64Array[] | undefined;
    await this.map(name, [task], cost, ({ values, places }, _, shard) => {
      const width = values.length / places.length;
      columns ??= Array.from({ length: width }, () => new Float64Array(classes));
      columns.forEach((figures, column) => {
        for (let i = 0; i < places.length; i++)
          figures[shard + i * stride] = values[places[i] * width + column];
      });
    });
    return columns!;
  }
}

/**
 * Deals the classes out in turn, each as a pool with one row, so that every shard is a sample of the book. Random LGD and
 * migration have arrays of their own, and such a book is taken whole.
 */
function shardsOf(problem: Problem): BookShard[] | undefined {
  const { names, rows, randomLgd, migration } = problem.model;
  const { counts, classOf } = profileOf(problem);
  if (randomLgd || migration || counts.length <= 2 * SHARD) return undefined;
  const losses = new Float64Array(classOf.length);
  for (let row = 0; row < rows.name.length; row++) losses[rows.name[row]] += rows.ead[row] * rows.lgd[row];
  const length = Math.ceil(counts.length / SHARD);
  const ones = new Float64Array(SHARD).fill(1);
  const own = Int32Array.from(ones, (_, name) => name);
  const shards = Array.from({ length }, (_, shard): BookShard => {
    const size = Math.ceil((counts.length - shard) / length);
    const [pd, rho, count, ead] = Array.from({ length: 4 }, () => new Float64Array(size));
    const lgd = ones.subarray(0, size);
    return {
      names: { pd, rho, count, loadingVector: new Int32Array(size), intensity: undefined },
      rows: { name: own.subarray(0, size), ead, lgd, lowestLgd: lgd, highestLgd: lgd },
    };
  });
  for (let name = 0; name < classOf.length; name++) {
    const c = classOf[name];
    if (c < 0) continue;
    const shard = shards[c % length];
    const at = Math.floor(c / length);
    shard.names.pd[at] = names.pd[name];
    shard.names.rho[at] = names.rho[name];
    shard.names.count[at] = counts[c];
    shard.names.loadingVector[at] = names.loadingVector[name];
    shard.rows.ead[at] = losses[name];
  }
  return shards;
}
