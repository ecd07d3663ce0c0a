// The sector tables of the saddlepoint and large-deviations methods. A row holds the sector's `TwistedLaw` at each of a
// fixed list of twists. Those laws add up over sectors, and a sweep may take any twists, so it takes these.
import { F64s, f64s, I32s } from "../../bridge/arrays";
import { first, second } from "../../math/pair";
import { Cumulants, ENDLESS_TWIST } from "../../model/cumulants";
import { Outcomes } from "../../model/outcomes";
import { TwistedLaw } from "../../model/twisted-law";
import { SectorTables } from "../tables/sector-tables";

/** A twist's columns: the rate, four cumulants, and one spare. */
export const TWIST_COLUMNS: i32 = 6;
/** Twists are this many deviations apart near 0, and this share of themselves apart far from it. */
const NEAR_STEP = 0.6;
const FAR_STEP = 0.12;
/** They go on until the tail is below `exp(-this)`. */
const DEPTH = 50.0;
const MOST_TWISTS = 160;

export interface TwistGrid {
  /** Rising from the opposite of `ENDLESS_TWIST`, with 0 among them. */
  twists: F64s;
  /** The widest range of any one name's loss. */
  largest: f64;
}

/** Finds twists that serve each of the states that it is shown. */
export class TwistRange {
  private law: TwistedLaw = new TwistedLaw();
  private largest: f64 = 0;
  private nearStep: f64 = Infinity;
  private highest: f64 = 0;

  constructor(private cumulants: Cumulants) {}

  /** In the state that the outcomes have entered. */
  visit(): void {
    const cumulants = this.cumulants;
    cumulants.enter();
    if (!(cumulants.largest > 0)) return;
    const step = NEAR_STEP / max(Math.sqrt(cumulants.variance), cumulants.largest);
    let twist = step;
    for (let doublings = 0; doublings < 16; doublings++, twist *= 2) {
      cumulants.ofAll(twist, this.law);
      if (this.law.rate >= DEPTH) break;
    }
    this.largest = max(this.largest, cumulants.largest);
    this.nearStep = min(this.nearStep, step);
    this.highest = max(this.highest, twist);
  }

  get grid(): TwistGrid {
    const side: f64[] = [];
    for (let twist = 0.0; twist < this.highest && side.length < MOST_TWISTS; side.push(twist))
      twist += Math.sqrt(this.nearStep * this.nearStep + FAR_STEP * FAR_STEP * twist * twist);
    const twists = f64s(2 * side.length + 2);
    twists[0] = -ENDLESS_TWIST;
    for (let j = 0; j < side.length; j++) {
      twists[side.length - j] = -side[j];
      twists[side.length + 2 + j] = side[j];
    }
    return { twists, largest: this.largest };
  }
}

/** Writes a row from `start` on, for the state that the outcomes have entered. */
export function fillTwistedLaws(
  cumulants: Cumulants,
  twists: F64s,
  law: TwistedLaw,
  values: F64s,
  start: i32,
): void {
  cumulants.enter();
  for (let j = 0, at = start; j < twists.length; j++, at += TWIST_COLUMNS) {
    cumulants.ofAll(twists[j], law);
    values[at] = law.rate;
    values[at + 1] = law.mean;
    values[at + 2] = law.variance;
    values[at + 3] = law.third;
    values[at + 4] = law.fourth;
  }
}

/**
 * The cumulant function of the names in the tables. A twist is moved away from 0 to the next that they have. Its
 * `members` are those among them that can also be asked about one by one.
 */
export class TabulatedCumulants extends Cumulants {
  private plain: TwistedLaw = new TwistedLaw();

  constructor(
    outcomes: Outcomes,
    members: I32s,
    private tables: SectorTables,
    private grid: TwistGrid,
  ) {
    super(outcomes, members);
  }

  get largest(): f64 {
    return this.grid.largest;
  }

  get mean(): f64 {
    return this.plain.mean;
  }

  get variance(): f64 {
    return this.plain.variance;
  }

  enter(): void {
    super.enter();
    this.ofAll(0, this.plain);
  }

  ofAll(twist: f64, result: TwistedLaw, _isExact: bool = false): void {
    const tables = this.tables;
    const twists = this.grid.twists;
    let place = twists.length >> 1;
    while (twist > twists[place] && twist > 0 && place < twists.length - 1) place++;
    while (twist < twists[place] && twist < 0) place--;
    const column = place * TWIST_COLUMNS;
    const low = tables.stencils.total(tables.values, tables.width, column);
    const middle = tables.stencils.total(tables.values, tables.width, column + 2);
    result.twist = twists[place];
    // No sweep comes near the greatest loss of a book in tables.
    result.rate = twist == ENDLESS_TWIST ? Infinity : first(low);
    result.mean = second(low);
    result.variance = max(first(middle), 0);
    result.third = second(middle);
    result.fourth = first(tables.stencils.total(tables.values, tables.width, column + 4));
  }
}

/** `members` without those that are marked. */
export function without(members: I32s, isLeftOut: I32s): I32s {
  const kept: i32[] = [];
  for (let m = 0; m < members.length; m++) if (!isLeftOut[members[m]]) kept.push(members[m]);
  return StaticArray.fromArray(kept);
}
