// The expected losses of a chain of books, beside a simulation of their tails.
import { halfWidthOf } from "../../measures/confidence.js";
import type { Problem } from "../../methods/method.js";
import { FOLDS } from "../../methods/simulation/parts.js";
import { FEW_EVENTS, UNSEEN_EVENTS } from "../../wasm/boundary.js";
import { difference, figureFrom, GroupSums, NO_FOLDS, type Folds } from "../common-scenarios/group-sums.js";
import type { CommonSimulator } from "../common-scenarios/simulator.js";
import { limitsOf, MARGIN, MOST_GROWTH } from "../common-scenarios/tails.js";
import type { Figure } from "../figure.js";
import { groupFinder, type Findings } from "./figures.js";

/** They are exact, but under contagion and some protection. Those get a run of their own, of `first` scenarios or more, mostly in ordinary states. */
export async function expectedLosses(
  simulator: CommonSimulator,
  problems: Problem[],
  first: number,
  onProgress: (fraction: number) => void,
): Promise<Pick<Findings, "expectedLoss" | "segmentLoss" | "warnings">> {
  const { job, runner } = problems.at(-1)!;
  const isSimulated = (book: number) => problems[book].book.isMeanSimulated;
  const sums = new GroupSums(problems);
  const groupOf = groupFinder(problems);
  const exact = (book: number, id?: string): number => {
    const { totals, contributions } = problems[book];
    return id === undefined
      ? totals.expectedLoss
      : (contributions!.groups.totals.expectedLoss[groupOf(book, id)!] ?? 0);
  };
  const foldsOf = (book: number, id?: string): Folds => {
    if (!isSimulated(book)) return NO_FOLDS.map(() => exact(book, id));
    const groups =
      id === undefined
        ? [...(problems[book].contributions?.groups.ids ?? [0]).keys()]
        : [groupOf(book, id) ?? []].flat();
    const total = NO_FOLDS.slice();
    for (const group of groups) sums.mean(book, group).forEach((mean, fold) => (total[fold] += mean));
    return total;
  };
  // A segment that has seldom lost may have had a few more losses, each as large as all it can lose.
  const unseen = (book: number, id?: string): number => {
    const group = id === undefined ? undefined : groupOf(book, id);
    if (group === undefined || !isSimulated(book) || sums.seen(book, group) >= FEW_EVENTS) return 0;
    const { leastLoss, largestLoss } = problems[book].contributions!.groups.totals;
    return (UNSEEN_EVENTS * (largestLoss[group] - leastLoss[group])) / sums.scenarios;
  };
  const change = (from: number | undefined, to: number, id?: string): Figure => {
    if (from === undefined && isSimulated(to)) return figureFrom(foldsOf(to, id), unseen(to, id));
    if (from !== undefined && from !== to && (isSimulated(from) || isSimulated(to))) {
      const folds = difference(foldsOf(to, id), foldsOf(from, id));
      return figureFrom(folds, Math.max(unseen(from, id), unseen(to, id)));
    }
    return { value: exact(to, id) - (from === undefined ? 0 : exact(from, id)) };
  };

  const simulated = [...problems.keys()].filter(isSimulated);
  const limits = limitsOf(job, 1);
  const most = Math.max(Math.min(limits.scenarios, Math.floor(limits.cost / simulator.stateCost(1))), first);
  let excess = 0;
  for (let scenarios = first; simulated.length > 0;) {
    runner.budget.allowScenarios(scenarios);
    const shards = simulator.shards(scenarios - sums.scenarios, 1, { isForMeans: true });
    await sums.add(simulator, shards, () => onProgress(sums.scenarios / scenarios));
    const errors = simulated
      .map((book) => figureFrom(foldsOf(book)))
      .map(({ value, interval }) => halfWidthOf(interval) / Math.abs(value) || 0);
    excess = job.scenarios ? 0 : Math.max(...errors) / job.tolerance;
    if (excess <= 1 || scenarios >= most) break;
    scenarios = Math.min(
      FOLDS * Math.ceil((Math.min(MARGIN * excess * excess, MOST_GROWTH) * scenarios) / FOLDS),
      most,
    );
  }
  const message = `After ${sums.scenarios} scenarios, the most allowed, the expected loss is not known to the tolerance. Read its interval.`;
  return {
    expectedLoss: change,
    segmentLoss: change,
    warnings: excess > 1 ? [{ code: "tolerance-not-met", message }] : [],
  };
}
