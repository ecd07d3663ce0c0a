import { F64s, I32s, i32s } from "../../bridge/arrays";
import { cellAt, LinkTable, SHORT_RANGE } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import { Random } from "../../random/stream";
import { Anchors } from "./anchors";
import { arrivalCount, arrivalTables, COLUMNS, MOST_TICKS, TICKS_PER_ARRIVAL } from "./arrival-counts";
import { Bucket, Buckets, LARGEST_BUCKET, Member } from "./buckets";

/** Above this hazard it is quicker to ask every member than to draw candidates. */
const DENSE_HAZARD = 0.7;
/** Candidates are judged in batches that stay in the first-level cache. */
const BATCH = 1024;
const CAPACITY = BATCH + (LARGEST_BUCKET * TICKS_PER_ARRIVAL * COLUMNS) / MOST_TICKS;
const SPARE_WORDS = 8;

// @inline
function shortAt(words: StaticArray<u32>, index: i32): f64 {
  return <f64>(<i32>load<u16>(changetype<usize>(words) + ((<usize>index) << 1)));
}

/** Writes `count` copies of a bucket, and perhaps more that the next call overwrites. */
// @inline
function repeat(list: I32s, at: i32, bucket: Bucket, count: i32): void {
  const start = changetype<usize>(list) + ((<usize>at) << 2);
  const copies = i32x4.splat(changetype<i32>(bucket));
  v128.store(start, copies);
  v128.store(start, copies, 16);
  v128.store(start, copies, 32);
  for (let i = 12; i < count; i += 4) v128.store(start + ((<usize>i) << 2), copies);
}

/**
 * Draws who defaults among many obligors, at a cost that follows the defaults and not the obligors. It is exact.
 *
 * An obligor with hazard `h` defaults when a Poisson process of rate `h` has an arrival. Each bucket gets a Poisson
 * number of candidates at a rate no lower than any member's; a candidate is a member picked at random, and is kept with
 * the ratio of that member's own hazard to the rate. Neither loop has a branch that is hard to predict.
 */
export class Thinning {
  /** After `draw`, the first `count` entries name the obligors that defaulted. */
  defaults: I32s;
  count: i32 = 0;
  buckets: Buckets;
  anchors: Anchors;
  private hazards: LinkTable;
  private arrivals: I32s = arrivalTables();
  private candidates: I32s = i32s(CAPACITY);
  private words: StaticArray<u32> = new StaticArray<u32>(2 * CAPACITY);
  private bucketWords: StaticArray<u32>;
  private stamp: u32 = 0;

  /** `names` has an entry for each obligor. Buckets are cut to be quickest in states near `reference`. */
  constructor(
    private model: Model,
    private pds: LinkTable,
    names: I32s,
    reference: F64s,
  ) {
    const anchors = new Anchors(model, names, reference);
    const hazards = new LinkTable(model.link, true);
    const buckets = new Buckets(model, names, anchors, hazards);
    this.anchors = anchors;
    this.hazards = hazards;
    this.buckets = buckets;
    this.defaults = i32s(names.length);
    this.bucketWords = new StaticArray<u32>(buckets.size + SPARE_WORDS);
  }

  draw(random: Random): void {
    this.count = 0;
    if (this.buckets.size == 0) return;
    if (++this.stamp == 0) this.restartStamps();
    this.anchors.update();
    random.fillWords(this.bucketWords, this.buckets.size);
    // The flag is a constant in each inlined copy.
    if (this.anchors.areLoose) this.visitBuckets(random, true);
    else this.visitBuckets(random, false);
  }

