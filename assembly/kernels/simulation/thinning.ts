import { F64s, I32s, i32s, Records } from "../../bridge/arrays";
import { LinkTable, locate } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import {
  backs,
  below,
  evenField,
  fronts,
  frontsAt,
  loadQuad,
  oddField,
  recordAt,
  storeQuad,
} from "../../math/quad";
import { Random } from "../../random/stream";
import { Anchors } from "./anchors";
import { arrivalCount, arrivalTables, COLUMNS, MOST_TICKS, TICKS_PER_ARRIVAL } from "./arrival-counts";
import { Buckets, Coefficient, LARGEST_BUCKET, Member } from "./buckets";
import { Candidates, Envelope, SHORT_RANGE } from "./candidates";
import { Crowd } from "./crowd";
import { OwnIndices } from "./own-indices";

/** Above this hazard it is quicker to ask every member than to draw candidates. */
const DENSE_HAZARD: f32 = 0.9;
/** Candidates are judged in batches that stay in the first-level cache. */
const BATCH = 512;
const CAPACITY = BATCH + (LARGEST_BUCKET * TICKS_PER_ARRIVAL * COLUMNS) / MOST_TICKS;
const SPARE = 32;
const STEPS_PER_HAZARD = TICKS_PER_ARRIVAL * SHORT_RANGE;

/** A bucket in the current state. */
@unmanaged
class Source {
  members: i32 = 0;
  length: i32 = 0;
  index: f32 = 0;
  /** The hazard at which each member is a candidate, over `SHORT_RANGE`; 0 if the bucket is dense. */
  step: f32 = 0;
}

class Arrivals extends Envelope {
  /** The source of each candidate. */
  sources: I32s = i32s(CAPACITY + SPARE);

  heightAt(candidate: i32): f64 {
    const source = changetype<Source>(this.sources[candidate]);
    const ticks = Math.round(<f64>source.step * source.length * STEPS_PER_HAZARD);
    return ticks / (source.length * TICKS_PER_ARRIVAL);
  }
}

class Everyone extends Envelope {
  heightAt(_candidate: i32): f64 {
    return 1;
  }
}

/**
 * The crowd of any model whose link can be tabulated. It is exact.
 *
 * An obligor with hazard `h` defaults when a Poisson process of rate `h` has an arrival. Each bucket gets a Poisson
 * number of candidates at a rate no lower than any member's; a candidate is a member picked at random, and is kept with
 * the ratio of that member's own hazard to the rate. Each step is a short loop with no branch that is hard to predict.
 */
export class Thinning extends Crowd {
  buckets: Buckets;
  anchors: Anchors;
  private hazards: LinkTable;
  private ownIndices: OwnIndices | null;
  private sources: Records<Source>;
  private ticks: I32s;
  private isAnyDense: bool = false;
  private countTables: I32s = arrivalTables();
  private countWords: StaticArray<u32>;
  private pickWords: StaticArray<u32> = new StaticArray<u32>(CAPACITY + SPARE);
  private arrivals: Arrivals = new Arrivals();
  private everyone: Everyone = new Everyone();
  private candidates: Candidates;
  private nextBucket: i32 = 0;
  private nextWord: i32 = 0;
  private stamp: u32 = 0;

  /** `names` has an entry for each obligor. Buckets are cut to be quickest in states near `reference`. */
  constructor(
    model: Model,
    private pds: LinkTable,
    private names: I32s,
    reference: F64s,
  ) {
    super();
    const anchors = new Anchors(model, names, reference);
    const hazards = new LinkTable(model.link, true);
    const buckets = new Buckets(model, names, anchors, hazards);
    this.anchors = anchors;
    this.hazards = hazards;
    this.buckets = buckets;
    this.ownIndices = anchors.areLoose ? new OwnIndices(model, anchors, buckets.members, names.length) : null;
    this.defaults = i32s(names.length);
    this.sources = Records.zeroed<Source>(buckets.size + 3);
    this.ticks = i32s(buckets.size);
    this.countWords = new StaticArray<u32>(
      2 * buckets.size + names.length / (MOST_TICKS / TICKS_PER_ARRIVAL) + SPARE,
    );
    this.candidates = new Candidates(model, CAPACITY);
  }

