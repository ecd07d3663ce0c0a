import { ALLOWANCES, COSTS } from "../../costs.js";
import type { Method } from "../method.js";
import { fitProposal, findTail } from "./proposal.js";
import { scenarioLimit, simulate } from "./simulate.js";
import { Simulator } from "./simulator.js";

/** Intervals come from the spread of independent replicates, so a run has at least this many. */
const FEWEST_REPLICATES = 40;
const MOST_STRATA = 256;
const FEWEST_STRATA = 16;
/** With eight draws in a state, the fewest replicates of the most strata are about this precise. */
const LOOSE_TOLERANCE = 0.002;

/** Shifts the factors towards the tail, twists the large names' PDs, and weighs each scenario to undo both. */
export const importanceSampling: Method = {
  /** Only lumpy books have another method to choose, and this is about what they take. */
  cost({ job, book, contributions }) {
    const scenarios = 2 / (job.tolerance * job.tolerance);
    const { job: start, scenario, name, obligor } = COSTS.importanceSampling;
    return (
      start +
      book.names.pd.length * (contributions ? obligor.credited : obligor.drawn) +
      scenarios * (scenario + name * Math.min(book.names.pd.length, 200)) * (contributions ? 2 : 1)
    );
  },

  async run(problem) {
    const { job } = problem;
    const tail = await findTail(problem);
    await problem.runner.pause();
    const simulator = await Simulator.open(problem, {
      reference: tail.reference,
      twistFrom: tail.twistFrom,
      // Scenarios that share a state tell more for their time, but less for their number.
      mayResample: job.scenarios === undefined,
      stress: tail.stress,
    });
    const { twisted, untwisted, resampled, stateCost, drawCost, cascadeCost, mayShareStates } =
      simulator.costs;

    // Solving for the twist is the costly part of a state, so several draws share it.
    let draws = 1;
    if (twisted > 0) draws = twisted > 16 || untwisted === 0 ? 8 : 4;
    if (resampled) draws = 8;
    // A cascade is run anew in each draw, and may be the costlier part.
    if (cascadeCost > stateCost || !mayShareStates) draws = 1;
    let strata = draws >= 8 && job.tolerance > LOOSE_TOLERANCE ? MOST_STRATA / 2 : MOST_STRATA;
    while (
      strata > FEWEST_STRATA &&
      strata * (stateCost + draws * drawCost) > ALLOWANCES.simulation.replicate
    )
      strata /= 2;
    strata = simulator.statesWithinTask(strata, draws);
    const proposal = await fitProposal(simulator, tail, { draws, replicate: strata * draws });

    const limit = scenarioLimit(job) ?? Infinity;
    while (limit < Infinity && limit % draws !== 0) draws /= 2;
    while (strata * draws > 1 && strata * draws * FEWEST_REPLICATES > limit) {
      if (strata > FEWEST_STRATA || draws === 1) strata /= 2;
      else draws /= 2;
    }
    const replicate = strata * draws;
    return simulate(simulator, { proposal, draws, replicate }, FEWEST_REPLICATES * replicate);
  },
};
