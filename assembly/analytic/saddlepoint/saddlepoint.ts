import { clear, F64s, f64s, I32s, i32s, prefix } from "../../bridge/arrays";
import { Cumulants } from "../../model/cumulants";
import { Outcomes } from "../../model/outcomes";
import { ModelSetup } from "../../model/setup";
import { TwistedLaw } from "../../model/twisted-law";
import { IntegralSums, IntegrationTask } from "../integration/integrand";
import { SectorTables } from "../tables/sector-tables";
import { Allocation, AllocationRule, ORDERS } from "./allocation";
import { Enumeration } from "./enumeration";
import { SaddlepointExpansion } from "./expansion";
import { LargeNames } from "./large-names";
import { SaddlepointTable } from "./saddlepoint-table";
import { TabulatedCumulants, TwistGrid } from "./tabulated";
import { TailKernel, TailsTask } from "./tail-kernel";
import { MOST_KNOTS } from "./tail-table";

/** To save work, a knot with less than this share of the heaviest knot's weight is merged into that one. */
const LIGHT_KNOT: f64 = 1e-3;

/**
 * Where the sums of a task with a `window` are: two probabilities, then a figure for each class in each event, and last,
 * with tables, a projection for each event.
 */
export enum SaddlepointSum {
  Within,
  Beyond,
  Classes,
}

export interface SaddlepointSetup {
  model: ModelSetup;
  /** Rows of normals, one for each way into the tail whose probability is `rarity`. */
  badStates: F64s;
  rarity: f64;
  isLugannaniRice: bool;
  allocation: AllocationRule;
  /** If the model has tables. */
  tabulated: TabulatedSmallNames | null;
}

export interface TabulatedSmallNames {
  twists: TwistGrid;
  /** The whole book's `LargeNames.count` and `scale`. Any further class that the model keeps is in the tables too. */
  count: i32;
  scale: f64;
  /** The small names blur the large ones' losses, so those within this share of their deviation are merged. */
  grain: f64;
}

/** See `LargeNames`. */
export interface LargeNamesSummary {
  classes: I32s;
  notable: I32s;
  scale: f64;
  work: f64;
  atoms: f64;
  nextSize: f64;
  restDeviation: f64;
  restStep: f64;
}

export interface SaddlepointContributionsTask extends IntegrationTask {
  window: F64s;
  negligible: f64;
  countsDefaults: bool;
}

/** The book in two independent parts: large names, which are enumerated, and small ones, which get a table. */
class LargeAndSmall {
  names: LargeNames;
  large: Cumulants;
  small: Cumulants;
  table: SaddlepointTable;
  allocation: Allocation;

  constructor(outcomes: Outcomes, tables: SectorTables | null, setup: SaddlepointSetup) {
    const names = new LargeNames(outcomes, setup.badStates, setup.rarity);
    const tabulated = setup.tabulated;
    if (tabulated) {
      names.count = tabulated.count;
      names.scale = tabulated.scale;
    }
    const rest = i32s(outcomes.size - names.count);
    for (let i = 0; i < rest.length; i++) rest[i] = names.order[names.count + i];
    const small: Cumulants = tabulated
      ? new TabulatedCumulants(outcomes, rest, tables!, tabulated.twists)
      : new Cumulants(outcomes, rest);
    const expansion = new SaddlepointExpansion(setup.isLugannaniRice);
    this.names = names;
    this.large = new Cumulants(outcomes, prefix(names.order, names.count));
    this.small = small;
    this.table = new SaddlepointTable(small, expansion);
    this.allocation = new Allocation(small, expansion, setup.allocation);
  }
}

/**
 * The adaptive saddlepoint method of Huang, Oosterlee and van der Weide (2007), as in García-Céspedes 2.3.1. In each
 * state the outcomes of the large names are enumerated, and the rest of the book gets a saddlepoint approximation.
 *
 * `contributions` takes a `window` of three losses. It sums the probabilities of two events: a loss between the outer
 * two, and one above the middle. Then it sums, in each event, the loss of one obligor of every class, or with
 * `countsDefaults` its probability of default.
 */
export class Saddlepoint extends TailKernel {
  private split: LargeAndSmall | null = null;
  private enumeration: Enumeration | null = null;
  private own: TwistedLaw = new TwistedLaw();
  private grain: f64 = 0;
  private window: F64s = f64s(0);
  /** The probability of each event, shared among the knots. Place 0 is for the small names' plain mean. */
  private within: F64s = f64s(MOST_KNOTS + 2);
  private beyond: F64s = f64s(MOST_KNOTS + 2);

  constructor(setup: SaddlepointSetup) {
    super(setup.model);
    this.split = new LargeAndSmall(this.outcomes, this.tables, setup);
    if (setup.tabulated) this.grain = setup.tabulated!.grain;
  }

  largeNames(): LargeNamesSummary {
    const names = this.split!.names;
    return {
      classes: this.split!.large.members,
      notable: names.notable,
      scale: names.scale,
      work: names.work,
      atoms: names.atoms,
      nextSize: names.nextSize,
      restDeviation: names.restDeviation,
      restStep: names.restStep,
    };
  }

  tails(task: TailsTask): IntegralSums {
    this.begin(f64s(0), 0);
    return super.tails(task);
  }

  contributions(task: SaddlepointContributionsTask): IntegralSums {
    this.negligible = task.negligible;
    this.begin(task.window, this.split!.names.count);
    this.enumeration!.countsDefaults = task.countsDefaults;
    const rows = this.tables ? this.tables!.rows : 0;
    return this.integrate(task.nodes, SaddlepointSum.Classes + 2 * (this.outcomes.size + ORDERS * rows));
  }

