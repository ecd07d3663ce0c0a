import { ALLOWANCES } from "../../costs.js";
import type { StoredScenarios } from "../../wasm/boundary.js";
import type { Problem } from "../method.js";
import { fitProposal, findTail } from "./proposal.js";
import { Simulator, Stream, type Scheme } from "./simulator.js";

export type Parts = Omit<StoredScenarios, "states" | "places">;

export interface PartsRequest {
  /** How many to draw, those below `from` included. */
  scenarios: number;
  /** Leaves out the scenarios that lose less. */
  from?: number;
  /** The same request gives the same scenarios; another stream, from `Stream.parts` up, gives independent ones. */
  stream?: number;
  /** Leaves every scenario without parts, which is quicker. */
  totalsOnly?: boolean;
  /** Gives the state of every scenario, even of those below `from`. */
  keepsStates?: boolean;
}

/** Batches are independent, and fall into this many folds of equal size, whose spread gives intervals. */
export const FOLDS = 40;
const PILOT_STRATA = 256;
const LARGEST_BATCH = 1 << 14;

/** Draws scenarios with their loss by the groups of `problem.contributions`, as often as asked, from one proposal. */
export class PartsSimulator {
  private constructor(
    private readonly simulator: Simulator,
    private readonly scheme: Scheme,
  ) {}

  /** Aims at the job's levels, unless its method is monte-carlo. */
  static async open(
    problem: Problem,
    { isPlain = problem.job.method.type === "monte-carlo" } = {},
  ): Promise<PartsSimulator> {
    if (isPlain) {
      return new PartsSimulator(await Simulator.open(problem, undefined, false), {
        draws: 1,
        replicate: 1,
        proposal: undefined,
      });
    }
    const tail = await findTail(problem);
    await problem.runner.pause();
    const { reference, twistFrom, stress } = tail;
    const simulator = await Simulator.open(
      problem,
      { reference, twistFrom, stress, mayResample: false },
      false,
    );
    const scheme = { draws: 1, replicate: simulator.statesWithinTask(PILOT_STRATA, 1) };
    return new PartsSimulator(simulator, {
      proposal: await fitProposal(simulator, tail, scheme),
      ...scheme,
    });
  }

  /** How many normals make a state. */
  get dimension(): number {
    return this.simulator.costs.dimension;
  }

  /** In nanoseconds. */
  get scenarioCost(): number {
    return this.simulator.scenarioCost(this.scheme);
  }

  /** Hands over the batches in a fixed order. */
  async draw(
    {
      scenarios,
      from = -Infinity,
      stream = Stream.parts,
      totalsOnly = false,
      keepsStates = false,
    }: PartsRequest,
    onBatch: (parts: StoredScenarios, fold: number) => void,
  ): Promise<void> {
    const { simulator, scheme, scenarioCost: cost } = this;
    simulator.problem.runner.budget.allowScenarios(scenarios);
    const longest = Math.min(Math.ceil(ALLOWANCES.simulation.storedBatch / cost), LARGEST_BATCH);
    const batches = Math.min(FOLDS * Math.ceil(scenarios / longest / FOLDS), scenarios);
    const shorter = Math.floor(scenarios / batches);
    const longer = scenarios - shorter * batches;
    let batch = 0;
    simulator.rewind(stream);
    for (const [size, count] of [
      [shorter + 1, longer],
      [shorter, batches - longer],
    ]) {
      const scenarioShare = 1 / (size * batches);
      const request = {
        ...scheme,
        replicate: size,
        stream,
        lowestLoss: from,
        highestLoss: Infinity,
        scenarioShare,
        isByGroup: !totalsOnly,
        keepsStates,
      };
      await simulator.draw(
        simulator.kernel.scenarios,
        request,
        size * count,
        (parts) => onBatch(parts, batch++ % FOLDS),
        {
          size,
          cost: 2 * cost,
        },
      );
    }
  }
}

/** One run of a `PartsSimulator`. */
export async function simulateParts(
  problem: Problem,
  request: PartsRequest,
  onBatch: (parts: Parts, fold: number) => void,
): Promise<void> {
  await (await PartsSimulator.open(problem)).draw(request, onBatch);
}
