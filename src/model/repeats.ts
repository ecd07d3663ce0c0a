/**
 * The first place whose text came before, or -1; empty texts never repeat. A `Set` would keep a million ids alive
 * and take several times as long, so this keeps only their places and hashes.
 */
export function firstRepeat(size: number, textAt: (place: number) => string): number {
  const mask = (1 << (33 - Math.clz32(size))) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(size);
  for (let place = 0; place < size; place++) {
    const text = textAt(place);
    if (text === "") continue;
    const hash = (hashes[place] = fnvHash(text));
    let slot = (hash ^ (hash >>> 16)) & mask;
    for (; slots[slot] >= 0; slot = (slot + 1) & mask) {
      if (hashes[slots[slot]] === hash && textAt(slots[slot]) === text) return place;
    }
    slots[slot] = place;
  }
  return -1;
}

function fnvHash(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
