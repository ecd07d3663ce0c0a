import { clear, F64s, f64s, I32s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { dotFrom, laneSum } from "../../bridge/vectors";
import { expPair } from "../../math/elementary";
import { normalQuantile } from "../../math/normal";

/** This much of each part keeps a spread of 1, lest a narrow one starve the far tail. */
const WIDE_SHARE = 0.15;

/**
 * The first step of importance sampling: states come from a mixture of normals, each shifted along its own axis
 * towards one of the targets. One part is not shifted, which bounds the weights.
 *
 * One uniform picks both the part and the place along its axis, so stratifying it stratifies both.
 */
export class ShiftMixture {
  /** How much of the last state's density each target's parts gave; what is left of 1 is the unshifted part's. */
  targetShares: F64s;
  private axes: F64s;
  private distances: F64s;
  /** Along the axis the tail is often much narrower than 1, the spread in every other direction. */
  private spreads: F64s;
  private shares: F64s;
  /** The target of each part, or -1. */
  private targets: I32s;

  constructor(
    task: Message,
    private dimension: i32,
  ) {
    this.targetShares = f64s(task.doubles("targetLosses").length);
    this.axes = task.doubles("axes");
    this.distances = task.doubles("distances");
    this.spreads = task.doubles("spreads");
    this.shares = task.doubles("shares");
    this.targets = task.integers("targets");
  }

  /** Turns standard normals and a uniform `place` into a draw from the mixture, and returns its weight. */
  shift(normals: F64s, place: f64): f64 {
    let part = 0;
    for (; part < this.shares.length - 1 && place >= this.shares[part]; part++) place -= this.shares[part];
    const offset = offsetAt(place / this.shares[part], this.spreads[part]);
    const move = this.distances[part] + offset - this.along(part, normals);
    for (let j = 0; j < this.dimension; j++) normals[j] += move * this.axes[part * this.dimension + j];
    return this.weigh(normals);
  }

  private weigh(normals: F64s): f64 {
    const targetShares = this.targetShares;
    clear(targetShares);
    let ratio = 0.0;
    for (let part = 0; part < this.shares.length; part++) {
      const term =
        this.shares[part] * shiftRatio(this.distances[part], this.spreads[part], this.along(part, normals));
      if (this.targets[part] >= 0) targetShares[this.targets[part]] += term;
      ratio += term;
    }
    for (let target = 0; target < targetShares.length; target++) targetShares[target] /= ratio;
    return 1 / ratio;
  }

  @inline
  private along(part: i32, normals: F64s): f64 {
    return dotFrom(this.axes, part * this.dimension, normals, this.dimension);
  }
}

/** The quantile of a part's place along its axis, from its centre. */
// @inline
function offsetAt(place: f64, spread: f64): f64 {
  const isWide = place < WIDE_SHARE;
  const within = isWide ? place / WIDE_SHARE : (place - WIDE_SHARE) / (1 - WIDE_SHARE);
  return (isWide ? 1 : spread) * normalQuantile(min(max(within, f64.EPSILON), 1 - f64.EPSILON));
}

/** A part's density over the true one, at a point `along` its axis. */
// @inline
export function shiftRatio(distance: f64, spread: f64, along: f64): f64 {
  const offset = f64x2.div(f64x2.splat(along - distance), f64x2(1, spread));
  const exponent = f64x2.sub(f64x2.splat(along * along), f64x2.mul(offset, offset));
  const densities = expPair(f64x2.mul(exponent, f64x2.splat(0.5)));
  return laneSum(f64x2.mul(densities, f64x2(WIDE_SHARE, (1 - WIDE_SHARE) / spread)));
}
