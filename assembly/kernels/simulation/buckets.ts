import { F64s, f64s, I32s, i32s, Records } from "../../bridge/arrays";
import { fallingOrder, sortByKey } from "../../bridge/sort";
import { laneSum } from "../../bridge/vectors";
import { cellAt, LinkTable } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import { Anchor, Anchors } from "./anchors";

/** Picking a member with a 32-bit word then favours none by more than 2.4e-7. */
export const LARGEST_BUCKET = 1024;
/** A bucket costs about as much as this many rejected candidates. */
const BUCKET_COST = 0.7;
/** Covers the rounding of a bound against that of the scores under it. */
const ROUNDING = 1e-13;

/** One obligor. Its position in the link tables is `origin + intercept * scale - slope * index`. */
@unmanaged
export class Member {
  intercept: f64 = 0;
  /** For an exact anchor, this multiplies the anchor's index. */
  slope: f64 = 0;
  name: i32 = 0;
  /** The last draw in which it defaulted. */
  stamp: u32 = 0;
}

/**
 * Obligors of like conditional PD. Each `...Range` holds the middle and half-width of a coefficient over the members;
 * times a change and its size, that gives the most by which the change can raise any member's position.
 */
@unmanaged
export class Bucket {
  interceptRange: v128 = f64x2.splat(0);
  totalRange: v128 = f64x2.splat(0);
  /** The highest position in the reference state. */
  top: f64 = 0;
  size: f64 = 0;
  /** In the current state: the hazard of candidates, over `SHORT_RANGE`, and the anchor's index. */
  step: f64 = 0;
  index: f64 = 0;
  members: Records<Member> = changetype<Records<Member>>(0);
  length: u32 = 0;
  anchor: Anchor = changetype<Anchor>(0);
  padding: i32 = 0;
  risingRange: v128 = f64x2.splat(0);
  fallingRange: v128 = f64x2.splat(0);

  /** No member's position is above this in the current state. */
  @inline
  ceiling(anchors: Anchors, areLoose: bool): f64 {
    let rise = f64x2.add(
      f64x2.mul(this.interceptRange, anchors.scaleChange),
      f64x2.mul(this.totalRange, this.anchor.fall),
    );
    if (areLoose) {
      rise = f64x2.add(rise, f64x2.mul(this.risingRange, this.anchor.gapChange));
      rise = f64x2.add(rise, f64x2.mul(this.fallingRange, anchors.highestChange));
    }
    return this.top + laneSum(rise);
  }
}

/** Keeps the negated least and the greatest of some values. */
// @inline
function widened(extremes: v128, value: f64): v128 {
  return f64x2.pmax(extremes, f64x2(-value, value));
}

function rangeOf(extremes: v128): v128 {
  const least = -f64x2.extract_lane(extremes, 0);
  const greatest = f64x2.extract_lane(extremes, 1);
  return f64x2((greatest + least) / 2, (greatest - least) / 2 + ROUNDING * max(abs(least), abs(greatest)));
}

/** Sorts obligors by anchor and PD, and cuts a new bucket wherever that is cheaper than the rejections it saves. */
export class Buckets {
  size: i32 = 0;
  all: Records<Bucket> = changetype<Records<Bucket>>(0);
  members: Records<Member>;
  /** How many candidates a draw in the reference state has. */
  candidates: f64 = 0;
  /** Positions in the reference state, in the order of `names`. */
  private positions: F64s;

  /** `names` has an entry for each obligor. */
  constructor(
    private model: Model,
    private names: I32s,
    private anchors: Anchors,
    private hazards: LinkTable,
  ) {
    this.members = Records.zeroed<Member>(names.length);
    this.positions = f64s(names.length);
    const anchorOf = i32s(names.length);
    for (let i = 0; i < names.length; i++) {
      anchorOf[i] = anchors.anchorOf[model.direction[names[i]]];
      this.positions[i] = this.referencePosition(names[i]);
    }
    const order = fallingOrder(this.positions);
    sortByKey(order, anchorOf);

    const starts: i32[] = [];
    for (let start = 0; start < order.length; start = this.endOfBucket(order, start, anchorOf))
      starts.push(start);
    this.size = starts.length;
    this.all = Records.zeroed<Bucket>(starts.length);
    starts.push(order.length);
    for (let b = 0; b < this.size; b++) this.fill(this.all.at(b), order, starts[b], starts[b + 1]);
  }

  private referencePosition(name: i32): f64 {
    const anchors = this.anchors;
    const d = this.model.direction[name];
    const anchor = anchors.all.at(anchors.anchorOf[d]);
    const fall =
      anchors.rising[d] * anchor.referenceGap +
      anchors.falling[d] * anchors.referenceHighest -
      anchors.total[d] * anchor.referenceIndex;
    const score = this.model.intercept[name] * anchors.referenceScale + this.model.slope[name] * fall;
    return this.hazards.origin + this.hazards.cellsPerScore * score;
  }

  private hazardOf(entry: i32): f64 {
    return min(this.hazards.edges[cellAt(this.positions[entry]) + 1], 1);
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
        if (waste + gap * run > BUCKET_COST) break;
      }
      waste += gap;
      if (waste > BUCKET_COST) break;
    }
    this.candidates += top * (end - start);
    return end;
  }

  private fill(bucket: Bucket, order: I32s, start: i32, end: i32): void {
    const model = this.model;
    const anchors = this.anchors;
    let intercepts = f64x2.splat(-Infinity);
    let totals = intercepts;
    let risings = intercepts;
    let fallings = intercepts;
    bucket.top = -Infinity;
    for (let i = start; i < end; i++) {
      const name = this.names[order[i]];
      const d = model.direction[name];
      const slope = model.slope[name] * this.hazards.cellsPerScore;
      const member = this.members.at(i);
      member.name = name;
      member.intercept = model.intercept[name] * this.hazards.cellsPerScore;
      member.slope = anchors.areLoose ? slope : slope * anchors.total[d];
      intercepts = widened(intercepts, member.intercept);
      totals = widened(totals, slope * anchors.total[d]);
      risings = widened(risings, slope * anchors.rising[d]);
      fallings = widened(fallings, slope * anchors.falling[d]);
      const margin = ROUNDING * (this.hazards.origin + abs(member.intercept) + 10 * abs(slope));
      bucket.top = max(bucket.top, this.positions[order[i]] + margin);
      bucket.anchor = anchors.all.at(anchors.anchorOf[d]);
    }
    bucket.members = changetype<Records<Member>>(this.members.at(start));
    bucket.length = end - start;
    bucket.size = end - start;
    bucket.interceptRange = rangeOf(intercepts);
    bucket.totalRange = rangeOf(totals);
    bucket.risingRange = rangeOf(risings);
    bucket.fallingRange = rangeOf(fallings);
  }
}
