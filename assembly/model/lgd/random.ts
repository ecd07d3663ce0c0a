import { F64s, I32s } from "../../bridge/arrays";
import { LGD_POINT_COST, STEEP_LGD_COST } from "../../costs";
import { Random } from "../../random/stream";
import { Model } from "../model";
import { ModelSetup } from "../setup";
import { Depth, DEPTH_POINTS, Driver, LgdFactor, NoDriver } from "./drivers";
import { Facilities } from "./facilities";
import { LgdLaw } from "./facility";
import { LgdSetup } from "./fit";
import { NameLaw } from "./name-law";
import { Points } from "./points";
import { PoolTotals } from "./pool-totals";
import { RandomExposure, RandomExposureSetup } from "./random-exposure";
import { Severity } from "./severity";
import { lawOf } from "./table";

export interface RandomLgdSetup extends LgdSetup {
  /** As `fitLgd` gave them. */
  first: F64s;
  second: F64s;
  tables: I32s;
  /** Absent if every exposure is fixed. */
  exposure: RandomExposureSetup | null;
}

/** Every LGD model but the constant one. Given their obligor's driver, facilities draw their LGDs independently. */
export class RandomLgd extends Severity {
  facilities: Facilities;
  law: LgdLaw;
  /** `law`, if some exposure is random. */
  exposure: RandomExposure | null = null;
  driver: Driver;
  pools: PoolTotals;
  private model: Model = changetype<Model>(0);
  private nameLaw: NameLaw;
  private factor: LgdFactor | null = null;

  constructor(setup: ModelSetup) {
    super(setup);
    const facilities = new Facilities(setup);
    let law = lawOf(setup.randomLgd!.law, setup.randomLgd!.tables);
    if (setup.randomLgd!.exposure) law = this.exposure = new RandomExposure(law, setup);
    let isDriven: bool = false;
    for (let f = 0; f < facilities.size && !isDriven; f++) isDriven = law.isDriven(facilities.all.at(f));
    let driver: Driver = new NoDriver();
    if (law.isDrivenByDepth) driver = new Depth();
    else if (isDriven) driver = this.factor = new LgdFactor(setup, setup.randomLgd!.factorCorrelation);
    const nameLaw = new NameLaw(facilities, law, driver, setup.lgdGrid);
    this.facilities = facilities;
    this.law = law;
    this.driver = driver;
    this.nameLaw = nameLaw;
    this.pools = new PoolTotals(setup.names.count);
    this.width = nameLaw.width;
    this.dimension = driver.dimension;
    this.isSameInAllStates = !isDriven;
    this.isContinuous = nameLaw.isContinuous;
    this.drawCost = law.drawCost;
  }

  enter(model: Model, normals: F64s): void {
    this.model = model;
    this.driver.enter(model, normals);
  }

  /** The LGD factors in the state's first period, unless they are those of defaults or drive nothing. */
  get separateFactors(): F64s | null {
    const factor = this.factor;
    return factor && factor.correlation != 1 ? factor.factors[0] : null;
  }

  isConstant(name: i32): bool {
    return this.facilities.countOf(name) == 0;
  }

  areAlike(a: i32, b: i32): bool {
    return this.facilities.areAlike(a, b);
  }

  mean(name: i32, period: i32): f64 {
    if (!this.factor) return this.typical[name];
    const facilities = this.facilities;
    this.driver.setDefault(period, false);
    let loss = facilities.fixedLoss[name];
    for (let f = facilities.starts[name]; f < facilities.starts[name + 1]; f++) loss += this.meanOf(f, name);
    return loss;
  }

  /** Roughly what facility `f` of a name loses on average, for a default like the driver's last. */
  meanOf(f: i32, name: i32): f64 {
    const factor = this.factor;
    const facility = this.facilities.all.at(f);
    this.takeUp(name);
    return facility.ead * this.law.roughMean(facility, factor ? factor.at(this.model, name) : 0);
  }

  /** The law of the name's whole loss on such a default. Good until the next call. */
  pointsOf(name: i32): Points {
    this.takeUp(name);
    return this.nameLaw.of(this.model, name);
  }

  fillOutcomes(names: I32s, stride: i32, losses: F64s, probabilities: F64s): void {
    for (let c = 0; c < names.length; c++) {
      const points = this.pointsOf(names[c]);
      for (let k = 0; k < this.width; k++) {
        losses[k * stride + c] = points.values[min(k, points.size - 1)];
        probabilities[k * stride + c] = k < points.size ? points.masses[k] : 0;
      }
    }
  }

  /** Each facility's points are worked out for each value of the driver, and a sum of facilities is condensed. */
  outcomesCost(name: i32): f64 {
    const facilities = this.facilities.countOf(name);
    const drivers = this.driver.isSystematic ? 1 : DEPTH_POINTS;
    let cost =
      LGD_POINT_COST * drivers * this.width * (facilities + min(this.width, 24) * max(facilities - 1, 0));
    for (let f = this.facilities.starts[name]; f < this.facilities.starts[name + 1]; f++)
      if (this.facilities.all.at(f).isSteep) cost += STEEP_LGD_COST;
    return cost;
  }

  fillFine(name: i32, unit: f64, ceiling: f64, points: Points): bool {
    return this.isContinuous && this.nameLaw.fillFine(this.model, name, unit, ceiling, points);
  }

  @inline
  drawDriver(name: i32, random: Random): f64 {
    if (this.isSameInAllStates) return 0;
    this.takeUp(name);
    const factor = this.factor;
    return factor ? factor.at(this.model, name) : this.driver.draw(this.model, name, random);
  }

  isDriven(name: i32): bool {
    const facilities = this.facilities;
    for (let f = facilities.starts[name]; f < facilities.starts[name + 1]; f++) {
      if (this.law.isDriven(facilities.all.at(f))) return true;
    }
    return false;
  }

  /** Tells the law what it needs of an obligor beyond its driver. */
  @inline
  private takeUp(name: i32): void {
    const exposure = this.exposure;
    if (exposure && exposure.needsIndex) exposure.obligorIndex = this.driver.obligorIndex(this.model, name);
  }
}