  sets(): i32 {
    return this.buckets.size;
  }

  cost(lgdCost: f64): f64 {
    const perCandidate = this.anchors.areLoose ? 16.0 : 7.0;
    return 5.0 * this.buckets.size + (perCandidate + lgdCost) * this.buckets.candidates;
  }

  draw(random: Random): void {
    this.count = 0;
    if (this.buckets.size == 0) return;
    if (++this.stamp == 0) this.restartStamps();
    this.anchors.update();
    random.fillWords(this.countWords, this.buckets.size + this.setRates() / MOST_TICKS);
    this.nextBucket = this.nextWord = 0;
    while (this.nextBucket < this.buckets.size) {
      const count = this.arrive();
      if (count == 0) continue;
      random.fillWords(this.pickWords, count);
      this.pick(count);
      this.judge(count, this.hazards, this.arrivals, random);
    }
    if (this.isAnyDense) this.askDenseBuckets(random);
  }

  /** Bounds each bucket's hazard in the current state, and rounds its rate up to whole ticks. Returns their sum. */
  private setRates(): i32 {
    const buckets = this.buckets;
    const ranges = buckets.ranges;
    const areLoose = this.anchors.areLoose;
    const scaleChange = f32x4.splat(this.anchors.scaleChange);
    const highestChange = f32x4.splat(this.anchors.highestChange);
    const bounds = i32x4.splat(changetype<i32>(this.hazards.bounds));
    let allTicks = i32x4.splat(0);
    let anyDense = i32x4.splat(0);
    for (let b = 0; b < buckets.size; b += 4) {
      const quad = buckets.quads.at(b >> 2);
      const p = recordAt(i32x4.extract_lane(quad.anchors, 0));
      const q = recordAt(i32x4.extract_lane(quad.anchors, 1));
      const r = recordAt(i32x4.extract_lane(quad.anchors, 2));
      const s = recordAt(i32x4.extract_lane(quad.anchors, 3));
      const indices = evenField(fronts(p, q), fronts(r, s));
      let ceilings = f32x4.add(quad.tops, ranges.at(b + Coefficient.Intercept).rise(scaleChange));
      ceilings = f32x4.add(
        ceilings,
        ranges.at(b + Coefficient.Total).rise(oddField(fronts(p, q), fronts(r, s))),
      );
      if (areLoose) {
        ceilings = f32x4.add(
          ceilings,
          ranges.at(b + Coefficient.Rising).rise(evenField(backs(p, q), backs(r, s))),
        );
        ceilings = f32x4.add(ceilings, ranges.at(b + Coefficient.Falling).rise(highestChange));
      }
      const places = locate(bounds, ceilings);
      const hazards = oddField(
        frontsAt(i32x4.extract_lane(places, 0), i32x4.extract_lane(places, 1)),
        frontsAt(i32x4.extract_lane(places, 2), i32x4.extract_lane(places, 3)),
      );
      const isDense = f32x4.gt(hazards, f32x4.splat(DENSE_HAZARD));
      const ticksPerHazard = f32x4.mul(
        f32x4.convert_i32x4_s(quad.lengths),
        f32x4.splat(<f32>TICKS_PER_ARRIVAL),
      );
      const ticks = v128.andnot(f32x4.ceil(f32x4.mul(hazards, ticksPerHazard)), isDense);
      const steps = f32x4.div(ticks, f32x4.mul(ticksPerHazard, f32x4.splat(<f32>SHORT_RANGE)));
      const wholeTicks = i32x4.trunc_sat_f32x4_s(ticks);
      storeQuad(this.ticks, b, wholeTicks);
      storeSources(this.sources, b, quad.members, quad.lengths, indices, steps);
      allTicks = i32x4.add(allTicks, wholeTicks);
      anyDense = v128.or(anyDense, isDense);
    }
    this.isAnyDense = v128.any_true(anyDense);
    const halves = i32x4.add(allTicks, oddField(allTicks, allTicks));
    return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
  }

