// What a shock changes, with its interval.
import type { Analysis, Interval, Risk } from "../measures/analysis.js";
import type { CommonRun } from "./common-run.js";
import { figureOf, inFull, keyed, less, narrower, type Figure } from "./figure.js";

/** The shocked book's figures less the base's. */
export interface ShockChange {
  /** On how many scenarios the two books were compared. Absent if the change is only that between the two analyses. */
  commonScenarios?: number;
  expectedLoss: number;
  expectedLossInterval?: Interval;
  risk: Omit<Risk, "downturnLgd" | "downturnLgdInterval">[];
}

/**
 * Each figure is from common scenarios, unless the two analyses give it more narrowly. Those have one seed, which ties
 * their errors in an unknown way, so these add in full.
 */
export function changeOf(base: Analysis, shocked: Analysis, common: CommonRun | undefined): ShockChange {
  const mean = narrower(
    less(figureOf(shocked, "expectedLoss"), figureOf(base, "expectedLoss"), inFull),
    common?.expectedLoss,
  );
  const risk = base.risk.map((before, place) => {
    const change = (key: "valueAtRisk" | "expectedShortfall"): Figure => {
      const apart = less(figureOf(shocked.risk[place], key), figureOf(before, key), inFull);
      return narrower(apart, common && figureOf(common.pairs[place].change, key));
    };
    return {
      level: before.level,
      ...keyed("valueAtRisk", change("valueAtRisk")),
      ...keyed("expectedShortfall", change("expectedShortfall")),
      ...keyed("economicCapital", less(change("valueAtRisk"), mean, inFull)),
    };
  });
  return { ...(common && { commonScenarios: common.scenarios }), ...keyed("expectedLoss", mean), risk };
}
