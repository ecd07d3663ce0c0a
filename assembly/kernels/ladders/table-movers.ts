import { I32s, i32s, Records } from "../../bridge/arrays";
import { LinkTable } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import { expPair } from "../../math/elementary";
import { both, first } from "../../math/pair";
import { below, evenField, frontsAt, loadQuad, oddField, storeQuad } from "../../math/quad";
import { Random } from "../../random/stream";
import {
  arrivalCount,
  arrivalTables,
  COLUMNS,
  MOST_TICKS,
  repeat,
  TICKS_PER_ARRIVAL,
} from "../simulation/arrival-counts";
import { Movers } from "./movers";
import { Recoveries } from "./moves";

/** For a smaller grade, or one of which fewer than this share surely stay put, it is quicker to ask every member. */
const FEWEST_THINNED = 6;
const LEAST_GAP = 0.4;
const BATCH = 512;
const CAPACITY = BATCH + 2 * COLUMNS;
/** A candidate's uniform is known first to 31 bits. */
const LEVELS: f64 = 2147483648;

/** A grade in the current state. Uniforms from `down` to `down + gap` surely stay put, and candidates have the others. */
@unmanaged
class Source {
  slope: f64 = 0;
  shift: f64 = 0;
  down: f64 = 0;
  gap: f64 = 0;
  /** Where its members are, and where the bounds of its rungs are: four low and four high in turn, in levels. */
  members: usize = 0;
  bounds: usize = 0;
  length: u32 = 0;
  /** Among all rungs: its first, its last, and the one at which it stays put, or -1. */
  first: i32 = 0;
  last: i32 = 0;
  stay: i32 = 0;
  direction: i32 = 0;
  /** The rate of its candidates, or -1 to ask every member. */
  ticks: i32 = 0;
}

/** An obligor's first place, and the last scenario in which it was a candidate. */
@unmanaged
class Member {
  place: i32 = 0;
  stamp: i32 = 0;
}

/**
 * For grades of one ladder, with hardly a probability worked out. As in ../simulation/thinning.ts, a grade gets a Poisson
 * number of candidates, each a member picked at random. A table bounds the probability of each rung, and only a candidate
 * whose uniform falls between a rung's bounds asks the link itself.
 */
export class TableMovers extends Movers {
  private table: LinkTable;
  private sources: Records<Source> = Records.zeroed<Source>(0);
  private stamped: Records<Member>;
  private arrivals: I32s = arrivalTables();
  private candidates: I32s = i32s(CAPACITY);
  private found: I32s = i32s(CAPACITY);
  private picked: I32s = i32s(CAPACITY);
  private tied: I32s = i32s(4);
  private words: StaticArray<u32> = new StaticArray<u32>(2 * CAPACITY);
  /** The most rungs that a grade has below its last, rounded up to fours. */
  private rungs: i32;
  private stamp: i32 = 0;
  private size: i32 = 0;

  constructor(model: Model, names: I32s, gradeOf: I32s, recoveries: Recoveries | null) {
    super(model, names, gradeOf, recoveries);
    const schedules = model.ladders!.schedules;
    this.table = new LinkTable(model.link, false);
    this.stamped = Records.zeroed<Member>(names.length);
    this.rungs = (max(schedules.mostRungs, 2) + 2) & ~3;
    this.sources = Records.zeroed<Source>(this.grades);
    for (let g = 0; g < this.grades; g++) {
      const source = this.sources.at(g);
      const s = this.ladders.schedule[names[this.starts[g]]];
      source.slope = this.ladders.slopes[s];
      source.direction = model.direction[names[this.starts[g]]];
      source.members = changetype<usize>(this.stamped.at(this.starts[g]));
      source.length = this.starts[g + 1] - this.starts[g];
      if (source.length >= <u32>FEWEST_THINNED) source.bounds = changetype<usize>(i32s(2 * this.rungs));
      source.first = schedules.start[s];
      source.last = schedules.start[s + 1] - 1;
      source.stay = source.last;
      while (source.stay >= source.first && schedules.to[source.stay] != schedules.width[s]) source.stay--;
      if (source.stay < source.first) source.stay = -1;
    }
  }

  restart(): void {
    this.stamp = 0;
    for (let i = 0; i < this.names.length; i++) {
      this.stamped.at(i).place = this.ladders.firstPlace[this.names[i]];
      this.stamped.at(i).stamp = 0;
    }
  }

