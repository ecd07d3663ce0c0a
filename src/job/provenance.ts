// A hash of all that decides a result. Stored results are compared by it, so a change to it is a change of format.
import type { CheckedJob } from "./check.js";
import { isLabel } from "./columns.js";
import { labelsOf, perColumn, textHash, textHashes } from "./per-column.js";
import { contentsOf } from "./portfolio.js";
import { isRecord } from "./schema-parts.js";
import type { Cells } from "./table.js";

/** 32 hexadecimal digits. Columns count by their names and values, and not by their order or their spelling in a file. */
export function jobHash({ portfolio, warnings, ...settings }: CheckedJob): string {
  const { columns, numbers, size } = contentsOf(portfolio);
  const digests = Array.from(columns, ([name, cells]) => {
    const isNumber = Object.hasOwn(numbers, name) || (isLabel(name) && beginsAsNumber(cells, size));
    return [name, (isNumber ? numberDigest : name === "factor" ? labelDigest : textDigest)(cells, size)];
  });
  const text = JSON.stringify([settings, Object.fromEntries(digests)], withSortedKeys);
  return digest(new Int32Array(text.length).map((_, at) => text.charCodeAt(at)));
}

/** The order of CreditRisk+'s sectors decides which random numbers each gets. */
function withSortedKeys(key: string, value: unknown): unknown {
  if (!isRecord(value) || key === "variances") return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Judged by its first filled cell, since it is slow to try every word as a number. */
const beginsAsNumber = perColumn((cells, size) => {
  let text = "";
  for (let row = 0; row < size && text === ""; row++) text = cells.text(row);
  return /^([^\p{L}\d]*|[A-Z]{3} )\d/u.test(text);
});

const textDigest = perColumn((cells, size) => digest(textHashes(cells, size)));

/** For a column whose few labels the model needs anyway. */
const labelDigest = perColumn((cells, size) => {
  const { labels, ofRow } = labelsOf(cells, size);
  return [labels, digest(ofRow)];
});

const numberDigest = perColumn((cells, size) => {
  try {
    const values = cells.values ?? cells.summary?.()?.values;
    const { buffer, byteOffset } = values && !values.includes(NaN) ? values : valuesOf(cells, size);
    return digest(new Int32Array(buffer, byteOffset, 2 * size));
  } catch {
    // A file's column is refused as numbers if they can be read in two ways.
    return textDigest(cells, size);
  }
});

/** With Infinity for an empty cell, as in a `Summary`, and never NaN, whose bits differ among engines. */
function valuesOf(cells: Cells, size: number): Float64Array {
  return new Float64Array(size).map((_, row) => {
    const value = cells.number(row) ?? Infinity;
    if (!Number.isNaN(value)) return value + 0;
    const text = cells.text(row);
    return Number.isNaN(+text) ? textHash(text) * 1e200 : +text;
  });
}

/** Four chained lanes of multiplications and shifts, with the primes of xxHash. Each step is one-to-one in the state. */
function digest(words: Int32Array): string {
  let [a, b, c, d] = [words.length, 1, 2, 3];
  // Four more words carry the last one into every bit.
  for (let at = 0; at < words.length + 4; at++) {
    a = Math.imul(a ^ (a >>> 15) ^ (at < words.length ? words[at] : d), 0x9e3779b1);
    b = Math.imul(b ^ (b >>> 13) ^ a, 0x85ebca77);
    c = Math.imul(c ^ (c >>> 16) ^ b, 0xc2b2ae3d);
    d = Math.imul(d ^ (d >>> 14) ^ c, 0x27d4eb2f);
  }
  return [a, b, c, d].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}
