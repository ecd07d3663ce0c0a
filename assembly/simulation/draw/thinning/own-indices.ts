import { I32s, i32s, Records } from "../../../bridge/arrays";
import { Model } from "../../../model/model";
import { evenField, fourAt, frontsAt, loadQuad, oddField, storeQuad, valuesAt } from "../../../math/quad";
import { Anchors } from "./anchors";
import { Member } from "./buckets";

/** Two terms of an index: weights, and where the values are that they multiply. An unused term reads the 0 at address 0. */
@unmanaged
class Terms {
  firstWeight: f32 = 0;
  secondWeight: f32 = 0;
  first: i32 = 0;
  second: i32 = 0;
}

/**
 * The systematic index of any member, over its weight on its anchor, for a book in which some have other factors too.
 * Candidates lie all over memory, so a member's terms are kept short, and leave out the anchor's.
 */
export class OwnIndices {
  /** Every member has so many pairs of terms: about their mean number. */
  private pairs: i32;
  private leading: Records<Terms>;
  /** Member `m` has the further pairs from `starts[m]` up to `starts[m + 1]`. */
  private further: Records<Terms>;
  private starts: I32s;

  constructor(
    model: Model,
    anchors: Anchors,
    private members: Records<Member>,
    private size: i32,
  ) {
    const factorLoadings = model.factorLoadings;
    const starts = i32s(size + 1);
    let all = 0.0;
    for (let m = 0; m < size; m++) {
      const d = model.loadingVector[members.at(m).name];
      if (anchors.mainTerm[d] >= 0)
        starts[m + 1] = (factorLoadings.start[d + 1] - factorLoadings.start[d]) >> 1;
      all += starts[m + 1];
    }
    const pairs = <i32>ceil(all / size);
    for (let m = 0; m < size; m++) starts[m + 1] = starts[m] + max(starts[m + 1] - pairs, 0);
    const leading = Records.zeroed<Terms>(size * pairs);
    const further = Records.zeroed<Terms>(starts[size]);
    for (let m = 0; m < size; m++) {
      const d = model.loadingVector[members.at(m).name];
      const main = anchors.mainTerm[d];
      for (let k = factorLoadings.start[d], term = 0; main >= 0 && k < factorLoadings.start[d + 1]; k++) {
        if (k == main) continue;
        const pair = term >> 1;
        const terms = pair < pairs ? leading.at(m * pairs + pair) : further.at(starts[m] + pair - pairs);
        const at = changetype<usize>(terms) + ((term++ & 1) << 2);
        store<f32>(at, <f32>(factorLoadings.weight[k] / factorLoadings.weight[main]));
        store<usize>(
          at,
          changetype<usize>(anchors.factors) + (factorLoadings.factor[k] << 2),
          offsetof<Terms>("first"),
        );
      }
    }
    this.pairs = pairs;
    this.leading = leading;
    this.further = further;
    this.starts = starts;
  }

  /** Adds to their anchors' `indices`. `members` must point at real ones up to a multiple of four. */
  add(members: I32s, indices: StaticArray<f32>, count: i32): void {
    const pairs = this.pairs;
    for (let pair = 0; pair < pairs; pair++) {
      // A member and a pair of terms have the same size.
      const origin = changetype<i32>(this.leading.at(pair)) - pairs * changetype<i32>(this.members);
      for (let i = 0; i < count; i += 4) {
        const four = fourAt(members, i);
        const a = changetype<Terms>(origin + pairs * four.a);
        const b = changetype<Terms>(origin + pairs * four.b);
        const c = changetype<Terms>(origin + pairs * four.c);
        const d = changetype<Terms>(origin + pairs * four.d);
        const ab = frontsAt(changetype<i32>(a), changetype<i32>(b));
        const cd = frontsAt(changetype<i32>(c), changetype<i32>(d));
        const firsts = f32x4.mul(evenField(ab, cd), valuesAt(a.first, b.first, c.first, d.first));
        const seconds = f32x4.mul(oddField(ab, cd), valuesAt(a.second, b.second, c.second, d.second));
        storeQuad(indices, i, f32x4.add(loadQuad(indices, i), f32x4.add(firsts, seconds)));
      }
    }
    const starts = this.starts;
    for (let i = 0; starts[this.size] > 0 && i < count; i++) {
      const m = (<u32>members[i] - changetype<u32>(this.members)) / <u32>offsetof<Member>();
      for (let t = starts[m]; t < starts[m + 1]; t++) {
        const terms = this.further.at(t);
        indices[i] +=
          terms.firstWeight * load<f32>(terms.first) + terms.secondWeight * load<f32>(terms.second);
      }
    }
  }
}
