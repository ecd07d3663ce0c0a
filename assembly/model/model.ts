import { F64s, f64s, I32s } from "../bridge/arrays";
import { FACTOR_PAIR_COST, NORMAL_COST } from "../costs";
import { Dependence, Regimes } from "./dependence/dependence";
import { dependenceOf } from "./dependence/table";
import { DefaultEvents, EventTable } from "./event-table";
import { Migration } from "./migration/migration";
import { linksFrom, Network } from "./network";
import { Periods } from "./periods";
import { ConstantLgd } from "./lgd/constant";
import { RandomLgd } from "./lgd/random";
import { Severity } from "./lgd/severity";
import { Link } from "./link";
import { ProtectionSetup } from "./protection";
import { ModelSetup, ObligorGroups } from "./setup";
import { FactorLoadings, State } from "./state";

function entangledNames(setup: ModelSetup): StaticArray<bool> {
  const isEntangled = new StaticArray<bool>(setup.names.pd.length);
  const groups = setup.groups;
  const protection = setup.protection;
  for (let m = 0; groups && m < groups.members.length; m++) isEntangled[groups.members[m]] = true;
  for (let p = 0; protection && p < protection.provider.length; p++)
    if (protection.provider[p] >= 0) isEntangled[protection.provider[p]] = true;
  for (let row = 0; protection && row < setup.rows.name.length; row++)
    if (protection.rowStart[row] < protection.rowStart[row + 1]) isEntangled[setup.rows.name[row]] = true;
  return isEntangled;
}

/**
 * Where models and methods meet: `enter` a state, then ask what each name can lose in it. A name is an obligor, or a
 * pool of `count` like ones.
 */
export class Model {
  /** The number of names. */
  size: i32;
  /** How many standard normals make a state. */
  dimension: i32;
  pd: F64s;
  rho: F64s;
  count: F64s;
  loadingVector: I32s;
  /** Infinite for a name that always or never defaults. */
  intercept: F64s;
  slope: F64s;
  factorLoadings: FactorLoadings;
  dependence: Dependence;
  link: Link;
  severity: Severity;
  state: State;
  periods: Periods;
  events: EventTable = changetype<EventTable>(0);
  /** `severity`, unless every LGD is constant. */
  randomLgd: RandomLgd | null;
  /** `events`, where names have several outcomes. `pd` is then that of any default, and a score only says how a name is faring. */
  migration: Migration | null = null;
  /** Under contagion. */
  network: Network | null;
  groups: ObligorGroups | null;
  protection: ProtectionSetup | null;
  /** By name: whether it is in a group, or gives or has protection. */
  isEntangled: StaticArray<bool>;
  /** By name, if there are groups: the uniform behind its group's last default, or -1 if it has no group. */
  sharedNoise: F64s;

  constructor(setup: ModelSetup, regimes: Regimes = Regimes.Drawn) {
    const dependence = dependenceOf(setup, regimes);
    const randomLgd = setup.randomLgd ? new RandomLgd(setup) : null;
    const severity: Severity = randomLgd ? randomLgd : new ConstantLgd(setup);
    const migration = setup.migration;
    const periods = new Periods(
      dependence,
      migration ? migration.periods : 1,
      migration ? migration.autocorrelation : 0,
      setup.stress,
    );
    const pd = setup.names.pd;
    const rho = setup.names.rho;
    const mean = setup.names.intensity ? setup.names.intensity! : pd;
    const intercept = f64s(pd.length);
    const slope = f64s(pd.length);
    for (let name = 0; name < pd.length; name++) {
      if (pd[name] == 0 || (pd[name] == 1 && !dependence.link.repeats)) {
        intercept[name] = pd[name] == 0 ? -Infinity : Infinity;
      } else {
        intercept[name] = dependence.intercept(mean[name], rho[name]);
        slope[name] = dependence.slope(mean[name], rho[name]);
      }
    }
    this.size = pd.length;
    this.dimension = periods.count * dependence.dimension + severity.dimension;
    this.pd = pd;
    this.rho = rho;
    this.count = setup.names.count;
    this.loadingVector = setup.names.loadingVector;
    this.intercept = intercept;
    this.slope = slope;
    this.factorLoadings = new FactorLoadings(setup.factorLoadings);
    this.dependence = dependence;
    this.link = dependence.link;
    this.severity = severity;
    this.state = periods.whole;
    this.periods = periods;
    this.randomLgd = randomLgd;
    this.groups = setup.groups;
    this.protection = setup.protection;
    this.isEntangled = entangledNames(setup);
    this.sharedNoise = f64s(setup.groups ? pd.length : 0).fill(-1);
    this.network = setup.contagion;
    if (migration)
      this.events = this.migration = new Migration(this, migration, setup.rows.name, this.network);
    else this.events = new DefaultEvents(this, this.network);
    for (let m = 0; setup.groups && m < setup.groups!.members.length; m++)
      this.sharedNoise[setup.groups!.members[m]] = 0;
    this.enter(f64s(this.dimension));
  }

  enter(normals: F64s): void {
    const migration = this.migration;
    this.periods.realize(normals);
    if (migration) migration.enterState();
    this.severity.enter(this, normals);
  }

  /** Nanoseconds for `enter`. */
  get enterCost(): f64 {
    return this.dimension * (NORMAL_COST + FACTOR_PAIR_COST * this.dependence.factorCount);
  }

  /** Whether the name's own outcome can cause a loss, to itself, through its links or as a provider. */
  canLose(name: i32): bool {
    if (this.migration && (this.events.size[name] > 0 || this.isEntangled[name])) return this.count[name] > 0;
    const network = this.network;
    const doesHarm =
      this.severity.largest[name] > 0 ||
      this.isEntangled[name] ||
      (network != null && linksFrom(network, name) > 0);
    return this.pd[name] > 0 && this.count[name] > 0 && doesHarm;
  }

  isInGroup(name: i32): bool {
    return name < this.sharedNoise.length && this.sharedNoise[name] >= 0;
  }

  isCertain(name: i32): bool {
    return this.intercept[name] == Infinity;
  }

  /** Whether the name loses the same in every scenario. Such losses make up the book's certain loss. */
  isFixed(name: i32): bool {
    return this.isCertain(name) && this.severity.isConstant(name);
  }

  @inline
  score(name: i32): f64 {
    const index = this.factorLoadings.index(this.loadingVector[name], this.state.factors);
    return this.intercept[name] * this.state.scale - this.slope[name] * index;
  }

  /** The name's PD given only a standard normal `x` that has `correlation` with its index. */
  pdGivenIndex(name: i32, correlation: f64, x: f64): f64 {
    return this.dependence.pdGivenIndex(this.intercept[name], this.slope[name], correlation, x);
  }

  /** The `Depth` of a default: its latent variable is at quantile `uniform` among the name's defaults in this state. */
  depth(name: i32, uniform: f64): f64 {
    const quantile = this.isInGroup(name) ? this.sharedNoise[name] : uniform * this.link.pd(this.score(name));
    const noise = this.link.score(max(quantile, 1e-300));
    const index = this.factorLoadings.index(this.loadingVector[name], this.state.factors);
    const latent = (noise + this.slope[name] * index) / this.state.scale;
    return min(this.dependence.latentCdf(latent, this.slope[name]) / this.pd[name], 1);
  }

  /** The conditional PD of each of `names`. */
  fillPds(names: I32s, pds: F64s): void {
    for (let i = 0; i < names.length; i++) pds[i] = this.score(names[i]);
    this.link.toPds(pds, names.length);
  }
}
