import { f64s, I32s, i32s } from "../../bridge/arrays";

/** Rates are whole multiples of one over this. */
export const TICKS_PER_ARRIVAL = 8;
export const MOST_TICKS = 64;
/** Counts are below this. At the highest rate, 8, a Poisson variate reaches it with probability 1e-10. */
export const COLUMNS = 32;

const COLUMN_BITS = 5;
const LEVELS: f64 = 4294967296.0 / COLUMNS;

/**
 * Walker's alias tables for Poisson counts, one for each rate. An entry holds the level below which a column keeps its
 * own count, above the five bits of the count that it gives otherwise. Probabilities are right to 2^-32.
 */
export function arrivalTables(): I32s {
  const tables = i32s((MOST_TICKS + 1) * COLUMNS);
  const height = f64s(COLUMNS);
  for (let ticks = 1; ticks <= MOST_TICKS; ticks++) {
    const rate = <f64>ticks / TICKS_PER_ARRIVAL;
    height[0] = COLUMNS * Math.exp(-rate);
    for (let count = 1; count < COLUMNS; count++) height[count] = (height[count - 1] * rate) / count;
    for (let filled = 0; filled < COLUMNS; filled++) {
      // Top up the shortest open column from the tallest; a closed one is marked by a negative height.
      let shortest = -1;
      let tallest = -1;
      for (let count = 0; count < COLUMNS; count++) {
        if (height[count] < 0) continue;
        if (shortest < 0 || height[count] < height[shortest]) shortest = count;
        if (tallest < 0 || height[count] >= height[tallest]) tallest = count;
      }
      const level = <u32>min(Math.round(height[shortest] * LEVELS), LEVELS - 1);
      tables[ticks * COLUMNS + shortest] = (level << COLUMN_BITS) | tallest;
      height[tallest] = max(height[tallest] - (1 - height[shortest]), 0);
      height[shortest] = -1;
    }
  }
  return tables;
}

/** A Poisson count at rate `ticks / TICKS_PER_ARRIVAL` from one random word, without a branch. */
// @inline
export function arrivalCount(tables: I32s, ticks: i32, word: u32): i32 {
  const column = (<i32>word) & (COLUMNS - 1);
  const entry = <u32>tables[ticks * COLUMNS + column];
  return select(column, (<i32>entry) & (COLUMNS - 1), (word | (COLUMNS - 1)) < (entry & ~(COLUMNS - 1)));
}
