// The host's side of assembly/manage/common/.
import { ALLOWANCES } from "../../costs.js";
import { concatenated } from "../../measures/concatenated.js";
import type { Problem } from "../../methods/method.js";
import { FOLDS } from "../../methods/simulation/parts.js";
import { findTail, fitProposal } from "../../methods/simulation/proposal.js";
import { Simulator } from "../../methods/simulation/simulator.js";
import { encodeModel } from "../../model/encode.js";
import type { Runner } from "../../run/runner.js";
import type { CommonCosts, CommonSetup, CommonShard, Grouping, Shifts } from "../../wasm/boundary.js";
import { kernelOf, type Kernel, type Operation } from "../../wasm/kernel.js";
import { commonStates } from "./states.js";
import { commonUnits, type KeyedBook } from "./units.js";

/** How importance sampling reaches one book's tail, in the common normals. */
interface Aim {
  book: number;
  shifts: Shifts;
  reference: Float64Array;
  twistFrom: number;
  stress: number;
}

/** A shard, and the fold that it counts in. */
export type FoldShard = CommonShard & { fold: number };

const PILOT_STRATA = 128;
/** Most of the variance of a difference comes from a few large obligors, and drawing those anew is cheap. */
const RESAMPLED = 128;
const DRAWS_A_STATE = { least: 4, most: 32 };
const LARGEST_SHARD = 1 << 12;
/** None of `Stream`, which the pilots draw from. */
const STREAM = 7;
/** A mean lies mostly in ordinary states, so for one this share of the states is not shifted. */
const UNSHIFTED_SHARE = 0.7;

/** Draws scenarios for several books at once, from a mixture of the proposals that suit some of them. */
export class CommonSimulator {
  readonly #aims: Aim[] = [];
  #kernel!: Kernel<"commonScenarios">;
  #costs!: CommonCosts;
  #shifts: Shifts | undefined;
  #shards = 0;

  private constructor(
    /** Their states come from the common normals. */
    private readonly problems: Problem[],
    private readonly setup: Pick<CommonSetup, "books" | "counts" | "reference">,
    private readonly runner: Runner,
  ) {}

  /** `runner` has the module of assembly/extras.ts. Nothing can be drawn before `aimAt`. */
  static async open(books: KeyedBook[], runner: Runner): Promise<CommonSimulator> {
    const states = await runner.follow(commonStates(books.map(({ problem }) => problem.book)));
    const units = commonUnits(books);
    await runner.pause();
    const problems = books.map(({ problem }, place): Problem => {
      const book = { ...problem.book, factors: states.books[place].factors };
      return { ...problem, book, model: encodeModel(book) };
    });
    const setups = problems.map((problem, place) => {
      const { normals, hasSameStates } = states.books[place];
      const grouping = groupingOf(problem);
      return { model: problem.model, normals, hasSameStates, ...units.books[place], grouping };
    });
    const reference = new Float64Array(states.dimension);
    return new CommonSimulator(problems, { books: setups, counts: units.counts, reference }, runner);
  }

  get kernel(): Kernel<"commonScenarios"> {
    return this.#kernel;
  }

  /** How many scenarios should share a state: about as many as take the time of the state itself. */
  get draws(): number {
    const { stateCost, drawCost, mayShareStates } = this.#costs;
    const { least, most } = DRAWS_A_STATE;
    return mayShareStates ? Math.min(Math.max(Math.round(stateCost / drawCost), least), most) : 1;
  }

  /** In nanoseconds. */
  stateCost(draws: number): number {
    return this.#costs.stateCost + draws * this.#costs.drawCost;
  }

  isAimedAt(book: number): boolean {
    return this.#aims.some((aim) => aim.book === book);
  }

  /** Adds these books' tails to those that it aims at. While there are none, it is plain Monte Carlo. */
  async aimAt(books: number[]): Promise<void> {
    const aims = this.#aims;
    for (const book of books) if (!this.isAimedAt(book)) aims.push(await this.#aimOf(book));
    this.#shifts = aims.length > 0 ? mixture(aims.map(({ shifts }) => shifts)) : undefined;
    this.#kernel = kernelOf("commonScenarios", {
      ...this.setup,
      reference: aims[0]?.reference ?? this.setup.reference,
      aimed: Int32Array.from(aims.flatMap(({ book, shifts }) => Array.from(shifts.targetLosses, () => book))),
      resampled: aims.length > 0 ? RESAMPLED : 0,
      stress: Math.min(...aims.map(({ stress }) => stress)),
      twistFrom: Math.min(...aims.map(({ twistFrom }) => twistFrom)),
    });
    await this.runner.map(this.#kernel.costs, [{}], 0, (costs) => (this.#costs = costs));
  }

