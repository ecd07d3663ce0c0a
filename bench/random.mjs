/** A seeded source for invented books and the plain loop. The engine has its own. */
export function randomSource(seed) {
  let counter = seed | 0;
  let spare;

  /** A Weyl sequence through MurmurHash3's finaliser; never 0 or 1. */
  function uniform() {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  }

  /** Marsaglia's polar method, which makes two at a time. */
  function normal() {
    if (spare !== undefined) {
      const second = spare;
      spare = undefined;
      return second;
    }
    for (;;) {
      const x = 2 * uniform() - 1;
      const y = 2 * uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      spare = y * scale;
      return x * scale;
    }
  }

  return {
    uniform,
    normal,
    between: (low, high) => low + (high - low) * uniform(),
    pick: (items) => items[Math.floor(uniform() * items.length)],
    /** A place in a list of `length`, from a rounded normal law held within the list. */
    place: (mean, deviation, length) =>
      Math.min(length - 1, Math.max(0, Math.round(mean + deviation * normal()))),
  };
}
