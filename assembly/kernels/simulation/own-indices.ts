import { I32s, i32s, Records } from "../../bridge/arrays";
import { Model } from "../../conditional/model";
import { quadSum } from "../../math/quad";
import { Anchors } from "./anchors";
import { Member } from "./buckets";

/** Four terms of an index: weights, and where the values are that they multiply. */
@unmanaged
class Terms {
  weights: v128 = f32x4.splat(0);
  first: usize = 0;
  second: usize = 0;
  third: usize = 0;
  fourth: usize = 0;

  @inline
  get products(): v128 {
    let values = v128.load32_zero(this.first);
    values = v128.load32_lane(this.second, values, 1);
    values = v128.load32_lane(this.third, values, 2);
    return f32x4.mul(this.weights, v128.load32_lane(this.fourth, values, 3));
  }

  set(lane: i32, weight: f64, value: usize): void {
    store<f32>(changetype<usize>(this) + (lane << 2), <f32>weight, offsetof<Terms>("weights"));
    store<usize>(changetype<usize>(this) + (lane << 2), value, offsetof<Terms>("first"));
  }
}

/** The systematic index of any member, for a book in which some have factors beside their anchor. */
export class OwnIndices {
  private terms: Records<Terms>;
  /** Member `m` has the terms from `starts[m]` up to `starts[m + 1]`. */
  private starts: I32s;

  constructor(
    model: Model,
    anchors: Anchors,
    private members: Records<Member>,
    size: i32,
  ) {
    const directions = model.directions;
    const starts = i32s(size + 1);
    for (let m = 0; m < size; m++) {
      const d = model.direction[members.at(m).name];
      const isAnchor = anchors.all.at(anchors.anchorOf[d]).source >= 0;
      starts[m + 1] = starts[m] + (isAnchor ? 1 : (directions.start[d + 1] - directions.start[d] + 3) >> 2);
    }
    // An unused term has weight 0, and reads the zero at address 0.
    const terms = Records.zeroed<Terms>(starts[size]);
    for (let m = 0; m < size; m++) {
      const d = model.direction[members.at(m).name];
      const anchor = anchors.all.at(anchors.anchorOf[d]);
      if (anchor.source >= 0) {
        terms.at(starts[m]).set(0, 1, changetype<usize>(anchor));
        continue;
      }
      for (let k = directions.start[d], term = 0; k < directions.start[d + 1]; k++, term++) {
        const factor = changetype<usize>(anchors.factors) + (directions.factor[k] << 2);
        terms.at(starts[m] + (term >> 2)).set(term & 3, directions.weight[k], factor);
      }
    }
    this.starts = starts;
    this.terms = terms;
  }

  fill(members: I32s, indices: StaticArray<f32>, count: i32): void {
    const firstMember = changetype<u32>(this.members);
    const starts = this.starts;
    const terms = this.terms;
    for (let i = 0; i < count; i++) {
      const m = <i32>((<u32>members[i] - firstMember) / <u32>offsetof<Member>());
      let sum = terms.at(starts[m]).products;
      for (let t = starts[m] + 1; t < starts[m + 1]; t++) sum = f32x4.add(sum, terms.at(t).products);
      indices[i] = quadSum(sum);
    }
  }
}
