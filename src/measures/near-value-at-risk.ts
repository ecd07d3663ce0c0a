import type { StoredScenarios } from "../wasm/boundary.js";
import { levelOf, weightOf, type LossLevel, type StoredScenario } from "./contribution-range.js";
import { justAbove } from "./rounding.js";

/** The loss is discrete near the VaR if at least this share of the probability there is on losses that came up twice. */
const LEAST_REPEATED_SHARE = 0.05;
/** Otherwise the scenarios are cut into at most so many ranges of loss, of at least so many scenarios. */
const MOST_RANGES = 8;
const FEWEST_IN_RANGE = 16;

interface Cut {
  loss: number;
  /** How much of the probability of that loss lies above the cut. */
  shareOfLoss: number;
  /** The standard error of the share that lies above the cut. */
  error: number;
}

/** Independent scenarios whose losses may be the VaR, with their losses by group. They tell apart what a histogram's bin joins. */
export class NearValueAtRisk {
  /** The distinct losses, from the highest down. */
  readonly #atoms: LossLevel[];

  constructor(batches: StoredScenarios[]) {
    const scenarios = batches.flatMap(({ losses, weights, starts, groups, amounts }) =>
      Array.from(losses, (loss, s) => ({
        loss,
        weight: weights[s],
        groups: groups.subarray(starts[s], starts[s + 1]),
        amounts: amounts.subarray(starts[s], starts[s + 1]),
      })),
    );
    const atoms: StoredScenario[][] = [];
    for (const scenario of scenarios.filter(({ weight }) => weight > 0).sort((a, b) => b.loss - a.loss)) {
      const last = atoms.at(-1);
      if (last && last[0].loss <= justAbove(scenario.loss)) last.push(scenario);
      else atoms.push([scenario]);
    }
    this.#atoms = atoms.map(levelOf);
  }

  /**
   * Where the top `share` of the probability between two losses ends, if any scenario lies there.
   */
  cut(low: number, high: number, share: number): Cut | undefined {
    const inside = this.#atoms.filter(({ scenarios: [{ loss }] }) => loss >= low && loss <= high);
    if (inside.length === 0) return undefined;
    const whole = levelOf(inside.flatMap(({ scenarios }) => scenarios));
    let left = share * whole.weight;
    let place = 0;
    while (place < inside.length - 1 && inside[place].weight < left) left -= inside[place++].weight;
    const error = Math.sqrt(Math.max(share * (1 - share), 1 / whole.effectiveCount) / whole.effectiveCount);
    return {
      loss: inside[place].scenarios[0].loss,
      shareOfLoss: Math.min(left / inside[place].weight, 1),
      error,
    };
  }

  /** The distinct losses if the same ones come up again and again, and else a few ranges of loss. */
  get levels(): LossLevel[] {
    const repeated = this.#atoms.filter(({ scenarios }) => scenarios.length > 1);
    if (weightOf(repeated) > LEAST_REPEATED_SHARE * weightOf(this.#atoms)) return this.#atoms;
    const scenarios = this.#atoms.flatMap((atom) => atom.scenarios);
    const count = Math.min(Math.floor(scenarios.length / FEWEST_IN_RANGE), MOST_RANGES);
    const edge = (place: number) => Math.round((place * scenarios.length) / count);
    return Array.from({ length: count }, (_, place) =>
      levelOf(scenarios.slice(edge(place), edge(place + 1))),
    );
  }
}
