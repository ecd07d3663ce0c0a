import { I32s, i32s, Records } from "../../bridge/arrays";
import { LinkTable } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import { evenField, frontsAt, oddField } from "../../math/quad";
import { Random } from "../../random/stream";
import {
  arrivalCount,
  arrivalTables,
  COLUMNS,
  MOST_TICKS,
  TICKS_PER_ARRIVAL,
} from "../simulation/arrival-counts";
import { repeat } from "../simulation/thinning";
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
  name: i32 = 0;
  spare: i32 = 0;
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
  private doubtful: I32s = i32s(CAPACITY);
  private words: StaticArray<u32> = new StaticArray<u32>(2 * CAPACITY);
  /** The most rungs that a grade has below its last, rounded up to eights. */
  private rungs: i32;
  private stamp: i32 = 0;
  private size: i32 = 0;

  constructor(model: Model, names: I32s, gradeOf: I32s, recoveries: Recoveries | null) {
    super(model, names, gradeOf, recoveries);
    const schedules = model.ladders!.schedules;
    this.table = new LinkTable(model.link, false);
    this.stamped = Records.zeroed<Member>(names.length);
    this.rungs = (max(schedules.mostRungs, 2) + 6) & ~7;
    this.sources = Records.zeroed<Source>(this.grades);
    for (let g = 0; g < this.grades; g++) {
      const source = this.sources.at(g);
      const s = this.ladders.schedule[(source.name = names[this.starts[g]])];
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
    const model = this.model;
    const ladders = this.ladders;
    const bounds = this.table.bounds;
    this.stamp++;
    this.size = 0;
    let count = 0;
    for (let g = 0, grades = this.grades; g < grades; g++) {
      const source = this.sources.at(g);
      const index = model.directions.index(model.direction[source.name], model.state.factors);
      source.shift = ladders.slopes[ladders.schedule[source.name]] * index;
      if (source.stay >= 0) {
        source.down = bounds[this.table.placeOf(this.score(source, source.stay - 1)) + 1];
        source.gap = <f64>bounds[this.table.placeOf(this.score(source, source.stay))] - source.down;
      }
      if (source.length < <u32>FEWEST_THINNED || source.gap < LEAST_GAP) {
        this.askAll(source, random);
        continue;
      }
      // The first is no less than the hazard, -log(gap). The gap is then narrowed to suit the whole ticks.
      const perHazard = <f64>source.length * TICKS_PER_ARRIVAL;
      const allTicks = ceil((perHazard * (1 - source.gap)) / sqrt(source.gap));
      source.gap = Math.exp(-allTicks / perHazard);
      this.fillBounds(source);
      for (let ticks = <i32>allTicks; ticks > 0; ticks -= MOST_TICKS) {
        const arrivals = arrivalCount(this.arrivals, min(ticks, MOST_TICKS), random.word());
        repeat(this.candidates, count, i32x4.splat(changetype<i32>(source)), arrivals);
        count += arrivals;
        if (count < BATCH) continue;
        this.judge(count, random);
        count = 0;
      }
    }
    if (count > 0) this.judge(count, random);
    return this.moves.settle(this.size, random);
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

  /** Short loops, with no call inside, keep their values in registers. */
  private judge(count: i32, random: Random): void {
    random.fillWords(this.words, 2 * count);
    for (let d = 0, doubts = this.sift(count); d < doubts; d++) {
      const i = this.doubtful[d];
      const source = changetype<Source>(this.candidates[i]);
      const height = (((this.words[2 * i + 1] >> 1) + random.uniform()) / LEVELS) * (1 - source.gap);
      this.found[i] = this.climb(source, this.found[i], height < source.down ? height : height + source.gap);
    }
    this.collect(count);
  }

  /** Finds the rung that each candidate surely reaches. Lists those that may pass it, and returns how many. */
  private sift(count: i32): i32 {
    const candidates = this.candidates;
    const words = this.words;
    const found = this.found;
    const doubtful = this.doubtful;
    const bytes = <usize>(8 * this.rungs);
    let doubts = 0;
    for (let i = 0; i < count; i++) {
      const source = changetype<Source>(candidates[i]);
      const levels = f32x4.convert_i32x4_s(i32x4.splat(words[2 * i + 1] >> 1));
      let rung = source.first;
      let ties = 0;
      let at = source.bounds;
      const end = at + bytes;
      do {
        const passed = i16x8.narrow_i32x4_s(
          f32x4.gt(levels, v128.load(at, 16)),
          f32x4.gt(levels, v128.load(at, 48)),
        );
        const reached = i16x8.narrow_i32x4_s(
          f32x4.ge(levels, v128.load(at)),
          f32x4.ge(levels, v128.load(at, 32)),
        );
        const masks = i8x16.bitmask(i8x16.narrow_i16x8_s(passed, reached));
        ties |= (masks >> 8) ^ (masks & 255);
        rung += popcnt(masks & 255);
      } while ((at += 64) < end);
      found[i] = rung;
      if (ties) doubtful[doubts++] = i;
    }
    return doubts;
  }

  /** Only an obligor's first arrival counts. */
  private collect(count: i32): void {
    const candidates = this.candidates;
    const words = this.words;
    const found = this.found;
    const stamp = this.stamp;
    for (let i = 0; i < count; i++) {
      const source = changetype<Source>(candidates[i]);
      const pick = <i32>((<u64>words[2 * i] * source.length) >> 32);
      candidates[i] = changetype<i32>(changetype<Records<Member>>(source.members).at(pick));
      found[i] |= -i32(found[i] == source.stay);
    }
    const targets = this.ladders.schedules.to;
    for (let i = 0; i < count; i++) {
      const member = changetype<Member>(candidates[i]);
      const rung = found[i];
      const dropped = (rung >> 31) | -i32(member.stamp == stamp);
      found[i] = (member.place + targets[rung & ~dropped]) | dropped;
      member.stamp = stamp;
    }
    const places = this.moves.places;
    let size = this.size;
    for (let i = 0; i < count; i++) {
      const place = found[i];
      places[size] = place;
      size += i32(place >= 0);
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
