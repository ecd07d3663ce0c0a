import type { CheckedJob } from "../job/check.js";
import type { Known } from "../measures/assemble.js";
import type { Estimate, SimulatedMean } from "../measures/estimate.js";
import type { Book } from "../model/book.js";
import type { Runner } from "../run/runner.js";
import type { ModelSetup } from "../wasm/boundary.js";
import type { MainRun } from "./simulation/simulate.js";

/** A job, made ready for any method. */
export interface Problem extends Known {
  job: CheckedJob;
  book: Book;
  /** The book and its model, as every kernel's set-up begins. */
  model: ModelSetup;
  runner: Runner;
  /** Where the expected loss in `totals` was simulated beforehand. */
  simulatedMean?: SimulatedMean;
  /** Set where the sector tables have proved too coarse. */
  avoidsTables?: boolean;
  /** Is told how a simulation drew the scenarios of its result. */
  onSimulated?(run: MainRun): void;
}

export interface Method {
  /** Why it cannot take this problem, if so: a clause such as "it gives no contributions". */
  objection?(problem: Problem): string | undefined;
  /** Whether that objection is to the job's size, and not to its kind. */
  isTooLarge?(problem: Problem): boolean;
  /**
   * Its nanoseconds on one core, judged from the job. Only for a method that can bound its own error, and only when
   * that bound meets the job's tolerance; `auto` chooses among those.
   */
  cost?(problem: Problem): number | undefined;
  /** Gives `rawContributions` when the problem has `contributions`. Under `auto` it may throw `TooCoarse`. */
  run(problem: Problem): Promise<Estimate>;
}
