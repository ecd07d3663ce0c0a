import { F64s, I32s, i32s } from "../bridge/arrays";
import { Random } from "./stream";

const BITS = 32;
const CELL = 1.0 / 4294967296;

/**
 * Sobol's quasi-random points. The free direction numbers are drawn at random and the points get a random digital
 * shift, so each point is uniform, and sequences from different random streams are independent replicates.
 */
export class Sobol {
  private directions: I32s = i32s(this.dimension * BITS);
  /** The point at `index`, in binary. */
  private digits: I32s = i32s(this.dimension);
  private index: i32 = 0;

  constructor(
    private dimension: i32,
    random: Random,
  ) {
    for (let bit = 0; bit < BITS; bit++) this.directions[bit] = 1 << (BITS - 1 - bit);
    for (let j = 1, polynomial = 1; j < dimension; j++) {
      do polynomial += 2;
      while (!isPrimitive(polynomial));
      this.fillDirections(j * BITS, polynomial, random);
    }
    this.shiftAnew(random);
  }

  shiftAnew(random: Random): void {
    this.index = 0;
    for (let j = 0; j < this.dimension; j++) this.digits[j] = random.word();
  }

  /** Strictly inside the unit cube. */
  fillPoint(index: i32, point: F64s): void {
    const digits = this.digits;
    const directions = this.directions;
    // Only the bits that differ from the last index need be visited: two on average, if points are taken in order.
    for (let changed = index ^ this.index; changed != 0; changed &= changed - 1) {
      for (let j = 0, at = ctz(changed); j < digits.length; j++, at += BITS) digits[j] ^= directions[at];
    }
    this.index = index;
    for (let j = 0; j < digits.length; j++) point[j] = (<f64>(<u32>digits[j]) + 0.5) * CELL;
  }

  private fillDirections(start: i32, polynomial: i32, random: Random): void {
    const degree = 31 - clz(polynomial);
    const directions = this.directions;
    for (let bit = 0; bit < degree; bit++) directions[start + bit] = (random.word() | 1) << (BITS - 1 - bit);
    for (let bit = degree; bit < BITS; bit++) {
      let direction = directions[start + bit - degree] >>> degree;
      for (let back = 1; back <= degree; back++) {
        if ((polynomial >> (degree - back)) & 1) direction ^= directions[start + bit - back];
      }
      directions[start + bit] = direction;
    }
  }
}

/** Over GF(2): whether the powers of `x` run through every residue but 0. */
function isPrimitive(polynomial: i32): bool {
  if (popcnt(polynomial) % 2 == 0 && polynomial != 3) return false;
  const top = 1 << (31 - clz(polynomial));
  let order = 0;
  let power = 1;
  do {
    power <<= 1;
    if (power & top) power ^= polynomial;
    order++;
  } while (power != 1);
  return order == top - 1;
}
