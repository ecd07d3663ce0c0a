// The VaR and ES of several books, and the differences between them, from one run of common scenarios.
import { ALLOWANCES } from "../../costs.js";
import type { CheckedJob } from "../../job/check.js";
import { concatenated } from "../../measures/concatenated.js";
import { confidenceFactor } from "../../measures/confidence.js";
import { FOLDS } from "../../methods/simulation/parts.js";
import { scenarioLimit } from "../../methods/simulation/simulate.js";
import { ENOUGH_SCENARIOS } from "../../methods/simulation/stopping.js";
import type { Runner } from "../../run/runner.js";
import { CUT_FIELDS, type CommonLosses } from "../../wasm/boundary.js";
import { callExtra } from "../../wasm/extras.js";
import { riskAt, type TailRisk } from "../differences.js";
import type { CommonSimulator, FoldShard } from "./simulator.js";
import type { KeyedBook } from "./units.js";

/** Two of the books, by their places, at one level. */
export interface Pair {
  from: number;
  to: number;
  level: number;
}

/** One book of a pair. Its figures are the same in every pair. */
export interface Tail {
  risk: Required<TailRisk>;
  /** As in `PairedTails`. */
  cut: Float64Array;
  effectiveCount: number;
}

export interface PairTails extends Pair {
  tails: [from: Tail, to: Tail];
  change: Required<TailRisk>;
  /** Whether either VaR is next to an atom or a gap, so that its interval may never narrow. */
  isStepped: boolean;
}

export interface TailRun {
  scenarios: number;
  shards: FoldShard[];
  pairs: PairTails[];
  /** How many times wider than wanted the worst interval is. */
  excess: number;
  /** Whether too few scenarios reach some tail for the intervals to be trusted. */
  isThin: boolean;
}

export interface TailRequest {
  pairs: Pair[];
  /** As in `TailRun`. */
  excessOf(pairs: PairTails[]): number;
  /** The same, of further intervals that are narrowed only while the run stays short. */
  wishedExcessOf?(pairs: PairTails[]): number;
  /** Exactly so many scenarios, whatever the excess. */
  scenarios?: number;
  /** The most scenarios, and the most nanoseconds. */
  most: { scenarios: number; cost: number };
  onProgress(fraction: number, scenarios: number): void;
}

const FIRST_STATES = 48 * FOLDS;
const FIRST_SCENARIOS = 20_000;
const FEWEST_STATES = 8 * FOLDS;
const FIRST_ROUND_COST = 1e9;
/** Every scenario's loss in every book is kept, so their number is bounded. */
export const mostScenarios = (books: number): number => Math.floor(16e6 / Math.max(books + 1, 4));
const SHORT_RUN_COST = 5e9;
export const MARGIN = 1.2;
export const MOST_GROWTH = 16;
/** A book is aimed at if its tail has less than this share of the effective scenarios of the best served. */
const NEGLECTED = 0.2;

/** The limits that a job sets to a run. */
export const limitsOf = (job: CheckedJob, books: number): TailRequest["most"] => ({
  scenarios: Math.min(scenarioLimit(job) ?? Infinity, mostScenarios(books)),
  cost: scenarioLimit(job) ? Infinity : ALLOWANCES.manage,
});

/**
 * Importance sampling aims at the first and the last book, and at any other that the first round shows to need it. Rounds
 * are added until the request is met.
 */
