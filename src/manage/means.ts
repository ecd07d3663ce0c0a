import type { Warning } from "../job/warning.js";
import { meanOf, type Mean } from "../measures/confidence.js";
import { reported } from "../measures/groups.js";
import type { Problem } from "../methods/method.js";
import { FOLDS, PartsSimulator } from "../methods/simulation/parts.js";
import { Stream } from "../methods/simulation/simulator.js";
import { sum } from "../model/sum.js";
import { UNSEEN_EVENTS } from "../wasm/boundary.js";
import { callExtra } from "../wasm/extras.js";
import { longerRun, runLengths } from "./run-length.js";

/** The groups' expected losses, for a model that does not give them exactly. */
interface Means {
  ofGroup(group: number): Mean;
  /** Of the groups' means, laid out as by `reported`. */
  halfWidths(): Float64Array;
  /** Of the sum of the groups' losses, each times its scale. */
  ofSum(scales?: Float64Array): Mean;
  warnings: Warning[];
}

/** Without importance sampling, since a mean lies mostly in ordinary states. */
export async function simulateMeans(problem: Problem): Promise<Means> {
  const { job, contributions } = problem;
  const simulator = await PartsSimulator.open(problem, { isPlain: true });
  const floors = new Float64Array(contributions!.groups.ids.length);
  // Every loss is above such a ceiling, so all are summed and none is listed.
  const sieve = { floors, ceiling: -Infinity, firstGroup: 0, firstScenario: 0 };
  const { first, most } = runLengths(job, simulator);
  for (let scenarios = first; ;) {
    const folds = Array.from({ length: FOLDS }, () => floors.slice());
    await simulator.draw({ scenarios, stream: Stream.parts + 1 }, (parts, fold) => {
      const { beyond } = callExtra("siftParts", { ...parts, ...sieve });
      beyond.forEach((mean, group) => (folds[fold][group] += FOLDS * mean));
    });
    const { groups } = contributions!;
    const over = (
      figure: (fold: Float64Array) => number,
      [largest, ...means]: Float64Array[] = [groups.totals.largestLoss, ...folds],
    ): Mean => {
      const figures = means.map(figure);
      // If no loss has come up, the chance of one may still be a few in the number of scenarios.
      if (figures.every((value) => value === 0))
        return {
          value: 0,
          halfWidth: (UNSEEN_EVENTS * Math.abs(figure(largest))) / scenarios,
        };
      return meanOf(sum(figures), sum(figures.map((value) => value * value)), FOLDS);
    };
    const ofSum = (scales?: Float64Array) =>
      over((fold) => fold.reduce((total, mean, group) => total + mean * (scales?.[group] ?? 1), 0));
    const { value, halfWidth } = ofSum();
    const isUnseen = value === 0 && problem.totals.largestLoss > 0;
    const excess = isUnseen ? Infinity : job.scenarios ? 0 : halfWidth / Math.abs(job.tolerance * value);
    if (!(excess > 1) || scenarios >= most) {
      const message = `After ${scenarios} scenarios, the most allowed, the expected loss is not known to the tolerance. Read its interval.`;
      const warnings = excess > 1 ? [{ code: "tolerance-not-met", message }] : [];
      const halfWidths = () => {
        const byRow = [groups.totals.largestLoss, ...folds].map((figures) => reported(groups, figures));
        return byRow[0].map((_, row) => over((fold) => fold[row], byRow).halfWidth);
      };
      return { ofGroup: (group) => over((fold) => fold[group]), halfWidths, ofSum, warnings };
    }
    scenarios = longerRun(scenarios, excess * excess, most);
  }
}