  @inline
  private visitBuckets(random: Random, areLoose: bool): void {
    const buckets = this.buckets.all;
    const anchors = this.anchors;
    const hazards = this.hazards.edges;
    const arrivals = this.arrivals;
    const candidates = this.candidates;
    const words = this.bucketWords;
    let pending = 0;
    for (let b = 0, size = this.buckets.size; b < size; b++) {
      const bucket = buckets.at(b);
      const hazard = hazards[cellAt(bucket.ceiling(anchors, areLoose)) + 1];
      bucket.index = bucket.anchor.index;
      if (hazard > DENSE_HAZARD) {
        this.askEveryMember(bucket, random);
        continue;
      }
      let ticks = <i32>(hazard * bucket.size * TICKS_PER_ARRIVAL) + 1;
      bucket.step = <f64>ticks / (bucket.size * (TICKS_PER_ARRIVAL * SHORT_RANGE));
      for (; ticks > MOST_TICKS; ticks -= MOST_TICKS) {
        const count = arrivalCount(arrivals, MOST_TICKS, random.word());
        repeat(candidates, pending, bucket, count);
        pending += count;
      }
      const count = arrivalCount(arrivals, ticks, words[b]);
      repeat(candidates, pending, bucket, count);
      pending += count;
      if (pending >= BATCH) {
        this.judge(pending, random);
        pending = 0;
      }
    }
    this.judge(pending, random);
  }

  private judge(pending: i32, random: Random): void {
    // A word to pick each member, then half a word to judge it.
    random.fillWords(this.words, pending + ((pending + 1) >> 1));
    if (this.anchors.areLoose) this.thin(pending, random, true);
    else this.thin(pending, random, false);
  }

  @inline
  private thin(pending: i32, random: Random, areLoose: bool): void {
    const words = this.words;
    const candidates = this.candidates;
    const defaults = this.defaults;
    const hazards = this.hazards.edges;
    const origin = this.hazards.origin;
    const scale = this.model.state.scale;
    const stamp = this.stamp;
    let count = this.count;
    for (let i = 0; i < pending; i++) {
      const bucket = changetype<Bucket>(candidates[i]);
      const member = bucket.members.at(<i32>((<u64>words[i] * <u64>bucket.length) >> 32));
      const index = areLoose ? this.indexOf(member) : bucket.index;
      const position = origin + member.intercept * scale - member.slope * index;
      const kept = isBelow(
        this.hazards,
        hazards,
        position,
        shortAt(words, 2 * pending + i),
        bucket.step,
        random,
      );
      const last = member.stamp;
      member.stamp = select(stamp, last, kept);
      defaults[count] = member.name;
      count += kept & i32(last != stamp);
    }
    this.count = count;
  }

  private askEveryMember(bucket: Bucket, random: Random): void {
    const words = this.words;
    const pds = this.pds;
    const scale = this.model.state.scale;
    const areLoose = this.anchors.areLoose;
    const length = <i32>bucket.length;
    let count = this.count;
    random.fillWords(words, (length + 1) >> 1);
    for (let i = 0; i < length; i++) {
      const member = bucket.members.at(i);
      const index = areLoose ? this.indexOf(member) : bucket.index;
      const position = pds.origin + member.intercept * scale - member.slope * index;
      this.defaults[count] = member.name;
      count += isBelow(pds, pds.edges, position, shortAt(words, i), 1 / SHORT_RANGE, random);
    }
    this.count = count;
  }

  @inline
  private indexOf(member: Member): f64 {
    return this.model.directions.index(this.model.direction[member.name], this.model.state.factors);
  }

  private restartStamps(): void {
    for (let i = 0; i < this.defaults.length; i++) this.buckets.members.at(i).stamp = 0;
    this.stamp = 1;
  }
}

/** 1 if a uniform that lies within the step after `steps` is below the table's value at `position`, else 0. */
// @inline
function isBelow(table: LinkTable, edges: F64s, position: f64, steps: f64, step: f64, random: Random): i32 {
  const cell = cellAt(position);
  const least = steps * step;
  const surely = i32(least + step <= edges[cell]);
  const perhaps = i32(least < edges[cell + 1]);
  if (surely == perhaps) return surely;
  return i32(table.settle(position, steps, step, random));
}
