// How evenly a book's exposure is spread among its obligors. Each member of a pool counts as one.
import type { CheckedJob } from "../job/check.js";
import { contentsOf } from "../job/portfolio.js";
import { exposuresOf } from "../model/exposure/amounts.js";
import { groupRows } from "../model/grouping.js";

export interface Concentration {
  /** The sum of the squared shares of exposure. One over it is the number of equal obligors that would be as concentrated. */
  herfindahl: number;
  /** From 0, where all obligors are equal, towards 1. It says nothing of how many there are. */
  gini: number;
  /** The share of exposure that the 1, 10 and 20 largest obligors have. */
  largestNames: { count: number; share: number }[];
}

const LARGEST = [1, 10, 20];

export function concentrationOf({
  portfolio,
  model,
}: Pick<CheckedJob, "portfolio" | "model">): Concentration {
  const { count } = contentsOf(portfolio).numbers;
  const group = portfolio.columns.includes("obligor") ? groupRows(portfolio, "obligor").group : undefined;
  const sizes = new Float64Array(portfolio.size);
  const counts = new Float64Array(portfolio.size);
  exposuresOf({ portfolio, model }).forEach((amount, row) => {
    sizes[group?.[row] ?? row] += amount;
    counts[group?.[row] ?? row] = count?.[row] ?? 1;
  });
  const total = sizes.reduce((sum, size, name) => sum + size * counts[name], 0);
  const fromLargest = Int32Array.from(sizes.keys())
    .filter((name) => sizes[name] > 0)
    .sort((a, b) => sizes[b] - sizes[a]);

  const largestNames = LARGEST.map((count) => ({ count, share: 0 }));
  let [herfindahl, obligors, meanRank] = [0, 0, 0];
  for (const name of fromLargest) {
    const [share, members] = [sizes[name] / total, counts[name]];
    herfindahl += members * share * share;
    meanRank += members * share * (obligors + members / 2);
    for (const top of largestNames) top.share += share * Math.min(Math.max(top.count - obligors, 0), members);
    obligors += members;
  }
  // Twice the area between the Lorenz curve and the diagonal.
  const gini = obligors > 0 ? Math.max(1 - (2 * meanRank) / obligors, 0) : 0;
  return { herfindahl, gini, largestNames };
}
