import type { CheckedJob } from "../job/check.js";
import type { Known } from "../measures/assemble.js";
import type { Estimate } from "../measures/estimate.js";
import type { Book } from "../model/book.js";
import type { Runner } from "../run/runner.js";
import type { Message } from "../wasm/message.js";

/** A job, made ready for any method. */
export interface Problem extends Known {
  job: CheckedJob;
  book: Book;
  /** The book and its model, as every kernel's set-up begins. */
  model: Message;
  runner: Runner;
}

export interface Method {
  /** Gives `shares` when the problem has `contributions`. */
  run(problem: Problem): Promise<Estimate>;
}
