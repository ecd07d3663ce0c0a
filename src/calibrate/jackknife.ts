import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { variance } from "./moments.js";

/**
 * The standard errors of the figures that `estimate` gives, from leaving out each of up to `mostBlocks` blocks of
 * neighbouring items in turn. They hold under heavy tails, and under dependence within a block. If some estimate cannot be
 * made without one of the blocks there are none, and `warnings` says so.
 */
export function jackknife<Item>(
  items: readonly Item[],
  mostBlocks: number,
  estimate: (kept: Item[]) => readonly number[],
  warnings: Warning[],
): number[] | undefined {
  const blocks = Math.min(items.length, mostBlocks);
  const edge = (block: number) => Math.round((block * items.length) / blocks);
  try {
    const replicates = Array.from({ length: blocks }, (_, block) =>
      estimate([...items.slice(0, edge(block)), ...items.slice(edge(block + 1))]),
    );
    const errors = replicates[0].map(
      (_, figure) => (blocks - 1) * Math.sqrt(variance(replicates.map((row) => row[figure])) / blocks),
    );
    if (errors.every(Number.isFinite)) return errors;
  } catch (error) {
    if (!(error instanceof CreditTailError)) throw error;
  }
  warnings.push({
    code: "no-standard-errors",
    message: "The fit rests on so few observations that it fails without them, so it has no standard errors.",
  });
  return undefined;
}
