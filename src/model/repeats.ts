import { perColumn, textHash, textHashes } from "../job/per-column.js";

/**
 * The first place whose text came before, or -1; empty texts never repeat. A `Set` would keep a million ids alive
 * and take several times as long, so this keeps only their places and `hashes`.
 */
export function firstRepeat(
  size: number,
  textAt: (place: number) => string,
  hashes: Int32Array = new Int32Array(size).map((_, place) => textHash(textAt(place))),
): number {
  const mask = (1 << (33 - Math.clz32(size))) - 1;
  // Each holds 1 more than a place.
  const slots = new Int32Array(mask + 1);
  const ofEmpty = textHash("");
  for (let place = 0; place < size; place++) {
    const hash = hashes[place];
    if (hash === ofEmpty && textAt(place) === "") continue;
    let slot = (hash ^ (hash >>> 16)) & mask;
    for (; slots[slot] > 0; slot = (slot + 1) & mask) {
      if (hashes[slots[slot] - 1] === hash && textAt(slots[slot] - 1) === textAt(place)) return place;
    }
    slots[slot] = place + 1;
  }
  return -1;
}

export const firstRepeatedCell = perColumn((cells, size) =>
  firstRepeat(size, cells.text, textHashes(cells, size)),
);
