import { jobError } from "../job/faults.js";
import type { FactorModel } from "../job/job.js";
import type { Steps } from "../job/steps.js";
import { show } from "../job/wording.js";
import type { Factors } from "./book.js";
import { CorrelationMatrix } from "./correlation.js";
import { firstRepeat } from "./repeats.js";

export const COMMON_FACTOR: FactorModel = { names: ["common"], correlation: 1 };

export function* buildFactors(model: FactorModel): Steps<Factors> {
  const names = [...model.names];
  const repeat = firstRepeat(names.length, (factor) => names[factor]);
  if (repeat >= 0) {
    const message = `model.factors.names has ${show(names[repeat])} twice. Give each factor a name of its own.`;
    throw jobError("invalid-job", ["model", "factors", "names", repeat], message);
  }
  const { correlation } = model;
  const matrix =
    typeof correlation === "number"
      ? names.map((_, a) => names.map((_, b) => correlationOf(model, a, b)))
      : correlation;
  return factorsFromRoot(
    names,
    yield* new CorrelationMatrix(matrix, names, "model.factors.correlation", "names").root(),
  );
}

/** `rows` are those of a root of the factors' correlation matrix; a short one ends in zeros. */
export function factorsFromRoot(names: string[], rows: number[][]): Factors {
  const rank = Math.max(...rows.map((row) => row.length));
  const root = new Float64Array(names.length * rank);
  rows.forEach((row, factor) => root.set(row, factor * rank));
  return { names, rank, root };
}

export function correlationOf({ correlation }: FactorModel, a: number, b: number): number {
  if (a === b) return 1;
  return typeof correlation === "number" ? correlation : correlation[Math.max(a, b)][Math.min(a, b)];
}