  /** New shards, independent of all before, that have so many states among them, and about as many in each fold. */
  shards(states: number, draws: number, { isForMeans = false } = {}): FoldShard[] {
    const longest = Math.ceil(ALLOWANCES.simulation.replicate / this.stateCost(draws));
    const count = FOLDS * Math.ceil(states / FOLDS / Math.min(longest, LARGEST_SHARD));
    const shifts = isForMeans && this.#shifts ? nearOrdinaryStates(this.#shifts) : this.#shifts;
    return Array.from({ length: Math.min(count, states) }, (_, place) => ({
      seed: this.problems.at(-1)!.job.seed,
      stream: STREAM,
      shard: this.#shards++,
      states: Math.floor(states / count) + Number(place < states % count),
      draws,
      shifts,
      fold: place % FOLDS,
    }));
  }

  /** Hands over the answers in the order of the shards. */
  async run<Shard extends FoldShard, Answer>(
    operation: Operation<NoInfer<Shard>, Answer>,
    shards: Shard[],
    onAnswer: (answer: Answer, shard: Shard) => void,
  ): Promise<void> {
    const cost = shards.reduce((sum, { states, draws }) => sum + states * this.stateCost(draws), 0);
    await this.runner.map(operation, shards, cost, (answer, place) => onAnswer(answer, shards[place]));
  }

  /** The proposal that importance sampling would fit to the book alone. */
  async #aimOf(book: number): Promise<Aim> {
    const problem = { ...this.problems[book], contributions: undefined };
    const tail = await findTail(problem);
    await problem.runner.pause();
    const { reference, twistFrom, stress } = tail;
    const pilot = await Simulator.open(problem, { reference, twistFrom, stress, mayResample: false });
    const scheme = { draws: 1, replicate: pilot.statesWithinTask(PILOT_STRATA, 1) };
    const shifts = await fitProposal(pilot, tail, scheme);

    const { normals } = this.setup.books[book];
    const [own, common] = [reference.length, this.setup.reference.length];
    const inCommon = (vectors: Float64Array) => {
      const placed = new Float64Array((vectors.length / own) * common);
      vectors.forEach((entry, at) => (placed[Math.floor(at / own) * common + normals[at % own]] = entry));
      return placed;
    };
    return {
      book,
      shifts: { ...shifts, axes: inCommon(shifts.axes) },
      reference: inCommon(reference),
      twistFrom,
      stress,
    };
  }
}

/** The job's groups, or else the whole book as one. */
function groupingOf({ contributions, book }: Problem): Grouping {
  const { group = new Int32Array(book.rows.name.length), protectionGroup, ids } = contributions?.groups ?? {};
  return { group, protectionGroup, uncertainLosses: new Float64Array(ids?.length ?? 1) };
}

/** In equal shares. */
function mixture(all: Shifts[]): Shifts {
  const joined = (key: Exclude<keyof Shifts, "targets">) =>
    concatenated(
      Float64Array,
      all.map((shifts) => shifts[key]),
    );
  let first = 0;
  const targets = all.map((shifts) => {
    const own = shifts.targets.map((target) => (target < 0 ? target : first + target));
    first += shifts.targetLosses.length;
    return own;
  });
  return {
    axes: joined("axes"),
    distances: joined("distances"),
    spreads: joined("spreads"),
    widths: joined("widths"),
    bends: joined("bends"),
    shares: joined("shares").map((share) => share / all.length),
    targets: concatenated(Int32Array, targets),
    targetLosses: joined("targetLosses"),
  };
}

function nearOrdinaryStates(shifts: Shifts): Shifts {
  const { shares, targets } = shifts;
  const unshifted = shares.reduce((sum, share, part) => sum + (targets[part] < 0 ? share : 0), 0);
  const scale = (part: number) =>
    targets[part] < 0 ? UNSHIFTED_SHARE / unshifted : (1 - UNSHIFTED_SHARE) / (1 - unshifted);
  return { ...shifts, shares: shares.map((share, part) => share * scale(part)) };
}
