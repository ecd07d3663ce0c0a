import { F64s, f64s, I32s, i32s, Records } from "../../../bridge/arrays";
import { fallingOrder, sortByKey } from "../../../bridge/sort";
import { LinkTable } from "../../../model/link-table";
import { Model } from "../../../model/model";
import { first, second } from "../../../math/pair";
import { Anchors, widened } from "./anchors";

/** Picking a member with a 32-bit word then favours none by more than 2.4e-7. */
export const LARGEST_BUCKET = 1024;
/** A bucket costs about as much as this many rejected candidates. */
const CANDIDATES_A_BUCKET = 1.0;
/** Covers the single-precision rounding of a range's two products. */
const ROUNDING = 1e-6;

/** One obligor. Its score is `intercept * scale - slope * index`. */
@unmanaged
export class Member {
  intercept: f32 = 0;
  /** It multiplies the anchor's index, with what `OwnIndices` adds to that. */
  slope: f32 = 0;
  name: i32 = 0;
  /** The last draw in which it defaulted. */
  stamp: u32 = 0;
}

/** For four buckets, the middle and half-width of one coefficient over each one's members. */
@unmanaged
class Range {
  middle: v128 = f32x4.splat(0);
  halfWidth: v128 = f32x4.splat(0);

  /** The most by which a change in what the coefficient multiplies can raise a member's position. */
  @inline
  rise(change: v128): v128 {
    return f32x4.add(f32x4.mul(this.middle, change), f32x4.mul(this.halfWidth, f32x4.abs(change)));
  }

  cover(lane: i32, extremes: v128): void {
    const least = -first(extremes);
    const greatest = second(extremes);
    const halfWidth = (greatest - least) / 2 + ROUNDING * max(abs(least), abs(greatest));
    this.middle = withLane<f32>(this.middle, lane, <f32>((greatest + least) / 2));
    this.halfWidth = withLane<f32>(this.halfWidth, lane, <f32>halfWidth);
  }
}

export enum Coefficient {
  Intercept,
  Total,
  Rising,
  Falling,
}

/** Four buckets, a lane each. A bucket holds obligors of one anchor and like conditional PD. */
@unmanaged
export class BucketQuad {
  members: v128 = i32x4.splat(0);
  lengths: v128 = i32x4.splat(0);
  /** The highest position in the reference state. */
  tops: v128 = f32x4.splat(0);
}

function withLane<T>(quad: v128, lane: i32, value: T): v128 {
  return v128.bitselect(v128.splat<T>(value), quad, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane)));
}

/** Sorts obligors by anchor and PD, and cuts a new bucket wherever that is cheaper than the rejections it saves. */
export class Buckets {
  size: i32 = 0;
  quads: Records<BucketQuad> = changetype<Records<BucketQuad>>(0);
  /** Four for each quad, in the order of `Coefficient`. */
  ranges: Records<Range> = changetype<Records<Range>>(0);
  members: Records<Member> = Records.zeroed<Member>(this.names.length);
  /** A pointer to each bucket's anchor. */
  anchorOf: I32s = i32s(0);
  /** How many candidates a draw in the reference state has. */
  candidates: f64 = 0;
  /** Positions in the reference state, in the order of `names`. */
  private positions: F64s = f64s(this.names.length);

  /** `names` has an entry for each obligor. */
  constructor(
    private model: Model,
    private names: I32s,
    private anchors: Anchors,
    private hazards: LinkTable,
  ) {
    const anchorOf = i32s(names.length);
    for (let i = 0; i < names.length; i++) {
      anchorOf[i] = anchors.anchorOf[model.loadingVector[names[i]]];
      this.positions[i] = this.referencePosition(names[i]);
    }
    const order = fallingOrder(this.positions);
    sortByKey(order, anchorOf);

    const starts: i32[] = [];
    for (let start = 0; start < order.length; start = this.endOfBucket(order, start, anchorOf))
      starts.push(start);
    this.size = starts.length;
    this.quads = Records.zeroed<BucketQuad>((starts.length + 3) >> 2);
    this.ranges = Records.zeroed<Range>(starts.length + 3);
    this.anchorOf = i32s(starts.length);
    starts.push(order.length);
    for (let b = 0; b < this.size; b++) this.fill(b, order, starts[b], starts[b + 1]);
  }