  private begin(window: F64s, parts: i32): void {
    const split = this.split!;
    this.window = window;
    this.enumeration = new Enumeration(split.large, this.outcomes.count, split.names.scale, parts);
  }

  protected add(weight: f64, sums: F64s): void {
    const split = this.split!;
    split.table.enter(this.depthAt(weight));
    this.enumeration!.enter(this.negligible / weight, this.grain * Math.sqrt(max(split.small.variance, 0)));
    if (this.window.length == 0) {
      this.addTails(weight, sums);
    } else {
      this.addLargeContributions(weight, sums);
      this.addSmallContributions(sums);
    }
  }

  private addTails(weight: f64, sums: F64s): void {
    const table = this.split!.table;
    const atoms = this.enumeration!.atoms;
    for (let a = 0; a < atoms.size; a++) sums[0] += weight * atoms.mass[a];
    for (let i = 0; i < this.losses.length; i++) {
      let tail = 0.0;
      let excess = 0.0;
      for (let a = atoms.size - 1; a >= 0; a--) {
        table.at(this.losses[i] - atoms.loss[a]);
        tail += atoms.mass[a] * table.tail;
        excess += atoms.mass[a] * table.excess;
        if (weight * table.tail < this.negligible) break;
      }
      this.record(sums, i, weight * tail, weight * excess);
    }
  }

  private addLargeContributions(weight: f64, sums: F64s): void {
    const table = this.split!.table;
    const members = this.split!.large.members;
    const atoms = this.enumeration!.atoms;
    const outcomes = this.outcomes;
    clear(this.within);
    clear(this.beyond);
    for (let a = 0; a < atoms.size; a++) {
      table.at(this.window[0] - atoms.loss[a]);
      let within = weight * table.tail;
      table.at(this.window[2] - atoms.loss[a]);
      within -= weight * table.tail;
      table.at(this.window[1] - atoms.loss[a]);
      const beyond = weight * table.tail;
      sums[SaddlepointSum.Within] += within * atoms.mass[a];
      sums[SaddlepointSum.Beyond] += beyond * atoms.mass[a];
      spread(this.within, table.size > 0 ? max(table.position, 0) : -1, within * atoms.mass[a]);
      spread(this.beyond, table.position, beyond * atoms.mass[a]);
      for (let m = 0; m < members.length; m++) {
        const part = atoms.parts[a * members.length + m] / outcomes.count[members[m]];
        sums[SaddlepointSum.Classes + members[m]] += within * part;
        sums[SaddlepointSum.Classes + outcomes.size + members[m]] += beyond * part;
      }
    }
  }

  /** Contributions are found at the knots, and interpolated linearly between them. */
  private addSmallContributions(sums: F64s): void {
    const split = this.split!;
    const allocation = split.allocation;
    const members = split.small.members;
    gatherLight(this.within);
    gatherLight(this.beyond);
    if (total(this.within) + total(this.beyond) < this.negligible) return;
    allocation.begin(this.within[0], this.beyond[0]);
    for (let place = 1; place <= split.table.size; place++) {
      if (this.within[place] + this.beyond[place] > this.negligible)
        allocation.add(split.table.knots.at(place - 1), this.within[place], this.beyond[place]);
    }
    allocation.finish();
    if (this.tables) allocation.project(this.tables!, sums, SaddlepointSum.Classes + 2 * this.outcomes.size);
    const withinTwist = this.twistOf(this.within);
    const beyondTwist = this.twistOf(this.beyond);
    for (let m = 0; m < members.length; m++) {
      sums[SaddlepointSum.Classes + members[m]] += allocation.within[m] * this.perLoss(m, withinTwist);
      sums[SaddlepointSum.Classes + this.outcomes.size + members[m]] +=
        allocation.beyond[m] * this.perLoss(m, beyondTwist);
    }
  }

  /** The mean twist of the knots, by their `weights`. */
  private twistOf(weights: F64s): f64 {
    const table = this.split!.table;
    let sum = 0.0;
    for (let place = 1; place <= table.size; place++) {
      const knot = table.knots.at(place - 1);
      if (knot.twist > 0 && !isNaN(knot.hazard)) sum += weights[place] * knot.twist;
    }
    return sum > 0 ? sum / total(weights) : 0;
  }

  /** What a unit of a small name's loss counts for: 1, or the defaults that make it up under a twist. */
  private perLoss(member: i32, twist: f64): f64 {
    if (!this.enumeration!.countsDefaults) return 1;
    const small = this.split!.small;
    small.ofOne(member, twist, this.own);
    let chance = 0.0;
    for (let row = 1; row < small.rows; row++) chance += small.twistedProbability(member, row);
    return this.own.mean == 0 ? 0 : chance / this.own.mean;
  }
}

function total(weights: F64s): f64 {
  let sum = 0.0;
  for (let i = 0; i < weights.length; i++) sum += weights[i];
  return sum;
}

function spread(weights: F64s, position: f64, weight: f64): void {
  const place = <i32>(position + 1);
  const fraction = position + 1 - place;
  weights[place] += weight * (1 - fraction);
  weights[place + 1] += weight * fraction;
}

function gatherLight(weights: F64s): void {
  let heaviest = 0;
  for (let i = 1; i < weights.length; i++) if (weights[i] > weights[heaviest]) heaviest = i;
  for (let i = 0; i < weights.length; i++) {
    if (i == heaviest || weights[i] >= LIGHT_KNOT * weights[heaviest]) continue;
    weights[heaviest] += weights[i];
    weights[i] = 0;
  }
}
