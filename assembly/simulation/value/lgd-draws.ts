import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { EventTable } from "../../model/event-table";
import { Facilities } from "../../model/lgd/facilities";
import { BATCH, FacilityBatch, Facility } from "../../model/lgd/facility";
import { Points } from "../../model/lgd/points";
import { MOST_DRAWN, PoolMoments } from "../../model/lgd/pool-totals";
import { RandomLgd } from "../../model/lgd/random";
import { Model } from "../../model/model";
import { binomial } from "../../random/binomial";
import { Random } from "../../random/stream";
import { Events } from "../events";
import { RowOutcomes } from "./row-outcomes";

/** How many defaults fall on each point is a multinomial variate. */
function totalOf(points: Points, defaults: f64, random: Random): f64 {
  let total = 0.0;
  let mass = points.moment(0, 0);
  for (let k = 0, left = defaults; k < points.size && left > 0; k++) {
    const isLast = k == points.size - 1 || points.masses[k] >= mass;
    const count = isLast ? left : binomial(random, left, points.masses[k] / mass);
    total += count * points.values[k];
    left -= count;
    mass -= points.masses[k];
  }
  return total;
}

/** Draws what defaults lose on their facilities, the rows with a random LGD. Given their driver, those are independent. */
export class LgdDraws {
  facilities: Facilities;
  /** While `isByRow`: what each facility has lost since `forget`. The first `size` of `losers` are those that lost any. */
  isByRow: bool = false;
  lost: F64s;
  losers: I32s;
  size: i32 = 0;
  /** By facility: its part in the last `drawOne` for its name. */
  parts: F64s;

  private lgd: RandomLgd;
  private table: EventTable;
  private isLoser: StaticArray<bool>;
  private batch: FacilityBatch = new FacilityBatch();
  private moments: PoolMoments = new PoolMoments();
  private exposures: F64s = f64s(BATCH);

  constructor(
    model: Model,
    private rows: RowOutcomes,
  ) {
    const facilities = model.randomLgd!.facilities;
    this.facilities = facilities;
    this.lost = f64s(facilities.size);
    this.losers = i32s(facilities.size + 1);
    this.parts = f64s(facilities.size);
    this.lgd = model.randomLgd!;
    this.table = model.events;
    this.isLoser = new StaticArray<bool>(facilities.size);
  }

  /** All but the first `kept` losers. */
  forget(kept: i32): void {
    while (this.size > kept) {
      const f = this.losers[--this.size];
      this.lost[f] = 0;
      this.isLoser[f] = false;
    }
  }

  lossOf(events: Events, random: Random): f64 {
    const table = this.table;
    const mostDrawn = this.lgd.width == 1 ? 1 : MOST_DRAWN;
    let loss = 0.0;
    this.lgd.driver.setDefault(0, events.areCaught);
    for (let k = 0; k < events.size; k++) {
      const event = events.ids[k];
      let name = event;
      let outcome = 0;
      if (!table.isDefaultMode) {
        if (!table.isDefault(event)) continue;
        name = table.nodeAt[event];
        outcome = event - table.first[name];
        this.lgd.driver.setDefault(table.period[event], events.areCaught);
      }
      const count = events.countAt(k);
      const moments = this.lgd.pools.momentsFor(this.lgd, name, count);
      if (moments) {
        const noise = moments.drawNoise(count, random);
        loss += this.split(name, outcome, count, count * this.lgd.typical[name] + noise);
      } else if (count > mostDrawn) {
        loss += this.drawTotal(name, outcome, count, random);
      } else {
        for (let left = count; left > 0; left--) loss += this.enqueue(name, outcome, random);
      }
    }
    return loss + this.flush(random);
  }