  draw(random: Random): f64 {
    this.stamp++;
    this.size = 0;
    // Apart from the draws, whose branches are hard to predict, the grades' long chains of arithmetic overlap.
    for (let g = 0; g < this.grades; g++) this.setGap(this.sources.at(g));
    for (let g = 0; g < this.grades; g++) this.narrow(this.sources.at(g));
    for (let g = 0; g < this.grades; g++)
      if (this.sources.at(g).ticks >= 0) this.fillBounds(this.sources.at(g));
    let count = 0;
    for (let g = 0, grades = this.grades; g < grades; g++) {
      const source = this.sources.at(g);
      if (source.ticks < 0) {
        this.askAll(source, random);
        continue;
      }
      for (let ticks = source.ticks; ticks > 0; ticks -= MOST_TICKS) {
        const arrivals = arrivalCount(this.arrivals, min(ticks, MOST_TICKS), random.word());
        repeat(this.candidates, count, i32x4.splat(changetype<i32>(source)), arrivals);
        count += arrivals;
        if (count < BATCH) continue;
        this.judge(this.pad(count), random);
        count = 0;
      }
      count = this.pad(count);
    }
    if (count > 0) this.judge(count, random);
    return this.moves.settle(this.size, random);
  }

  @inline
  private setGap(source: Source): void {
    const model = this.model;
    const bounds = this.table.bounds;
    source.shift = source.slope * model.directions.index(source.direction, model.state.factors);
    if (source.stay < 0) return;
    source.down = bounds[this.table.placeOf(this.score(source, source.stay - 1)) + 1];
    source.gap = <f64>bounds[this.table.placeOf(this.score(source, source.stay))] - source.down;
  }

  /** Takes a rate no less than the hazard, -log(gap), and narrows the gap to suit its whole ticks. */
  @inline
  private narrow(source: Source): void {
    source.ticks = -1;
    if (source.length < <u32>FEWEST_THINNED || source.gap < LEAST_GAP) return;
    const perHazard = <f64>source.length * TICKS_PER_ARRIVAL;
    const ticks = ceil((perHazard * (1 - source.gap)) / sqrt(source.gap));
    source.gap = first(expPair(both(-ticks / perHazard)));
    source.ticks = <i32>ticks;
  }

  @inline
  private score(source: Source, rung: i32): f64 {
    return this.ladders.intercepts[rung] * this.model.state.scale - source.shift;
  }

  /** The table's margin covers the rounding here, and a level on either side that of a candidate's uniform. */
  private fillBounds(source: Source): void {
    const table = this.table;
    const start = changetype<i32>(table.bounds);
    const perUniform = f32x4.splat(<f32>(LEVELS / (1 - source.gap)));
    for (let k = 0, rung = source.first; k < this.rungs; k += 4, rung += 4) {
      const front = frontsAt(this.cell(start, source, rung), this.cell(start, source, rung + 1));
      const back = frontsAt(this.cell(start, source, rung + 2), this.cell(start, source, rung + 3));
      const rungs = i32x4.add(i32x4.splat(rung), i32x4(0, 1, 2, 3));
      const gaps = v128.and(f32x4.splat(<f32>source.gap), i32x4.ge_s(rungs, i32x4.splat(source.stay)));
      const beyond = v128.and(f32x4.splat(f32.MAX_VALUE), i32x4.ge_s(rungs, i32x4.splat(source.last)));
      const lows = f32x4.mul(f32x4.sub(evenField(front, back), gaps), perUniform);
      const highs = f32x4.mul(f32x4.sub(oddField(front, back), gaps), perUniform);
      v128.store(source.bounds + 8 * k, f32x4.add(f32x4.sub(lows, f32x4.splat(1)), beyond));
      v128.store(source.bounds + 8 * k, f32x4.add(f32x4.add(highs, f32x4.splat(1)), beyond), 16);
    }
  }

  @inline
  private cell(start: i32, source: Source, rung: i32): i32 {
    return start + 4 * this.table.placeOf(this.score(source, min(rung, source.last)));
  }

  /** Fills the last four with blanks, so that each four have one source. Returns the new count. */
  @inline
  private pad(count: i32): i32 {
    storeQuad(this.candidates, count, i32x4.splat(0));
    return (count + 3) & ~3;
  }