  /** Lists the sources of the next batch of candidates, and returns how many there are. */
  private arrive(): i32 {
    const list = this.arrivals.sources;
    const tables = this.countTables;
    const words = this.countWords;
    const size = this.buckets.size;
    let word = this.nextWord;
    let count = 0;
    let b = this.nextBucket;
    for (; b < size && count < BATCH; b++) {
      const source = i32x4.splat(changetype<i32>(this.sources.at(b)));
      let ticks = this.ticks[b];
      do {
        const arrivals = arrivalCount(tables, min(ticks, MOST_TICKS), words[word++]);
        repeat(list, count, source, arrivals);
        count += arrivals;
        ticks -= MOST_TICKS;
      } while (ticks > 0);
    }
    this.nextBucket = b;
    this.nextWord = word;
    return count;
  }

  private pick(count: i32): void {
    const list = this.arrivals.sources;
    const words = this.pickWords;
    const members = this.candidates.members;
    const indices = this.candidates.indices;
    const steps = this.candidates.steps;
    for (let i = 0; i < count; i += 4) {
      const p = recordAt(list[i]);
      const q = recordAt(list[i + 1]);
      const r = recordAt(list[i + 2]);
      const s = recordAt(list[i + 3]);
      const picks = below(loadQuad(words, i), oddField(fronts(p, q), fronts(r, s)));
      const offsets = i32x4.shl(picks, ctz(<i32>offsetof<Member>()));
      storeQuad(members, i, i32x4.add(evenField(fronts(p, q), fronts(r, s)), offsets));
      storeQuad(indices, i, evenField(backs(p, q), backs(r, s)));
      storeQuad(steps, i, oddField(backs(p, q), backs(r, s)));
    }
  }

  private askDenseBuckets(random: Random): void {
    const candidates = this.candidates;
    const stride = <i32>offsetof<Member>();
    let count = 0;
    for (let b = 0; b < this.buckets.size; b++) {
      const source = this.sources.at(b);
      if (source.step == 0) {
        for (let m = 0; m < source.length; m += 4) {
          const first = i32x4.splat(source.members + m * stride);
          storeQuad(
            candidates.members,
            count + m,
            i32x4.add(first, i32x4(0, stride, 2 * stride, 3 * stride)),
          );
          storeQuad(candidates.indices, count + m, f32x4.splat(source.index));
          storeQuad(candidates.steps, count + m, f32x4.splat(1 / <f32>SHORT_RANGE));
        }
        count += source.length;
      }
      if (count >= BATCH || (count > 0 && b == this.buckets.size - 1)) {
        this.judge(count, this.pds, this.everyone, random);
        count = 0;
      }
    }
  }

  private judge(count: i32, table: LinkTable, envelope: Envelope, random: Random): void {
    const candidates = this.candidates;
    const ownIndices = this.ownIndices;
    if (ownIndices) ownIndices.fill(candidates.members, candidates.indices, count);
    candidates.judge(count, table, envelope, random);
    this.count = candidates.collect(this.defaults, this.count, this.stamp);
  }

  private restartStamps(): void {
    for (let i = 0; i < this.names.length; i++) this.buckets.members.at(i).stamp = 0;
    this.stamp = 1;
  }
}

// @inline
function storeSources(
  to: Records<Source>,
  at: i32,
  members: v128,
  lengths: v128,
  indices: v128,
  steps: v128,
): void {
  v128.store(changetype<usize>(to.at(at)), evenField(fronts(members, lengths), fronts(indices, steps)));
  v128.store(changetype<usize>(to.at(at + 1)), oddField(fronts(members, lengths), fronts(indices, steps)));
  v128.store(changetype<usize>(to.at(at + 2)), evenField(backs(members, lengths), backs(indices, steps)));
  v128.store(changetype<usize>(to.at(at + 3)), oddField(backs(members, lengths), backs(indices, steps)));
}

/** Writes `count` copies, and perhaps more that the next call overwrites. */
// @inline
export function repeat(list: I32s, at: i32, copies: v128, count: i32): void {
  const start = changetype<usize>(list) + ((<usize>at) << 2);
  v128.store(start, copies);
  v128.store(start, copies, 16);
  v128.store(start, copies, 32);
  v128.store(start, copies, 48);
  if (count > 16) for (let i = 16; i < count; i += 4) storeQuad(list, at + i, copies);
}
