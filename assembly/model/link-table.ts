import { evenField, frontsAt, oddField, ROUNDER } from "../math/quad";
import { Link } from "./link";

const CELLS = 4096;
/** A cell is two floats. */
const CELL_SHIFT = 3;
/** How far outside its cell, in cells, a position that was worked out in single precision may truly be. */
const POSITION_MARGIN = 0.0625;
/** Covers the single-precision products that a bracket is compared with. */
const VALUE_MARGIN = 1e-6;
/** `ROUNDER` for doubles of either sign. */
const DOUBLE_ROUNDER: f64 = 6755399441055744;

/** A name whose slope, times the sum of its weights' sizes, is at most this stays within `POSITION_MARGIN`. */
export const STEEPEST_SLOPE = 20.0;

/** A table of hazards spends its cells between these: it serves to draw rare defaults. */
const LEAST_HAZARD = 1e-9;
export const GREATEST_HAZARD = 0.9;

/** Finds four cells of a table at once. Constants are fields, since V8 makes a literal vector anew in each turn of a loop. */
export class Locator {
  private origin: v128;
  private cellsPerScore: v128;
  private last: v128 = f32x4.splat(<f32>(CELLS - 1));
  private rounder: v128 = f32x4.splat(ROUNDER);
  private lastInner: v128 = f32x4.splat(<f32>(CELLS - 2));
  private perCell: v128 = f32x4.splat(<f32>(1 / (1 + 2 * POSITION_MARGIN)));
  private half: v128 = f32x4.splat(0.5);
  /** Where the table starts, less what the rounder's own bits add to an address. */
  private start: v128;

  constructor(bounds: StaticArray<f32>, origin: f64, cellsPerScore: f64) {
    this.origin = f32x4.splat(<f32>origin);
    this.cellsPerScore = f32x4.splat(<f32>cellsPerScore);
    this.start = i32x4.splat(changetype<i32>(bounds) - (reinterpret<i32>(ROUNDER) << CELL_SHIFT));
  }

  @inline
  positionsOf(scores: v128): v128 {
    return f32x4.add(this.origin, f32x4.mul(scores, this.cellsPerScore));
  }

  /** Pointers to the bounds at four positions. */
  @inline
  locate(positions: v128): v128 {
    const inside = f32x4.pmin(this.last, f32x4.pmax(f32x4.splat(0), positions));
    return i32x4.add(this.start, i32x4.shl(f32x4.add(inside, this.rounder), CELL_SHIFT));
  }

  /** As the function `interpolate` does. */
  @inline
  interpolate(positions: v128): v128 {
    const inside = f32x4.pmin(this.lastInner, f32x4.pmax(f32x4.splat(0), positions));
    const rounded = f32x4.add(inside, this.rounder);
    const places = i32x4.add(this.start, i32x4.shl(rounded, CELL_SHIFT));
    const front = frontsAt(i32x4.extract_lane(places, 0), i32x4.extract_lane(places, 1));
    const back = frontsAt(i32x4.extract_lane(places, 2), i32x4.extract_lane(places, 3));
    const offsets = f32x4.sub(inside, f32x4.sub(rounded, this.rounder));
    const across = f32x4.add(f32x4.mul(offsets, this.perCell), this.half);
    const lows = evenField(front, back);
    return f32x4.add(lows, f32x4.mul(f32x4.sub(oddField(front, back), lows), across));
  }
}

/**
 * Bounds on a link's PD or hazard in narrow cells of the score. They settle over 99% of comparisons with it, and the
 * rest evaluate it, so a sampler that uses them approximates nothing.
 *
 * A position is a score in cells: cell `j` runs from `j - 0.5` to `j + 0.5`, and the outer two have no outer end.
 */
export class LinkTable {
  cellsPerScore: f64;
  /** The position of score 0. */
  origin: f64;
  /** The low and the high bound of each cell in turn. */
  bounds: StaticArray<f32>;
  locator: Locator;

  constructor(
    private link: Link,
    private ofHazard: bool,
  ) {
    const lowest = ofHazard ? link.score(LEAST_HAZARD) : link.lowest;
    const highest = ofHazard ? link.score(1 - Math.exp(-GREATEST_HAZARD)) : link.highest;
    const cellsPerScore = CELLS / (highest - lowest);
    const bounds = new StaticArray<f32>(2 * CELLS);
    this.cellsPerScore = cellsPerScore;
    this.origin = -lowest * cellsPerScore;
    this.bounds = bounds;
    this.locator = new Locator(bounds, -lowest * cellsPerScore, cellsPerScore);
    for (let j = 1; j < CELLS; j++) {
      this.bounds[2 * j - 1] = <f32>(this.at(j - 0.5 + POSITION_MARGIN) * (1 + VALUE_MARGIN));
      this.bounds[2 * j] = <f32>(this.at(j - 0.5 - POSITION_MARGIN) * (1 - VALUE_MARGIN));
    }
    this.bounds[2 * CELLS - 1] = f32.MAX_VALUE;
  }

  exact(score: f64): f64 {
    return this.ofHazard ? this.link.hazard(score) : this.link.pd(score);
  }

  highAt(position: f64): f64 {
    return this.bounds[2 * <i32>Math.round(min(max(position, 0), CELLS - 1)) + 1];
  }

  /** Where in `bounds` the low bound for a score is; the high one follows. */
  @inline
  placeOf(score: f64): i32 {
    const position = f64x2.splat(this.origin + score * this.cellsPerScore);
    const inside = f64x2.pmin(f64x2.splat(CELLS - 1), f64x2.pmax(f64x2.splat(0), position));
    return 2 * i32x4.extract_lane(f64x2.add(inside, f64x2.splat(DOUBLE_ROUNDER)), 0);
  }

  private at(position: f64): f64 {
    return this.exact((position - this.origin) / this.cellsPerScore);
  }
}

/** From a table of PDs, linear between the bounds: for the probit, within 2e-4 relative or 1e-15 absolute. */
// @inline
export function interpolate(bounds: StaticArray<f32>, position: f64): f64 {
  const rounded = position + DOUBLE_ROUNDER;
  const cell = reinterpret<i64>(rounded) - reinterpret<i64>(DOUBLE_ROUNDER);
  if (<u64>cell >= <u64>(CELLS - 1)) return position < 0 ? 0 : 1;
  const low = <f64>bounds[2 * <i32>cell];
  const across = (position - (rounded - DOUBLE_ROUNDER)) * (1 / (1 + 2 * POSITION_MARGIN)) + 0.5;
  return low + (<f64>bounds[2 * <i32>cell + 1] - low) * across;
}
