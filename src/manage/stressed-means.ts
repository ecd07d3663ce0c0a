// The expected loss given some factors, in all, by period and by group.
import { ALLOWANCES } from "../costs.js";
import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import type { PeriodLoss } from "../measures/analysis.js";
import { around, meanOf, type Mean } from "../measures/confidence.js";
import type { SimulatedMean } from "../measures/estimate.js";
import { reported, reportedSize } from "../measures/groups.js";
import { MOST_ENTRIES } from "../measures/periods.js";
import type { Problem } from "../methods/method.js";
import { scenarioLimit } from "../methods/simulation/simulate.js";
import { Simulator, Stream } from "../methods/simulation/simulator.js";
import { periodEnds } from "../model/exposure/timing.js";
import { sum } from "../model/sum.js";
import { UNSEEN_EVENTS, type MeanLosses } from "../wasm/boundary.js";

interface StressedMeans {
  simulatedMean: SimulatedMean;
  /** Of a row of the result, counted as by `reported`; without one, of the book. */
  periodsOf(row?: number): PeriodLoss[];
  warnings: Warning[];
}

/** Without importance sampling, since a mean lies mostly in ordinary states. */
const PLAIN = { draws: 1, replicate: 1, proposal: undefined, stream: Stream.addedLoss };
/** Each shard is a replicate. */
const FEWEST_SHARDS = 40;
const SCENARIOS = { fewest: 1000, first: 20_000, most: 2e7 };
const MOST_GROWTH = 16;

/** Simulates the job's `scenarios`, or until the book's expected loss meets the tolerance. */
export async function stressedMeans(problem: Problem): Promise<StressedMeans> {
  const { job, book, totals, runner } = problem;
  const sums = new PeriodSums(problem);
  // With this mark the kernel has groups, even if the job asks for no contributions.
  const marked = { ...problem, book: { ...book, isMeanSimulated: true } };
  const simulator = await Simulator.open(marked, undefined, false);
  const cost = 2 * simulator.scenarioCost(PLAIN);
  const affordable = Math.min(ALLOWANCES.manage / cost, SCENARIOS.most);
  const most = Math.max(scenarioLimit(job) ?? affordable, SCENARIOS.fewest);
  const first = job.scenarios ? most : Math.min(SCENARIOS.first, most);
  const size = Math.min(Math.floor(first / FEWEST_SHARDS), simulator.shardSize(PLAIN, first));
  const mostShards = Math.floor(most / size);

  for (let shards = Math.floor(first / size); ;) {
    runner.budget.allowScenarios(shards * size);
    const add = (shard: MeanLosses) => {
      sums.add(shard, size);
      runner.report({ stage: "simulating", fraction: 0 });
    };
    await simulator.draw(simulator.kernel.meanLosses, PLAIN, (shards - sums.shards) * size, add, {
      size,
      cost,
    });
    const { value, halfWidth } = sums.mean();
    const excess = job.scenarios ? 0 : halfWidth / Math.abs(job.tolerance * value);
    if (excess > 1 && shards < mostShards) {
      shards = Math.min(Math.ceil(shards * Math.min(1.1 * excess * excess, MOST_GROWTH)), mostShards);
      continue;
    }
    const message = `After ${shards * size} scenarios, the most allowed, the expected loss is not known to the tolerance. Read its interval.`;
    return {
      simulatedMean: {
        value,
        interval: around(value, halfWidth, totals.leastLoss, totals.largestLoss),
        byGroup: sums.ofGroups.map((total) => total / shards),
        halfWidths: Float64Array.from({ length: sums.rows }, (_, row) => sums.mean(row).halfWidth),
      },
      periodsOf: (row) =>
        periodEnds(job.model).map((end, period) => {
          const { value, halfWidth } = sums.mean(row, period);
          const least = totals.leastLoss < 0 ? -Infinity : 0;
          return { end, expectedLoss: value, expectedLossInterval: around(value, halfWidth, least) };
        }),
      warnings: excess > 1 ? [{ code: "tolerance-not-met", message }] : [],
    };
  }
}

/** Sums over shards, and sums of squares: for each period and then the horizon, each row of the result and then the book. */
class PeriodSums {
  shards = 0;
  readonly rows: number;
  /** Over the horizon. */
  readonly ofGroups: Float64Array;
  #scenarios = 0;
  readonly #periods: number;
  readonly #sums: Float64Array;
  readonly #squares: Float64Array;
  readonly #largest: Float64Array;

  constructor(private readonly problem: Problem) {
    const groups = problem.contributions?.groups;
    this.#periods = problem.book.migration?.periods ?? 1;
    this.ofGroups = new Float64Array(groups?.ids.length ?? 1);
    if (this.#periods > 1 && this.ofGroups.length * this.#periods > MOST_ENTRIES) {
      const message = `${this.ofGroups.length} rows of contributions by ${this.#periods} periods are more than ${MOST_ENTRIES} figures. Group them with contributions.by.`;
      throw new CreditTailError("limit-exceeded", message);
    }
    this.rows = groups ? reportedSize(groups) : 0;
    this.#sums = new Float64Array((this.#periods + 1) * (this.rows + 1));
    this.#squares = this.#sums.slice();
    this.#largest = groups ? reported(groups, groups.totals.largestLoss) : new Float64Array(0);
  }

  add({ byGroup }: MeanLosses, scenarios: number): void {
    const count = this.ofGroups.length;
    let before: Float64Array = new Float64Array(count);
    for (let period = 0; period < this.#periods; period++) {
      const after = byGroup.subarray(period * count, (period + 1) * count);
      this.#note(
        period,
        after.map((loss, group) => loss - before[group]),
      );
      before = after;
    }
    this.#note(this.#periods, before);
    before.forEach((loss, group) => (this.ofGroups[group] += loss));
    this.shards++;
    this.#scenarios += scenarios;
  }

  /** By default, of the book over the horizon. */
  mean(row = this.rows, period = this.#periods): Mean {
    const at = period * (this.rows + 1) + row;
    if (this.#squares[at] > 0) return meanOf(this.#sums[at], this.#squares[at], this.shards);
    // If no loss has come up, the chance of one may still be a few in the number of scenarios.
    const largest = this.#largest[row] ?? this.problem.totals.largestLoss;
    return { value: 0, halfWidth: (UNSEEN_EVENTS * Math.abs(largest)) / this.#scenarios };
  }

  #note(period: number, ofGroups: Float64Array): void {
    const groups = this.problem.contributions?.groups;
    const note = (loss: number, row: number) => {
      this.#sums[period * (this.rows + 1) + row] += loss;
      this.#squares[period * (this.rows + 1) + row] += loss * loss;
    };
    if (groups) reported(groups, ofGroups).forEach(note);
    note(sum(ofGroups), this.rows);
  }
}
