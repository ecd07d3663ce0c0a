import { F64s, f64s } from "../bridge/arrays";
import { Random } from "../random/stream";
import { Link } from "./link";

const CELLS = 4096;
/** Adding this leaves the nearest whole number in a double's low bits. */
const ROUNDER: f64 = 6755399441055744;

/** How many values a short uniform has. */
export const SHORT_RANGE: f64 = 65536;

/**
 * A link's PD or hazard at the edges of narrow cells of the score. The edges bracket the true value, which settles
 * about 99% of comparisons with it; the rest evaluate it, so nothing is approximated.
 *
 * A position is a score in cells: cell `j` runs from `j - 0.5` to `j + 0.5`, and the outer two have no outer end.
 */
export class LinkTable {
  cellsPerScore: f64;
  /** The position of score 0. */
  origin: f64;
  edges: F64s = f64s(CELLS + 1);

  constructor(
    private link: Link,
    private ofHazard: bool,
  ) {
    this.cellsPerScore = CELLS / (link.highest - link.lowest);
    this.origin = -link.lowest * this.cellsPerScore;
    for (let j = 1; j < CELLS; j++) this.edges[j] = this.exact(j - 0.5);
    this.edges[CELLS] = ofHazard ? Infinity : 1;
  }

  exact(position: f64): f64 {
    const score = (position - this.origin) / this.cellsPerScore;
    return this.ofHazard ? this.link.hazard(score) : this.link.pd(score);
  }

  /**
   * Whether a uniform on `[0, SHORT_RANGE * step)` is below the value at `position`, given the uniform's whole number
   * of steps. On a tie it draws the rest of the uniform, so that PDs near 1e-9 come out right.
   */
  settle(position: f64, steps: f64, step: f64, random: Random): bool {
    return (steps + random.uniform()) * step < this.exact(position);
  }
}

// @inline
export function cellAt(position: f64): i32 {
  const cell = reinterpret<i64>(position + ROUNDER) - reinterpret<i64>(ROUNDER);
  if (<u64>cell < <u64>CELLS) return <i32>cell;
  return position < 0 ? 0 : CELLS - 1;
}

/** Linear between the edges: for the probit's PD, within 2e-4 relative or 1e-15 absolute. */
// @inline
export function interpolate(edges: F64s, position: f64): f64 {
  const cell = reinterpret<i64>(position + ROUNDER) - reinterpret<i64>(ROUNDER);
  if (<u64>cell >= <u64>CELLS) return position < 0 ? 0 : edges[CELLS];
  const low = edges[<i32>cell];
  return low + (edges[<i32>cell + 1] - low) * (position - (position + ROUNDER - ROUNDER) + 0.5);
}