  private referencePosition(name: i32): f64 {
    const anchors = this.anchors;
    const d = this.model.loadingVector[name];
    const anchor = anchors.all.at(anchors.anchorOf[d]);
    const fall =
      anchors.rising[d] * anchor.referenceGap +
      anchors.falling[d] * anchors.referenceHighest -
      anchors.total[d] * anchor.referenceIndex;
    const score = this.model.intercept[name] * anchors.referenceScale + this.model.slope[name] * fall;
    return this.hazards.origin + this.hazards.cellsPerScore * score;
  }

  private hazardOf(entry: i32): f64 {
    return min(this.hazards.highAt(this.positions[entry]), 1);
  }

  private endOfBucket(order: I32s, start: i32, anchorOf: I32s): i32 {
    const top = this.hazardOf(order[start]);
    const limit = min(start + LARGEST_BUCKET, order.length);
    let end = start + 1;
    let waste = 0.0;
    for (; end < limit && anchorOf[order[end]] == anchorOf[order[start]]; end++) {
      const gap = top - this.hazardOf(order[end]);
      const next = end + 1 < limit && this.positions[order[end + 1]] == this.positions[order[end]];
      // A run of equal obligors is judged as a whole, at its first.
      if (next && this.positions[order[end]] != this.positions[order[end - 1]]) {
        let run = 2;
        while (end + run < limit && this.positions[order[end + run]] == this.positions[order[end]]) run++;
        if (waste + gap * run > CANDIDATES_A_BUCKET) break;
      }
      waste += gap;
      if (waste > CANDIDATES_A_BUCKET) break;
    }
    this.candidates += top * (end - start);
    return end;
  }

  private fill(bucket: i32, order: I32s, start: i32, end: i32): void {
    const model = this.model;
    const anchors = this.anchors;
    let intercepts = f64x2.splat(-Infinity);
    let totals = intercepts;
    let risings = intercepts;
    let fallings = intercepts;
    let top = -Infinity;

    for (let i = start; i < end; i++) {
      const name = this.names[order[i]];
      const d = model.loadingVector[name];
      const slope = model.slope[name] * this.hazards.cellsPerScore;
      const member = this.members.at(i);
      member.name = name;

      member.intercept = <f32>model.intercept[name];
      const main = anchors.mainTerm[d];
      member.slope = <f32>(model.slope[name] * (main < 0 ? 1 : model.factorLoadings.weight[main]));
      intercepts = widened(intercepts, model.intercept[name] * this.hazards.cellsPerScore);
      totals = widened(totals, slope * anchors.total[d]);
      risings = widened(risings, slope * anchors.rising[d]);
      fallings = widened(fallings, slope * anchors.falling[d]);
      top = max(top, this.positions[order[i]]);
      this.anchorOf[bucket] = changetype<i32>(anchors.all.at(anchors.anchorOf[d]));
    }
    const quad = this.quads.at(bucket >> 2);
    const lane = bucket & 3;

    quad.members = withLane<i32>(quad.members, lane, changetype<i32>(this.members.at(start)));
    quad.lengths = withLane<i32>(quad.lengths, lane, end - start);
    quad.tops = withLane<f32>(quad.tops, lane, <f32>(top + ROUNDING * abs(top)));
    this.ranges.at(bucket - lane + Coefficient.Intercept).cover(lane, intercepts);
    this.ranges.at(bucket - lane + Coefficient.Total).cover(lane, totals);
    this.ranges.at(bucket - lane + Coefficient.Rising).cover(lane, risings);
    this.ranges.at(bucket - lane + Coefficient.Falling).cover(lane, fallings);
  }
}