export async function simulateTails(
  simulator: CommonSimulator,
  books: KeyedBook[],
  request: TailRequest,
): Promise<TailRun> {
  const { job, runner } = books.at(-1)!.problem;
  const isPlain = job.method.type === "monte-carlo";
  await simulator.aimAt(isPlain ? [] : [books.length - 1, 0]);
  const sizes = request.pairs.map(({ from, to }) => largestChange(books[from], books[to]));
  const draws =
    request.scenarios || request.most.scenarios < FIRST_STATES * simulator.draws ? 1 : simulator.draws;
  const cost = simulator.stateCost(draws);
  const affordable = Math.max(Math.floor(request.most.cost / cost), FEWEST_STATES);
  const most = request.scenarios ?? Math.min(Math.floor(request.most.scenarios / draws), affordable);
  const inFolds = (states: number) => Math.min(FOLDS * Math.ceil(states / FOLDS), most);
  const first = inFolds(
    Math.max(
      Math.min(Math.max(FIRST_STATES, FIRST_SCENARIOS / draws), FIRST_ROUND_COST / cost),
      FEWEST_STATES,
    ),
  );

  let sample = new CommonSample(books.length);
  for (let states = first, expected = request.scenarios ?? MOST_GROWTH * first, isFirst = true; ;) {
    runner.budget.allowScenarios(states * draws);
    const shards = simulator.shards(states - sample.size / draws, draws);
    await simulator.run(simulator.kernel.losses, shards, (losses, shard) => {
      sample.add(losses, shard);
      request.onProgress(Math.min(sample.size / draws / expected, 1), sample.size);
    });
    const pairs = await sample.compare(request.pairs, sizes, runner);
    const counts = pairs.flatMap(({ from, to, tails }) =>
      [from, to].map((book, side) => ({ book, count: tails[side].effectiveCount })),
    );
    const best = Math.max(...counts.map(({ count }) => (count < Infinity ? count : 0)));
    const neglected = counts.filter(
      ({ book, count }) => count < NEGLECTED * best && !simulator.isAimedAt(book),
    );
    if (isFirst && !isPlain && neglected.length > 0) {
      await simulator.aimAt(neglected.map(({ book }) => book));
      sample = new CommonSample(books.length);
      continue;
    }
    isFirst = false;
    const thinness = ENOUGH_SCENARIOS / Math.min(...counts.map(({ count }) => count));
    const excess = request.scenarios ? 0 : request.excessOf(pairs);
    const wished = request.wishedExcessOf?.(pairs) ?? 0;
    const affordableWish = Math.min(wished * wished, SHORT_RUN_COST / (states * cost));
    const growth = request.scenarios ? most / states : Math.max(excess * excess, thinness, affordableWish);
    if (growth <= 1 || states >= most)
      return { scenarios: sample.size, shards: sample.shards, pairs, excess, isThin: thinness > 1 };
    expected = Math.min(MARGIN * growth * states, most);
    states = request.scenarios ?? inFolds(Math.min(expected, MOST_GROWTH * states));
  }
}

class CommonSample {
  readonly shards: FoldShard[] = [];
  size = 0;
  readonly #batches: CommonLosses[] = [];

  constructor(private readonly books: number) {}

  add(batch: CommonLosses, shard: FoldShard): void {
    this.#batches.push(batch);
    this.shards.push(shard);
    this.size += batch.weights.length;
  }

  async compare(pairs: Pair[], largestChanges: number[], runner: Runner): Promise<PairTails[]> {
    const joined = (part: (batch: CommonLosses) => Float64Array) =>
      concatenated(Float64Array, this.#batches.map(part));
    const lossesOf = (book: number) =>
      joined(({ losses }) => {
        const size = losses.length / this.books;
        return losses.subarray(book * size, (book + 1) * size);
      });
    const weights = joined(({ weights }) => weights).map((weight) => weight / this.size);
    const folds = new Int32Array(this.size);
    let start = 0;
    for (const { fold, states, draws } of this.shards) folds.fill(fold, start, (start += states * draws));

    const found: PairTails[] = [];
    for (const [place, pair] of pairs.entries()) {
      await runner.pause();
      const { figures, cuts, effectiveCounts, isStepped } = callExtra("pairedTails", {
        earlierLosses: lossesOf(pair.from),
        losses: lossesOf(pair.to),
        weights,
        folds,
        foldCount: FOLDS,
        mass: 1 - pair.level,
        confidence: confidenceFactor(FOLDS),
        largestChange: largestChanges[place],
      });
      const tailOf = (side: number): Tail => ({
        risk: riskAt(figures, side),
        cut: cuts.subarray(side * CUT_FIELDS, (side + 1) * CUT_FIELDS),
        effectiveCount: effectiveCounts[side],
      });
      const tails: PairTails["tails"] = [tailOf(0), tailOf(1)];
      found.push({ ...pair, tails, change: riskAt(figures, 2), isStepped: isStepped > 0 });
    }
    return found;
  }
}

/** The largest loss on one loan that is in only one of two books, or differs between them; on any loan, if none does. */
function largestChange(one: KeyedBook, other: KeyedBook): number {
  const loansOf = ({ problem: { book }, rowKeys }: KeyedBook) => {
    const { rows, names } = book;
    const sizes = rows.ead.map((ead, row) => ead * rows.highestLgd[row]);
    const means = sizes.map((size, row) => size * names.pd[rows.name[row]] * names.count[rows.name[row]]);
    return { sizes, means, rowKeys };
  };
  const [first, second] = [loansOf(one), loansOf(other)];
  const rowOfKey: number[] = [];
  first.rowKeys.forEach((key, row) => (rowOfKey[key] = row));
  const changed = first.sizes.slice();
  let largest = 0;
  second.rowKeys.forEach((key, row) => {
    if (first.means[rowOfKey[key]] === second.means[row]) changed[rowOfKey[key]] = 0;
    else largest = Math.max(largest, second.sizes[row]);
  });
  const largestOf = (sizes: Float64Array) => sizes.reduce((a, b) => Math.max(a, b), largest);
  return largestOf(changed) || largestOf(first.sizes);
}
