import * as v from "valibot";
import { COSTS } from "../costs.js";
import { checkJob, type CheckedJob } from "../job/check.js";
import { notAnswering, type Request } from "../job/ignored.js";
import type { Job } from "../job/job.js";
import type { PreparedBook } from "../job/prepared.js";
import { optimizeSchema, type OBJECTIVES } from "../job/optimize-options.js";
import { withColumns } from "../job/with-columns.js";
import type { Analysis } from "../measures/analysis.js";
import { chooseMethod } from "../methods/choose.js";
import type { Problem } from "../methods/method.js";
import { poseProblem } from "../methods/problem.js";
import { solve } from "../methods/solve.js";
import { withExposures } from "../model/exposure/amounts.js";
import { admit } from "../run/budget.js";
import type { RunOptions } from "../run/options.js";
import { withRunner } from "../run/with-runner.js";
import { mostReturn } from "./most-return.js";
import { regionOf, returnConstraint, type Region } from "./region.js";
import type { Found, Search } from "./search.js";
import { Segments, type Sizes } from "./segments.js";
import { Solver } from "./solver.js";
import { scalesWithExposure } from "../model/protection/protection.js";
import { jobError } from "../job/faults.js";

type Objective = (typeof OBJECTIVES)[number];

/** What is wanted of a region: its least risk, or with a `cap` on that its most return. */
export interface Goal {
  region: Region;
  cap?: number;
}

/** A job to be optimised, and the runs on other versions of its book that this takes. */
export class Study {
  readonly job: CheckedJob;
  readonly objective: Objective;
  readonly level: number;
  #stage = { stage: "optimising", from: 0, to: 0 };
  #span = { from: 0, to: 1 };
  #fraction = 0;

  private constructor(
    readonly segments: Segments,
    readonly goal: Goal,
    readonly solver: Solver,
    private readonly options: RunOptions,
  ) {
    this.job = segments.job;
    this.objective = segments.options.minimize ?? "expected-shortfall";
    this.level = Math.max(...this.job.levels);
  }

  /** Checks the job, and that some book meets its constraints. */
  static async open(
    job: Job | PreparedBook,
    options: RunOptions,
    unanswered: Request[] = [],
  ): Promise<Study> {
    options = admit(job, options);
    const checked = notAnswering(checkJob(job), unanswered);
    if (!scalesWithExposure(checked.model)) {
      const message =
        "The optimiser cannot take protection with bounds or an amount, since a loan's net loss must be in proportion to its size. Give each protection a share alone.";
      throw jobError("invalid-job", "model.protection", message);
    }
    const segments = await withRunner(options, async (runner) => {
      const problem = await poseProblem(checked, runner);
      chooseMethod(problem);
      return new Segments(checked, problem.book, checked.optimize ?? v.parse(optimizeSchema, {}));
    });
    const cap = segments.options.maximumShortfall;
    if (cap !== undefined) segments.requireReturns();
    const region = regionOf(segments);
    const solver = await Solver.load();
    solver.requireFeasible(region);
    return new Study(segments, { region, cap }, solver, options);
  }

  pursue({ region, cap }: Goal, search: Search, near: Float64Array): Promise<Found> {
    if (cap === undefined) return search.least(region, near);
    return mostReturn(this.solver, search, region, returnConstraint(this.segments), cap, near);
  }

  /** What `analyze` gives for the book at these sizes. */
  analyze(sizes: Sizes): Promise<Analysis> {
    return this.run(sizes, {}, (problem) => solve(chooseMethod(problem), problem));
  }

  /** The book at these sizes as a `Problem` for a search, which needs only the one level. */
  trial<Result>(sizes: Sizes, changes: Partial<CheckedJob>, work: (problem: Problem) => Promise<Result>) {
    const bare = { levels: [this.level], thresholds: [], contributions: undefined, downturnLgd: false };
    return this.run(sizes, { ...bare, ...changes }, work);
  }

  /** The figure that is minimised, on a unit of exposure. */
  riskOf(analysis: Pick<Analysis, "risk" | "standardDeviation" | "exposure">): number {
    const risk = analysis.risk.find(({ level }) => level === this.level)!;
    const figures = { ...risk, standardDeviation: analysis.standardDeviation };
    return figures[MEASURE_OF[this.objective]] / analysis.exposure;
  }

  /** For work on the calling thread, which must still be open to cancellation. */
  pausing<Result>(work: (pause: () => Promise<void>) => Promise<Result>): Promise<Result> {
    const { signal, limits } = this.options;
    return withRunner({ signal, limits }, (runner) =>
      work(() => {
        runner.budget.spend(COSTS.optimizationStep);
        return runner.pause();
      }),
    );
  }

  /** The stages that follow are this part of the whole job. */
  span(from: number, to: number): void {
    this.#span = { from, to };
  }

  stage(stage: string, from: number, to = from): void {
    this.#stage = { stage, from, to };
    this.#report(0);
  }

  finish(): void {
    this.options.onProgress?.({ stage: "done", fraction: 1 });
  }

  /** Each run has a runner of its own, since kernels that were set up are freed only with their engine. */
  private run<Result>(
    sizes: Sizes,
    changes: Partial<CheckedJob>,
    work: (problem: Problem) => Promise<Result>,
  ) {
    const { ead, count } = sizes;
    let portfolio = withExposures(this.job, ead);
    if (count !== this.segments.sizes.count)
      portfolio = withColumns(portfolio, { count: count.map((obligors) => obligors || 1) });
    const job = { ...this.job, ...changes, portfolio };
    const options: RunOptions = { ...this.options, onProgress: ({ fraction }) => this.#report(fraction) };
    return withRunner(options, async (runner) => work(await poseProblem(job, runner)));
  }

  #report(part: number): void {
    const { stage, from, to } = this.#stage;
    const inSpan = from + part * (to - from);
    this.#fraction = Math.max(this.#fraction, this.#span.from + inSpan * (this.#span.to - this.#span.from));
    this.options.onProgress?.({ stage, fraction: Math.min(this.#fraction, 0.99) });
  }
}

export const MEASURE_OF = {
  "expected-shortfall": "expectedShortfall",
  "value-at-risk": "valueAtRisk",
  variance: "standardDeviation",
} as const;
