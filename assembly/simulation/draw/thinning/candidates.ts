import { I32s, i32s } from "../../../bridge/arrays";
import { LinkTable } from "../../../model/link-table";
import { Model } from "../../../model/model";
import {
  appendWhere,
  evenField,
  fourAt,
  frontsAt,
  loadQuad,
  oddField,
  packings,
  storeQuad,
} from "../../../math/quad";
import { Random } from "../../../random/stream";
import { Member } from "./buckets";
import { OwnIndices } from "./own-indices";

/** How many values a short uniform has. */
export const SHORT_RANGE = 65536;
const SPARE = 16;

/** Says, in double precision, what a candidate's uniform is spread over. */
export abstract class Envelope {
  abstract heightAt(candidate: i32): f64;
}

/** A batch of obligors, each of which defaults if a uniform below some height is also below its own PD or hazard. */
export class Candidates {
  /** Pointers to members, with each one's systematic index, and the height over `SHORT_RANGE`. */
  members: I32s;
  indices: StaticArray<f32>;
  steps: StaticArray<f32>;
  private shorts: StaticArray<u32>;
  /** Where each one's bounds are in the table. */
  private places: I32s;
  private kept: I32s;
  private keptCount: i32 = 0;
  private tied: I32s;
  private packings: StaticArray<u32> = packings();

  constructor(
    private model: Model,
    /** Where a source's index is not each member's. */
    private ownIndices: OwnIndices | null,
    capacity: i32,
  ) {
    this.members = i32s(capacity + SPARE);
    this.indices = new StaticArray<f32>(capacity + SPARE);
    this.steps = new StaticArray<f32>(capacity + SPARE);
    this.shorts = new StaticArray<u32>(capacity / 2 + SPARE);
    this.places = i32s(capacity + SPARE);
    this.kept = i32s(capacity + SPARE);
    this.tied = i32s(capacity + SPARE);
  }

  /** Judges the first `count`. Ties draw the rest of their uniform, so that PDs near 1e-9 come out right. */
  judge(count: i32, table: LinkTable, envelope: Envelope, random: Random): void {
    // Lanes past the end point at a real member, and can never be below anything.
    for (let i = count; i < count + 3; i++) {
      this.members[i] = this.members[0];
      this.steps[i] = NaN;
    }
    random.fillWords(this.shorts, (count + 1) >> 1);
    const ownIndices = this.ownIndices;
    if (ownIndices) ownIndices.add(this.members, this.indices, count);
    this.place(count, table);
    for (let t = 0, ties = this.sift(count); t < ties; t++) {
      const i = this.tied[t];
      const short = load<u16>(changetype<usize>(this.shorts) + ((<usize>i) << 1));
      const uniform = (<f64>short + random.uniform()) / SHORT_RANGE;
      const score = this.model.score(changetype<Member>(this.members[i]).name);
      if (uniform * envelope.heightAt(i) < table.exact(score)) this.kept[this.keptCount++] = this.members[i];
    }
  }

  /** Appends the names of those that were kept, but for members that already bear `stamp`. Returns the new length. */
  collect(defaults: I32s, length: i32, stamp: u32): i32 {
    const kept = this.kept;
    for (let i = 0, count = this.keptCount; i < count; i++) {
      const member = changetype<Member>(kept[i]);
      defaults[length] = member.name;
      length += i32(member.stamp != stamp);
      member.stamp = stamp;
    }
    return length;
  }

  private place(count: i32, table: LinkTable): void {
    const members = this.members;
    const indices = this.indices;
    const places = this.places;
    const locator = table.locator;
    const scale = f32x4.splat(<f32>this.model.state.scale);

    for (let i = 0; i < count; i += 4) {
      const four = fourAt(members, i);
      const ab = frontsAt(four.a, four.b);
      const cd = frontsAt(four.c, four.d);
      const scores = f32x4.sub(
        f32x4.mul(evenField(ab, cd), scale),
        f32x4.mul(oddField(ab, cd), loadQuad(indices, i)),
      );
      storeQuad(places, i, locator.locate(locator.positionsOf(scores)));
    }
  }

  /** Keeps those that the table's bounds settle, and returns how many are tied. */
  private sift(count: i32): i32 {
    const places = this.places;
    const packings = this.packings;
    const steps = this.steps;
    const members = this.members;
    const keptList = this.kept;
    const shorts = changetype<usize>(this.shorts);
    let kept = 0;
    let tied = 0;
    for (let i = 0; i < count; i += 4) {
      const four = fourAt(places, i);
      const ab = frontsAt(four.a, four.b);
      const cd = frontsAt(four.c, four.d);
      const step = loadQuad(steps, i);
      const least = f32x4.mul(step, f32x4.convert_i32x4_s(v128.load16x4_u(shorts + ((<usize>i) << 1))));
      const surely = f32x4.le(f32x4.add(least, step), evenField(ab, cd));
      const isTied = v128.andnot(f32x4.lt(least, oddField(ab, cd)), surely);
      kept = appendWhere(keptList, kept, loadQuad(members, i), surely, packings);
      if (i32x4.bitmask(isTied) != 0) {
        tied = appendWhere(this.tied, tied, i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3)), isTied, packings);
      }
    }
    this.keptCount = kept;
    return tied;
  }
}