  /** What one obligor's facilities would lose in a default. It is no part of the scenario. */
  drawOne(event: i32, isCaught: bool, random: Random): f64 {
    const facilities = this.facilities;
    const name = this.table.nodeAt[event];
    this.lgd.driver.setDefault(this.table.period[event], isCaught);
    const driver = this.lgd.drawDriver(name, random);
    let loss = 0.0;
    for (let f = facilities.starts[name], end = facilities.starts[name + 1]; f < end; f++) {
      const facility = facilities.all.at(f);
      const exposure = this.rows.exposure(facility.row, event - this.table.first[name]);
      loss += this.parts[f] = exposure * this.lgd.law.draw(facility, driver, random);
    }
    return loss;
  }

  /** Puts one obligor's facilities in the batch. Returns the loss of any batch that filled up. */
  @inline
  private enqueue(name: i32, outcome: i32, random: Random): f64 {
    const facilities = this.facilities;
    const batch = this.batch;
    const driver = this.lgd.drawDriver(name, random);
    let loss = 0.0;
    for (let f = facilities.starts[name], end = facilities.starts[name + 1]; f < end; f++) {
      const facility = facilities.all.at(f);
      batch.facilities[batch.size] = changetype<usize>(facility);
      batch.values[batch.size] = driver;
      batch.obligorIndices[batch.size] = this.lgd.law.obligorIndex;
      this.exposures[batch.size] = this.table.isDefaultMode
        ? facility.ead
        : this.rows.exposure(facility.row, outcome);
      if (++batch.size == BATCH) loss += this.flush(random);
    }
    return loss;
  }

  private flush(random: Random): f64 {
    const batch = this.batch;
    const values = batch.values;
    const size = batch.size;
    if (size == 0) return 0;
    this.lgd.law.drawBatch(batch, random);
    let loss = 0.0;
    for (let i = 0; i < size; i++) loss += values[i] *= this.exposures[i];
    const first = changetype<usize>(this.facilities.all);
    for (let i = 0; this.isByRow && i < size; i++)
      this.note(<i32>((batch.facilities[i] - first) / offsetof<Facility>()), values[i]);
    batch.size = 0;
    return loss;
  }

  private drawTotal(name: i32, outcome: i32, defaults: f64, random: Random): f64 {
    const lgd = this.lgd;
    if (lgd.isConstant(name)) return 0;
    const points = lgd.pointsOf(name);
    const moments = this.moments;
    moments.measure(points);
    let drawn =
      lgd.isContinuous && defaults > moments.enough
        ? defaults * points.mean + moments.drawNoise(defaults, random)
        : totalOf(points, defaults, random);
    // Points can miss the mean of a steep law, which is known exactly where no state moves it.
    if (lgd.isContinuous && !lgd.isDriven(name)) drawn += defaults * (lgd.typical[name] - points.mean);
    return this.split(name, outcome, defaults, drawn);
  }

  /** Splits a total that was drawn for the name's whole exposure among the facilities, by their mean losses. */
  private split(name: i32, outcome: i32, defaults: f64, total: f64): f64 {
    const lgd = this.lgd;
    const facilities = this.facilities;
    let drawn = min(max(total, defaults * lgd.least[name]), defaults * lgd.largest[name]);
    drawn -= defaults * facilities.fixedLoss[name];

    const start = facilities.starts[name];
    const end = facilities.starts[name + 1];
    let means = 0.0;
    for (let f = start; f < end; f++) means += this.parts[f] = end - start > 1 ? lgd.meanOf(f, name) : 1;
    let loss = 0.0;
    for (let f = start; f < end; f++) {
      const facility = facilities.all.at(f);
      const share = means != 0 ? this.parts[f] / means : 1.0 / (end - start);
      const amount = drawn * share * (this.rows.exposure(facility.row, outcome) / facility.ead);
      if (this.isByRow) this.note(f, amount);
      loss += amount;
    }
    return loss;
  }

  @inline
  private note(f: i32, amount: f64): void {
    this.losers[this.size] = f;
    this.size += i32(!this.isLoser[f]);
    this.isLoser[f] = true;
    this.lost[f] += amount;
  }
}
