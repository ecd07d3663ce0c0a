import { ALLOWANCES } from "../../costs.js";
import { concatenated } from "../../measures/concatenated.js";
import { sum } from "../../model/sum.js";
import type { IntegralSums, IntegrationTask, Shifts } from "../../wasm/boundary.js";
import type { Operation } from "../../wasm/kernel.js";
import { ask } from "../ask.js";
import type { Problem } from "../method.js";
import { evenShifts, spacedLevels } from "../simulation/proposal.js";
import { profileOf } from "./quadrature-profile.js";
import { modesOf, type Rule } from "./rules.js";

/**
 * A tail that spreads wider than this along its one axis has two causes: a bad year, and a giant's default in a milder
 * one. It then gets a second part, which starts at the `MILD` share of the distance.
 */
const WIDE = 0.75;
const MILD = 0.4;
const SPLIT_STEPS = 4;

/** How a method tells which states make up its tail. */
export interface Pilot<Task> {
  /** Its sums are a weight, and then two for each of `losses`, of which the first is the probability above it. */
  operation: Operation<NoInfer<Task> & IntegrationTask & { losses: Float64Array }, IntegralSums>;
  task: Task;
  nodeCost: number;
  /** About the VaR and the ES at one of the job's levels, without the certain loss. */
  lossesAt: (level: number) => [number, number];
}

/**
 * A quasi-random rule's shifts, fitted by cross-entropy to the tails that its own nodes show, as importance sampling
 * fits them to its pilot. A state counts by its share of the probability beyond the VaR, and as much by that beyond the ES.
 */
export async function aimedShifts<Task extends object>(
  problem: Problem,
  { setup: rule, parts, size, nodes, shifts }: Rule,
  { operation, task, lossesAt }: Pilot<Task>,
  cost: number,
): Promise<Shifts> {
  const profile = profileOf(problem);
  const { dimension } = profile;
  const { modes, modeDistances } = modesOf(problem, rule.quasiRandom!.edge);
  const rising = Float64Array.from(problem.job.levels).sort();
  const levels = Float64Array.from(spacedLevels(profile), (index) => rising[index]);
  const losses = Float64Array.from([...levels].flatMap(lossesAt));
  const together = cost <= ALLOWANCES.integration.task ? parts : 1;
  const tasks = Array.from({ length: parts / together }, (_, part) => ({
    ...task,
    losses,
    nodes: { rule, part, parts: together, from: 0, to: size, isByNode: true },
  }));
  const answers = await ask(problem, operation, tasks, cost / tasks.length);
  const byNode = concatenated(
    Float64Array,
    answers.map(({ sums }) => sums),
  );
  const width = byNode.length / nodes;
  const states = new Float64Array(nodes * dimension);
  for (let at = 0; at < states.length; at++)
    states[at] = byNode[Math.floor(at / dimension) * width + (at % dimension)];
  const weights = new Float64Array(levels.length * nodes);
  losses.forEach((_, index) => {
    const tails = new Float64Array(nodes).map((_, node) =>
      Math.max(byNode[node * width + dimension + 1 + 2 * index], 0),
    );
    const total = 2 * sum(tails);
    if (total > 0) tails.forEach((tail, node) => (weights[(index >> 1) * nodes + node] += tail / total));
  });
  const pilot = {
    losses: new Float64Array(nodes),
    weights,
    states,
    draws: 1,
    thresholds: new Float64Array(),
  };
  const fit = async (start: Shifts, modes: Float64Array): Promise<Shifts> => ({
    ...start,
    ...(await problem.runner.call("refitToShares", { ...pilot, shifts: start, modes, levels })),
  });
  let fitted = await fit(shifts!, modes);
  if (modeDistances.length === 1 && fitted.spreads[levels.length - 1] > WIDE) {
    const twice = { modes: Float64Array.of(...modes, ...modes), modeDistances: new Float64Array(2) };
    const even = evenShifts(twice, [...fitted.distances.subarray(0, -1)]);
    fitted = { ...even, distances: even.distances.map((distance, part) => (part % 2 ? MILD : 1) * distance) };
    for (let step = 0; step < SPLIT_STEPS; step++) fitted = await fit(fitted, twice.modes);
  }
  // The fit draws a narrow part in, for the sake of the probability. The ES, which the tolerance is for, wants less of that.
  const { distances, spreads } = fitted;
  return {
    ...fitted,
    distances: distances.map((near, part) => near + spreads[part] * (1 - spreads[part]) * 0.75),
  };
}
