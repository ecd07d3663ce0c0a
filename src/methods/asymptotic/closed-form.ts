import { justAbove } from "../../measures/rounding.js";
import type { Message } from "../../wasm/message.js";
import { landscapeOf, sumByGroup } from "../integration/landscape.js";
import type { Problem } from "../method.js";
import { ask } from "./ask.js";
import { fallingCurve, rarestOf } from "./curve.js";
import type { Findings } from "./findings.js";

interface LevelAnswer {
  valueAtRisk: number;
  expectedShortfall: number;
  /** Of the ES, as a share of it. */
  error: number;
  ownVariance: number;
  atEdge: Float64Array;
  inTail: Float64Array;
}

const STATES_PER_TASK = 150;
const NOTABLE_ERROR = 1e-4;

/** The closed forms, if the state has one dimension and the loss is monotone in it. */
export async function closedForm(problem: Problem, nodeCost: number): Promise<Findings | undefined> {
  const { job, model, totals, contributions } = problem;
  const { dimension, regimes, modes } = landscapeOf(problem);
  if (dimension > 1 || regimes > 1) return undefined;
  const kernel = { kernel: "asymptotic", setup: model };
  const askAll = <Answer>(tasks: Message[]) =>
    ask<Answer>(
      problem,
      kernel,
      tasks.map((task) => ({ ...task, sign: Math.sign(modes[0]) })),
      STATES_PER_TASK * nodeCost,
    );
  const [{ isRising }] = await askAll<{ isRising: number }>([{}]);
  if (!isRising) return undefined;

  const { certainLoss } = totals;
  const answers = await askAll<LevelAnswer>(
    job.levels.map((level) => ({ level, byClass: Number(level === contributions?.level) })),
  );
  const tail = await askAll<{ probability: number }>(
    job.thresholds.map((loss) => ({ threshold: justAbove(loss) - certainLoss })),
  );
  const [curve] = await askAll<Record<"losses" | "probabilities", Float64Array>>([
    { rarest: rarestOf(problem) },
  ]);
  const shared = contributions && answers[job.levels.indexOf(contributions.level)];
  const error = Math.max(...answers.map((answer) => answer.error));
  const message = `The loss has so many steps that the expected shortfall is known only to about ${Number((100 * error).toPrecision(2))}%. Check it by importance-sampling.`;
  return {
    risk: answers.map(({ valueAtRisk, expectedShortfall }, index) => ({
      level: job.levels[index],
      valueAtRisk: certainLoss + valueAtRisk,
      expectedShortfall: certainLoss + Math.max(expectedShortfall, valueAtRisk),
    })),
    ownVariances: answers.map(({ ownVariance }) => ownVariance),
    tail: tail.map(({ probability }, index) => ({ loss: job.thresholds[index], probability })),
    distribution: fallingCurve(
      Array.from(curve.losses, (loss, i) => ({
        loss: certainLoss + loss,
        probability: curve.probabilities[i],
      })),
    ),
    shares: shared && {
      valueAtRisk: { values: sumByGroup(problem, shared.atEdge) },
      expectedShortfall: { values: sumByGroup(problem, shared.inTail) },
    },
    warnings: error > NOTABLE_ERROR ? [{ code: "integration-error", message }] : [],
  };
}
