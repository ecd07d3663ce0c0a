import { F64s, loadPair, storePair } from "../bridge/arrays";

const GENERATORS: i32 = 4;
const BUFFERED_DRAWS: i32 = 64;

/** Steps thrown away after seeding, as many as SFC64's own seeding takes. */
const WARM_UP_STEPS: i32 = 12;

/** The greatest f64 below 1. Taking it from a number in [1, 2) is exact, and lands midway between grid points. */
const ALMOST_ONE: f64 = 1 - f64.EPSILON / 2;
const BITS_OF_ONE: u64 = 0x3ff0000000000000;

/** SplitMix64's finaliser: one to one, and each bit in changes about half of the bits out. */
// @inline
export function scramble(x: u64): u64 {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// @inline
function nextA(b: v128): v128 {
  return v128.xor(b, i64x2.shr_u(b, 11));
}

// @inline
function nextB(c: v128): v128 {
  return i64x2.add(c, i64x2.shl(c, 3));
}

// @inline
function nextC(c: v128, output: v128): v128 {
  return i64x2.add(v128.or(i64x2.shl(c, 24), i64x2.shr_u(c, 40)), output);
}

/**
 * Four of Doty-Humphrey's SFC64 generators, side by side in two vectors so that their steps overlap.
 * A step is one to one and includes a counter, so no two generators, however they are seeded, pass through the
 * same state within 2^64 steps.
 */
export class Random {
  /** The words a, b and c of SFC64, each for all four generators. */
  private state: StaticArray<u64> = new StaticArray<u64>(3 * GENERATORS);
  private counter: u64 = 0;
  private buffer: StaticArray<u64> = new StaticArray<u64>(BUFFERED_DRAWS);
  private used: i32 = 0;

  constructor() {
    this.seek(0, 0, 0);
  }

  /** All later output depends on these three whole numbers alone. Each is less than 2^53 in size. */
  seek(seed: f64, stream: f64, block: f64): void {
    const state = this.state;
    for (let i = 0; i < GENERATORS; i++) {
      const a = scramble(<u64>(<i64>seed) + ((<u64>(i + 1)) << 56));
      const b = scramble(<u64>(<i64>stream) + a);
      state[i] = a;
      state[GENERATORS + i] = b;
      state[2 * GENERATORS + i] = scramble(<u64>(<i64>block) + b);
    }
    this.counter = 1;
    this.generate(changetype<usize>(this.buffer), WARM_UP_STEPS * GENERATORS);
    this.used = BUFFERED_DRAWS;
  }

  /** 64 random bits. */
  @inline
  bits(): u64 {
    let used = this.used;
    if (used == BUFFERED_DRAWS) {
      this.generate(changetype<usize>(this.buffer), BUFFERED_DRAWS);
      used = 0;
    }
    this.used = used + 1;
    return this.buffer[used];
  }

  @inline
  word(): u32 {
    return <u32>this.bits();
  }

  /** An odd multiple of 2^-53: 52 random bits, never 0 or 1. */
  @inline
  uniform(): f64 {
    return reinterpret<f64>((this.bits() >> 12) | BITS_OF_ONE) - ALMOST_ONE;
  }

  /** May write up to 7 words past `count`, which is more than an array's spare vector. */
  @inline
  fillWords(target: StaticArray<u32>, count: i32): void {
    this.generate(changetype<usize>(target), (count + 1) >> 1);
  }

  /** The law of `uniform`. May write up to 3 numbers past `count`, which is more than an array's spare vector. */
  fillUniforms(target: F64s, count: i32): void {
    this.generate(changetype<usize>(target), count);
    for (let i = 0; i < count; i += 2) {
      const oneToTwo = v128.or(i64x2.shr_u(loadPair(target, i), 12), i64x2.splat(BITS_OF_ONE));
      storePair(target, i, f64x2.sub(oneToTwo, f64x2.splat(ALMOST_ONE)));
    }
  }

  /** Writes `draws` 64-bit outputs, rounded up to a whole step of four. */
  private generate(target: usize, draws: i32): void {
    const state = changetype<F64s>(this.state);
    let a0 = loadPair(state, 0);
    let a1 = loadPair(state, 2);
    let b0 = loadPair(state, 4);
    let b1 = loadPair(state, 6);
    let c0 = loadPair(state, 8);
    let c1 = loadPair(state, 10);
    let counter = i64x2.splat(this.counter);
    for (let left = draws; left > 0; left -= GENERATORS) {
      const output0 = i64x2.add(i64x2.add(a0, counter), b0);
      const output1 = i64x2.add(i64x2.add(a1, counter), b1);
      counter = i64x2.sub(counter, i64x2.splat(-1));
      a0 = nextA(b0);
      a1 = nextA(b1);
      b0 = nextB(c0);
      b1 = nextB(c1);
      c0 = nextC(c0, output0);
      c1 = nextC(c1, output1);
      v128.store(target, output0);
      v128.store(target, output1, sizeof<v128>());
      target += 2 * sizeof<v128>();
    }
    storePair(state, 0, a0);
    storePair(state, 2, a1);
    storePair(state, 4, b0);
    storePair(state, 6, b1);
    storePair(state, 8, c0);
    storePair(state, 10, c1);
    this.counter = i64x2.extract_lane(counter, 0);
  }
}
