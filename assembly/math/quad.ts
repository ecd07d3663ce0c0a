// A quad is four 32-bit lanes. Four records of four fields turn into four quads of one field each in two steps:
// `fronts` and `backs` pair the records up, and `evenField` and `oddField` join the pairs.

/** Fields 0 and 1 of two records. */
// @inline
export function fronts(a: v128, b: v128): v128 {
  return v128.shuffle<u32>(a, b, 0, 4, 1, 5);
}

/** Fields 2 and 3 of two records. */
// @inline
export function backs(a: v128, b: v128): v128 {
  return v128.shuffle<u32>(a, b, 2, 6, 3, 7);
}

// @inline
export function evenField(ab: v128, cd: v128): v128 {
  return v128.shuffle<u64>(ab, cd, 0, 2);
}

// @inline
export function oddField(ab: v128, cd: v128): v128 {
  return v128.shuffle<u64>(ab, cd, 1, 3);
}

/** Elements `index` to `index + 3` of an array of 32-bit values. */
// @inline
export function loadQuad<T>(array: StaticArray<T>, index: i32): v128 {
  return v128.load(changetype<usize>(array) + ((<usize>index) << 2));
}

// @inline
export function storeQuad<T>(array: StaticArray<T>, index: i32, quad: v128): void {
  v128.store(changetype<usize>(array) + ((<usize>index) << 2), quad);
}

/** The 16-byte record that a pointer points to. */
// @inline
export function recordAt(pointer: i32): v128 {
  return v128.load(<usize>pointer);
}

/** `fronts` of the records at two pointers. */
// @inline
export function frontsAt(a: i32, b: i32): v128 {
  return fronts(v128.load64_zero(a), v128.load64_zero(b));
}

/** Four entries of a list of pointers. Reading them as fields takes fewer instructions than indexing does. */
@unmanaged
class Four {
  a: i32 = 0;
  b: i32 = 0;
  c: i32 = 0;
  d: i32 = 0;
}

// @inline
export function fourAt(list: StaticArray<i32>, index: i32): Four {
  return changetype<Four>(changetype<usize>(list) + ((<usize>index) << 2));
}

/** The 32-bit values that four pointers point to. */
// @inline
export function valuesAt(a: i32, b: i32, c: i32, d: i32): v128 {
  return v128.load32_lane(d, v128.load32_lane(c, v128.load32_lane(b, v128.load32_zero(a), 1), 2), 3);
}

/** `valuesAt` the pointers in a quad's lanes. */
// @inline
export function gather(pointers: v128): v128 {
  return valuesAt(
    i32x4.extract_lane(pointers, 0),
    i32x4.extract_lane(pointers, 1),
    i32x4.extract_lane(pointers, 2),
    i32x4.extract_lane(pointers, 3),
  );
}

/** Adding this to a float from 0 to 2^23 leaves the nearest whole number in the low bits. */
export const ROUNDER: f32 = 8388608;

/** Quicker than a conversion. */
// @inline
export function nearestWholes(floats: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  return i32x4.sub(f32x4.add(floats, rounder), rounder);
}

/** For each word and bound, a whole number below the bound. */
// @inline
export function below(words: v128, bounds: v128): v128 {
  const low = i64x2.extmul_low_i32x4_u(words, bounds);
  const high = i64x2.extmul_high_i32x4_u(words, bounds);
  return v128.shuffle<u32>(low, high, 1, 3, 5, 7);
}

// @inline
export function quadSum(quad: v128): f32 {
  const halves = f32x4.add(quad, v128.shuffle<u32>(quad, quad, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** For each of the 16 masks, the byte shuffle that moves its lanes to the front. */
export function packings(): StaticArray<u32> {
  const table = new StaticArray<u32>(64);
  for (let mask = 0; mask < 16; mask++) {
    for (let lane = 0, kept = 0; lane < 4; lane++) {
      if (mask & (1 << lane)) table[4 * mask + kept++] = 0x03020100 + 0x04040404 * lane;
    }
  }
  return table;
}

/** Appends the lanes of `values` in which `keep` is set, without a branch, and returns the list's new length. */
// @inline
export function appendWhere(
  list: StaticArray<i32>,
  length: i32,
  values: v128,
  keep: v128,
  table: StaticArray<u32>,
): i32 {
  const mask = i32x4.bitmask(keep);
  storeQuad(list, length, i8x16.swizzle(values, loadQuad(table, mask << 2)));
  return length + popcnt(mask);
}
