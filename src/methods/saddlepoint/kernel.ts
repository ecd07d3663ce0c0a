import { COSTS } from "../../costs.js";
import { AllocationRule, type LargeNamesSummary } from "../../wasm/boundary.js";
import { kernelOf, type Kernel } from "../../wasm/kernel.js";
import { ask } from "../ask.js";
import { profileOf } from "../integration/quadrature-profile.js";
import type { Problem } from "../method.js";
import { tablesOf } from "../tables/tables.js";
import type { TailKernel } from "./curve.js";
import { leastProbabilityOf } from "./search.js";
import { twistedTables } from "./tabulated.js";

const ALLOCATIONS = {
  hermite: AllocationRule.Hermite,
  "per-name": AllocationRule.PerName,
  "martin-thompson": AllocationRule.MartinThompson,
};
const MOST_BAD_STATES = 8;
/** See `TabulatedSmallNames.grain`. This takes less than 1% off the conditional variance. */
const GRAIN = 0.3;

export interface Options {
  expansion: "daniels" | "lugannani-rice";
  allocation: keyof typeof ALLOCATIONS;
}

export const USUAL_OPTIONS: Options = { expansion: "daniels", allocation: "hermite" };

export interface SaddlepointKernel
  extends Omit<TailKernel, "tails">, LargeNamesSummary, Kernel<"saddlepoint"> {
  /** A state's nanoseconds without tables, as for `contributions`. */
  directCost: number;
  /** From tables: it visits only the `notable` classes, in rising order, and projects the state for the rest. */
  projection?: Kernel<"saddlepoint">["contributions"];
}

/** Nanoseconds to enter a state and tabulate its tail. */
export function tableCost(problem: Problem): number {
  const { counts, width } = profileOf(problem);
  const { table, outcome, largeOutcome } = COSTS.saddlepoint;
  return table + (1 + width) * (outcome * counts.length + largeOutcome * Math.min(counts.length, 1000));
}

/** Sets the kernel up, which chooses the large names for the job's lowest level. */
export async function saddlepointKernel(problem: Problem, options: Options): Promise<SaddlepointKernel> {
  const { modes, radii, dimension, width, counts } = profileOf(problem);
  const setup = {
    model: problem.model,
    tabulated: undefined,
    badStates: modes.slice(0, MOST_BAD_STATES * dimension).map((part) => part * radii[0]),
    rarity: 1 - Math.min(...problem.job.levels),
    isLugannaniRice: options.expansion === "lugannani-rice",
    allocation: ALLOCATIONS[options.allocation],
  };
  const kernel = kernelOf("saddlepoint", setup);
  const [names] = await ask(problem, kernel.largeNames, [{}], 0);
  const enumerationCost = COSTS.saddlepoint.enumeration * (1 + width) * names.work;
  const direct = {
    ...names,
    ...kernel,
    stateCost: tableCost(problem) + enumerationCost,
    directCost: tableCost(problem) + enumerationCost,
    lossCost: COSTS.saddlepoint.loss + COSTS.saddlepoint.atom * names.atoms,
    rarest: leastProbabilityOf(problem),
  };
  const tables = await tablesOf(problem);
  if (!tables || 2 * names.classes.length > counts.length) return direct;
  const { model, twists, stateCost } = await twistedTables(problem, tables, names.classes);
  const tabulated = (grain: number, extraOrder = 0, kept?: Int32Array) =>
    kernelOf("saddlepoint", {
      ...setup,
      model: model(extraOrder, kept),
      tabulated: {
        twists,
        count: names.classes.length,
        scale: names.scale,
        grain,
      },
    });
  return {
    ...direct,
    tables,
    tails: tabulated(GRAIN).tails,
    finerTails: tabulated(GRAIN / 2, 2).tails,
    // Merging would move a large name's part of the loss to its neighbours.
    projection: problem.contributions && tabulated(0, 0, names.notable).contributions,
    stateCost: stateCost + enumerationCost,
  };
}
