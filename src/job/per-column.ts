import type { Cells } from "./table.js";

/** Works a thing out once for each column. Cells never change, and a portfolio and its edited copies share them. */
export function perColumn<Value>(make: (cells: Cells, size: number) => Value): typeof make {
  const known = new WeakMap<Cells, Value>();
  return (cells, size) => {
    if (!known.has(cells)) known.set(cells, make(cells, size));
    return known.get(cells)!;
  };
}

/** FNV-1a, over UTF-16 code units. */
export function textHash(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

export const textHashes = perColumn((cells, size) => {
  const hashes = new Int32Array(size);
  for (let row = 0; row < size; row++) hashes[row] = textHash(cells.text(row));
  return hashes;
});

/** A column's distinct texts in order of first appearance, and each row's place among them. */
export const labelsOf = perColumn((cells, size) => {
  const places = new Map<string, number>();
  const ofRow = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    const text = cells.text(row);
    const place = places.get(text);
    if (place === undefined) places.set(text, (ofRow[row] = places.size));
    else ofRow[row] = place;
  }
  return { labels: [...places.keys()], ofRow };
});
