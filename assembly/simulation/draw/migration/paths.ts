import { F64s, f64s, I32s, i32s, Records } from "../../../bridge/arrays";
import { HAZARD_DRAW_COST, PATH_STEP_COST } from "../../../costs";
import { Migration } from "../../../model/migration/migration";
import { Model } from "../../../model/model";
import { Random } from "../../../random/stream";
import { Events } from "../../events";
import { Sampler } from "../sampler";

/** Covers the rounding of a stage's bounds, which are single so that more stages stay in the cache. */
const ROUNDING = 2e-7;

/** A slot of a schedule that obligors are in at the start of a period. */
@unmanaged
class PathStage {
  /** A latent variable between these takes the usual way, that of the median. Most do, and need no search. */
  low: f32 = 0;
  high: f32 = 0;
  /** The slot at the end of the usual way. */
  usual: i32 = 0;
  /** Its first threshold. */
  first: i32 = 0;
}

/** An obligor on its way through the periods. */
@unmanaged
class Walker {
  slope: f64 = 0;
  loadingVector: i32 = 0;
  /** Its schedule's first stage among all. */
  stages: i32 = 0;
  width: i32 = 0;
  firstEvent: i32 = 0;
}

/**
 * Follows each obligor through the periods, as CreditMetrics does: it draws the latent variable and looks up where that
 * leads. No probability is worked out, so the cost is by obligor and period, however many grades and ratings there are.
 */
export class ObligorPaths extends Sampler {
  private migration: Migration = this.model.migration!;
  private stages: Records<PathStage> = changetype<Records<PathStage>>(0);
  /** By threshold: whether it is its stage's last. */
  private isLast: StaticArray<bool> = new StaticArray<bool>(this.migration.schedules.to.length);
  private walkers: Records<Walker> = Records.zeroed<Walker>(this.obligors.length);
  /** Those who have no outcome yet: which walker, its slot, and its own noise in the period. */
  private active: I32s = i32s(this.obligors.length);
  private slots: I32s = i32s(this.obligors.length);
  private noises: F64s = f64s(this.obligors.length);
  /** By loading vector. */
  private indices: F64s = f64s(this.model.factorLoadings.size);

  constructor(
    private model: Model,
    private obligors: I32s,
  ) {
    super(new Events(obligors.length + 1, false));
    const migration = this.migration;
    const schedules = migration.schedules;
    const firstStages = i32s(schedules.slots.length + 1);
    for (let s = 0; s < schedules.slots.length; s++) firstStages[s + 1] = firstStages[s] + schedules.slots[s];
    this.stages = Records.zeroed<PathStage>(firstStages[schedules.slots.length]);
    for (let s = 0; s < schedules.slots.length; s++) this.layOut(s, firstStages[s]);
    for (let i = 0; i < obligors.length; i++) {
      const walker = this.walkers.at(i);
      const schedule = migration.schedule[obligors[i]];
      walker.slope = migration.slopes[schedule];
      walker.loadingVector = model.loadingVector[obligors[i]];
      walker.stages = firstStages[schedule];
      walker.width = schedules.width[schedule];
      walker.firstEvent = migration.first[obligors[i]];
    }
  }

  /** Nanoseconds for a draw, without LGDs. */
  static costOf(model: Model, obligors: i32): f64 {
    const hazardCost = model.migration!.hazardWeights.length > 1 ? HAZARD_DRAW_COST : 0;
    return (PATH_STEP_COST + hazardCost) * obligors * model.periods.count;
  }

  sets(): i32 {
    return this.obligors.length;
  }

  cost(lgdCost: f64): f64 {
    let defaults = 0.0;
    for (let i = 0; lgdCost > 0 && i < this.obligors.length; i++)
      defaults += this.migration.pdOf(this.obligors[i]);
    return ObligorPaths.costOf(this.model, this.obligors.length) + lgdCost * defaults;
  }

  draw(random: Random): void {
    let count = this.obligors.length;
    for (let i = 0; i < count; i++) {
      this.active[i] = i;
      this.slots[i] = this.walkers.at(i).width + 1;
    }
    this.events.clear();
    for (let period = 0; count > 0; period++) count = this.advance(period, count, random);
  }

  /** Takes the first `count` of `active` through a period, and returns how many go on. */
  private advance(period: i32, count: i32, random: Random): i32 {
    const model = this.model;
    const state = model.periods.states[period];
    const indices = this.indices;
    const noises = this.noises;
    const active = this.active;
    const slots = this.slots;
    const walkers = this.walkers;
    const stages = this.stages;
    const ids = this.events.ids;
    const perScale = 1 / state.scale;
    for (let v = 0; v < indices.length; v++) indices[v] = model.factorLoadings.index(v, state.factors);
    model.link.fillNoises(random, noises, count);
    // Stages lie all over memory. No store's address waits for one of them here, so their loads overlap. A slot
    // that needs a search is kept as its complement, with the latent variable in the noise's place.
    for (let i = 0; i < count; i++) {
      const walker = walkers.at(active[i]);
      const stage = stages.at(walker.stages + slots[i]);
      const latent = (noises[i] + walker.slope * indices[walker.loadingVector]) * perScale;
      const isUsual = i32(latent >= stage.low) & i32(latent < stage.high);
      noises[i] = latent;
      slots[i] = select<i32>(stage.usual, ~slots[i], isUsual);
    }
    let size = this.events.size;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const place = active[i];
      const walker = walkers.at(place);
      let slot = slots[i];
      if (slot < 0) slot = this.search(stages.at(walker.stages + ~slot).first, noises[i], random);
      active[kept] = place;
      slots[kept] = slot;
      kept += i32(slot > walker.width);
      ids[size] = walker.firstEvent + slot;
      size += i32(slot < walker.width);
    }
    this.events.size = size;
    return kept;
  }

  /** The slot of the first threshold that is above the latent variable. The last one takes all that are left. */
  private search(threshold: i32, latent: f64, random: Random): i32 {
    const migration = this.migration;
    const nodes = migration.hazardWeights.length;
    const node = migration.drawHazardNode(random);
    while (!this.isLast[threshold] && latent >= migration.intercepts[threshold * nodes + node]) threshold++;
    return migration.schedules.to[threshold];
  }

  private layOut(schedule: i32, firstStage: i32): void {
    const schedules = this.migration.schedules;
    const end = schedules.start[schedule + 1];
    for (let threshold = schedules.start[schedule]; threshold < end; threshold++) {
      const slot = schedules.from[threshold];
      const stage = this.stages.at(firstStage + slot);
      stage.first = threshold;
      while (threshold + 1 < end && schedules.from[threshold + 1] == slot) threshold++;
      this.isLast[threshold] = true;
      // Thresholds that depend on the obligor's own hazard rate leave no usual way.
      if (this.migration.hazardWeights.length == 1) this.findUsualWay(stage);
    }
  }

  private findUsualWay(stage: PathStage): void {
    const intercepts = this.migration.intercepts;
    let threshold = stage.first;
    let low = -Infinity;
    while (!this.isLast[threshold] && intercepts[threshold] <= 0) low = max(low, intercepts[threshold++]);
    stage.low = <f32>(max(low, -f32.MAX_VALUE) * (1 - ROUNDING));
    stage.high = <f32>(min(intercepts[threshold], f32.MAX_VALUE) * (1 - ROUNDING));
    stage.usual = this.migration.schedules.to[threshold];
  }
}
