import { clear, F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { Severity } from "../../conditional/lgd/severity";
import { Model } from "../../conditional/model";
import { AliasTable } from "../../random/alias";
import { poisson } from "../../random/poisson";
import { Random } from "../../random/stream";
import { Crowd } from "../simulation/crowd";
import { SectorShares } from "./sector-shares";

/** Bernoulli obligors are banded by intensity: above 1/8, 1/32, 1/128, and the rest. */
const BANDS = 4;
/** Where one of a band's intensities may be above this, each of its members is asked in turn. */
const DENSE_BERNOULLI = 0.6;
/** The same for the mean intensity of Poisson obligors. */
const DENSE_POISSON = 2.0;
/** Below that, `3 n + SPARE` arrivals among `n` obligors are more than 22 deviations away. */
const SPARE = 256;
const BATCH = 256;

/** Obligors that are drawn together, with a table for each sector that they have a share in. */
class Band {
  sectors: i32[] = [];
  tables: AliasTable[] = [];
  highest: f64 = 0;
  /** When each member last defaulted. */
  stamps: StaticArray<u32>;

  constructor(
    model: Model,
    public names: I32s,
  ) {
    this.stamps = new StaticArray<u32>(names.length);
    const shares = new SectorShares(model, names);
    for (let k = 0; k < shares.sectors; k++) {
      if (shares.starts[k] == shares.starts[k + 1]) continue;
      this.sectors.push(k);
      this.tables.push(
        new AliasTable(shares.members, shares.intensities, shares.starts[k], shares.starts[k + 1]),
      );
    }
    for (let m = 0; m < names.length; m++) this.highest = max(this.highest, model.intercept[names[m]]);
  }
}

/**
 * CreditRisk+ defaults. Each sector has a Poisson number of arrivals, and each arrival picks an obligor in proportion to
 * its intensity from that sector. Under Poisson defaults an arrival is a default, and an obligor may be listed again.
 *
 * A Bernoulli obligor of intensity `p` defaults if a process of rate `-log(1 - p)` has an arrival. So arrivals come
 * more quickly by the largest ratio of that rate to `p` in the band, and are thinned to each obligor's own. It is exact.
 */
export class SectorArrivals extends Crowd {
  /** Poisson obligors that were asked in turn are not in `defaults`: name `asked[k]` had `times[k]` defaults. */
  askedCount: i32 = 0;
  asked: I32s;
  times: F64s;
  private bands: Band[] = [];
  /** Each sector in the current state, and then the specific one. */
  private levels: F64s;
  private uniforms: F64s = f64s(BATCH + 4);
  private stamp: u32 = 0;

  /** `names` has an entry for each obligor. */
  constructor(
    private model: Model,
    names: I32s,
  ) {
    super();
    const repeats = model.link.repeats;
    this.asked = i32s(repeats ? names.length : 0);
    this.times = f64s(repeats ? names.length : 0);
    this.levels = f64s(model.dependence.factorCount + 1).fill(1);
    this.defaults = i32s(repeats ? 3 * names.length + SPARE : names.length);
    for (let band = 0; band < BANDS; band++) {
      const members: i32[] = [];
      for (let i = 0; i < names.length; i++)
        if ((repeats ? 0 : bandOf(model.intercept[names[i]])) == band) members.push(names[i]);
      if (members.length > 0) this.bands.push(new Band(model, StaticArray.fromArray(members)));
    }
  }

  sets(): i32 {
    return this.bands.length;
  }

  cost(lgdCost: f64): f64 {
    const highest = this.readLevels();
    let cost = 10.0 * this.levels.length;
    for (let b = 0; b < this.bands.length; b++) {
      const band = this.bands[b];
      const arrivals = this.meanArrivals(band);
      cost += 40.0 * band.tables.length + (8 + lgdCost) * arrivals;
      if (this.isDense(band, highest)) cost += 8.0 * band.names.length;
    }
    return cost;
  }

  draw(random: Random): void {
    this.count = this.askedCount = 0;
    if (++this.stamp == 0) this.restartStamps();
    const highest = this.readLevels();
    for (let b = 0; b < this.bands.length; b++) {
      const band = this.bands[b];
      if (this.isDense(band, highest)) this.askEach(band.names, random);
      else this.scatter(band, this.model.link.repeats ? 1 : hazardRatio(band.highest * highest), random);
    }
  }

  loss(severity: Severity, random: Random): f64 {
    let loss = super.loss(severity, random);
    for (let k = 0; k < this.askedCount; k++) loss += severity.draw(this.asked[k], this.times[k], random);
    return loss;
  }

  /** Returns the highest. */
  private readLevels(): f64 {
    const factors = this.model.state.factors;
    let highest = 1.0;
    for (let k = 0; k < factors.length; k++) highest = max(highest, (this.levels[k] = 1 - factors[k]));
    return highest;
  }

  private meanArrivals(band: Band): f64 {
    let mean = 0.0;
    for (let t = 0; t < band.tables.length; t++) mean += band.tables[t].total * this.levels[band.sectors[t]];
    return mean;
  }

  private isDense(band: Band, highestLevel: f64): bool {
    if (this.model.link.repeats) return this.meanArrivals(band) > DENSE_POISSON * band.names.length;
    return band.highest * highestLevel > DENSE_BERNOULLI;
  }

  private askEach(names: I32s, random: Random): void {
    const model = this.model;
    for (let m = 0; m < names.length; m++) {
      const intensity = max(model.score(names[m]), 0);
      if (model.link.repeats) {
        const times = poisson(random, intensity);
        this.asked[this.askedCount] = names[m];
        this.times[this.askedCount] = times;
        this.askedCount += i32(times > 0);
      } else {
        this.defaults[this.count] = names[m];
        this.count += i32(random.uniform() < intensity);
      }
    }
  }

  private scatter(band: Band, haste: f64, random: Random): void {
    const uniforms = this.uniforms;
    const defaults = this.defaults;
    const names = band.names;
    for (let t = 0; t < band.tables.length; t++) {
      const table = band.tables[t];
      let left = <i32>poisson(random, haste * table.total * this.levels[band.sectors[t]]);
      for (; left > 0; left -= BATCH) {
        const size = min(left, BATCH);
        random.fillUniforms(uniforms, size);
        if (this.model.link.repeats) {
          for (let i = 0, at = this.count; i < size; i++) defaults[at + i] = names[table.pick(uniforms[i])];
          this.count += size;
        } else {
          for (let i = 0; i < size; i++) this.judge(band, table.pick(uniforms[i]), haste, random);
        }
      }
    }
  }

  @inline
  private judge(band: Band, member: i32, haste: f64, random: Random): void {
    if (band.stamps[member] == this.stamp) return;
    // No ratio is below 1, which settles most arrivals without the obligor's own intensity.
    const height = haste * random.uniform();
    if (height > 1 && height > hazardRatio(this.model.score(band.names[member]))) return;
    band.stamps[member] = this.stamp;
    this.defaults[this.count++] = band.names[member];
  }

  private restartStamps(): void {
    for (let b = 0; b < this.bands.length; b++) clear(this.bands[b].stamps);
    this.stamp = 1;
  }
}

function bandOf(intensity: f64): i32 {
  let band = 0;
  for (let floor = 0.125; band < BANDS - 1 && intensity <= floor; floor /= 4) band++;
  return band;
}

function hazardRatio(intensity: f64): f64 {
  return intensity > 0 ? -Math.log1p(-intensity) / intensity : 1;
}