  /** Finds each candidate's member and rung, four at a time. The rung of one that stays put is marked as negative. */
  private judge(count: i32, random: Random): void {
    const candidates = this.candidates;
    const words = this.words;
    const found = this.found;
    const picked = this.picked;
    const bytes = <usize>(8 * this.rungs);
    let kept = 0;
    random.fillWords(words, 2 * count);
    for (let i = 0; i < count; i += 4) {
      const source = changetype<Source>(candidates[i]);
      const levels = f32x4.convert_i32x4_s(i32x4.shr_u(loadQuad(words, 2 * i), 1));
      let passed = i32x4.splat(source.first);
      let reached = passed;
      for (let at = source.bounds, end = at + bytes; at < end; at += 32) {
        reached = i32x4.sub(reached, countAbove(levels, at));
        passed = i32x4.sub(passed, countAbove(levels, at + 16));
      }
      if (v128.any_true(v128.xor(passed, reached)))
        passed = this.settleTies(source, i, passed, reached, random);
      const picks = below(loadQuad(words, 2 * i + 4), i32x4.splat(source.length));
      const offsets = i32x4.shl(picks, ctz(<i32>offsetof<Member>()));
      storeQuad(picked, kept, i32x4.add(i32x4.splat(<i32>source.members), offsets));
      storeQuad(found, kept, v128.or(passed, i32x4.shl(i32x4.eq(passed, i32x4.splat(source.stay)), 31)));
      kept += popcnt(i32x4.bitmask(i32x4.ne(loadQuad(candidates, i), i32x4.splat(0))));
    }
    this.collect(kept);
  }

  private settleTies(source: Source, at: i32, passed: v128, reached: v128, random: Random): v128 {
    const rungs = this.tied;
    storeQuad(rungs, 0, passed);
    for (let ties = i32x4.bitmask(i32x4.ne(passed, reached)); ties; ties &= ties - 1) {
      const lane = ctz(ties);
      const height = (((this.words[2 * at + lane] >> 1) + random.uniform()) / LEVELS) * (1 - source.gap);
      rungs[lane] = this.climb(source, rungs[lane], height < source.down ? height : height + source.gap);
    }
    return loadQuad(rungs, 0);
  }

  /** Only an obligor's first arrival counts. */
  private collect(count: i32): void {
    const picked = this.picked;
    const found = this.found;
    const targets = this.ladders.schedules.to;
    const places = this.moves.places;
    const stamp = this.stamp;
    let size = this.size;
    for (let i = 0; i < count; i++) {
      const member = changetype<Member>(picked[i]);
      const rung = found[i];
      const isMove = i32(rung >= 0) & i32(member.stamp != stamp);
      member.stamp = stamp;
      places[size] = member.place + targets[rung & i32.MAX_VALUE];
      size += isMove;
    }
    this.size = size;
  }

  private askAll(source: Source, random: Random): void {
    for (let m = 0; m < <i32>source.length; m++) {
      const uniform = random.uniform();
      if (uniform >= source.down && uniform < source.down + source.gap) continue;
      const rung = this.climb(
        source,
        uniform < source.down ? source.first : max(source.stay - 1, source.first),
        uniform,
      );
      const member = changetype<Records<Member>>(source.members).at(m);
      if (rung != source.stay)
        this.moves.places[this.size++] = member.place + this.ladders.schedules.to[rung];
    }
  }

  /** The first rung, from `rung` on, whose probability is above the uniform. */
  private climb(source: Source, rung: i32, uniform: f64): i32 {
    const table = this.table;
    for (; rung < source.last; rung++) {
      const score = this.score(source, rung);
      const place = table.placeOf(score);
      if (
        uniform < table.bounds[place] ||
        (uniform < table.bounds[place + 1] && uniform < table.exact(score))
      )
        break;
    }
    return rung;
  }
}

/** For each level, minus how many of the four bounds at `at` it is above. */
// @inline
function countAbove(levels: v128, at: usize): v128 {
  const front = i32x4.add(
    f32x4.gt(levels, v128.load32_splat(at)),
    f32x4.gt(levels, v128.load32_splat(at, 4)),
  );
  const back = i32x4.add(
    f32x4.gt(levels, v128.load32_splat(at, 8)),
    f32x4.gt(levels, v128.load32_splat(at, 12)),
  );
  return i32x4.add(front, back);
}
