import type { QuadratureProfile, TableGrid } from "../../wasm/boundary.js";
import { nodesOf } from "./grid.js";

/** Interpolation on six nodes misses by at most this share of their sixth difference. */
const REMAINDER = 5 / 1024;
const SIXTH_DIFFERENCE = [1, -6, 15, -20, 15, -6, 1];
/** States up to this much further out than the highest level are judged. */
const MARGIN = 1;

/**
 * About how far off the interpolated mean loss may be, as a share of itself or of a bad year's if that is more. It is
 * large where an LGD jumps with the state.
 */
export function interpolationError(
  { radii, lowestIndex }: Pick<QuadratureProfile, "radii" | "lowestIndex">,
  grid: TableGrid,
  moments: Float64Array,
): number {
  const { index, second, sectors } = grid;
  const radius = radii[radii.length - 1];
  const mean = (node: number, sector: number): number => moments[2 * (node * sectors + sector)];
  const judged: { size: number; error: number }[] = [];
  let badYear = 0;
  for (let node = 0; node < nodesOf(grid); node++) {
    const along = node % index.size;
    const across = Math.floor(node / index.size) % second.size;
    const x = Math.min(index.first + along * index.step - lowestIndex, 0);
    const y = second.first + across * second.step;
    const distance = Math.sqrt(x * x + y * y);
    if (distance > radius + MARGIN) continue;
    const strides = [];
    if (along >= 3 && along < index.size - 3) strides.push(1);
    if (across >= 3 && across < second.size - 3) strides.push(index.size);
    let [size, error] = [0, 0];
    for (let sector = 0; sector < sectors; sector++) {
      size += Math.abs(mean(node, sector));
      for (const stride of strides) {
        let difference = 0;
        for (let j = 0; j < 7; j++) difference += SIXTH_DIFFERENCE[j] * mean(node + (j - 3) * stride, sector);
        error += REMAINDER * Math.abs(difference);
      }
    }
    if (distance <= radius) badYear = Math.max(badYear, size);
    judged.push({ size, error });
  }
  return judged.reduce(
    (worst, { size, error }) => Math.max(worst, error / (Math.max(size, badYear) || 1)),
    0,
  );
}
