import { F64s, f64s, I32s, i32s, loadPair, prefix, storePair } from "../../bridge/arrays";
import { sortByKey } from "../../bridge/sort";
import { both, first, multiplyAdd, second } from "../../math/pair";
import { Cumulants } from "../../model/cumulants";
import { Regimes } from "../../model/dependence/dependence";
import { Model } from "../../model/model";
import { Outcomes } from "../../model/outcomes";
import { ModelSetup } from "../../model/setup";
import { TwistedLaw } from "../../model/twisted-law";
import { ContourSetup } from "../inversion/contour";
import { gainBound, largestLoss } from "../inversion/extent";
import { hiddenStep } from "../inversion/hidden-step";
import {
  SectorContributions,
  SectorContributionsTask,
  SectorTransforms,
} from "../inversion/sector-transforms";
import { Sizes } from "../saddlepoint/sizes";
import { fillTwistedLaws, TWIST_COLUMNS, TwistGrid, TwistRange, without } from "../saddlepoint/tabulated";
import { TableGrid } from "./grid";
import { sortedClasses, sortNames } from "./name-order";
import { MOMENT_COLUMNS } from "./sector-tables";

/** The nodes from `from` up to `to`. */
export interface TableTask {
  grid: TableGrid;
  from: i32;
  to: i32;
}

/** Those nodes' rows of the two tables of `SectorTablesSetup`. */
export interface TableRows {
  moments: F64s;
  values: F64s;
}

export interface MomentRows extends TableRows {
  /** Bounds on what the book gains at those nodes, and on what it can lose at all. */
  gain: f64;
  largest: f64;
}

export interface TransformRowsTask extends TableTask {
  contour: ContourSetup;
}

export interface TwistsTask {
  grid: TableGrid;
  /** The classes that are left out of the tables. */
  enumerated: I32s;
}

export interface TwistedRowsTask extends TableTask {
  twists: F64s;
  enumerated: I32s;
}

export interface HiddenStepTask {
  contour: ContourSetup;
  /** The index of every sector. */
  index: f64;
}

export interface HiddenStep {
  step: f64;
}

/** A row of figures for one obligor of each class, and where each class's row is. */
export interface ClassFigures {
  values: F64s;
  places: I32s;
}

export interface MomentProjectionsTask {
  grid: TableGrid;
  /** Tables of the weights of an obligor's first 2 or 4 cumulants, end to end; an even number of tables. */
  projections: F64s;
  cumulants: i32;
  /** Whether means are taken about the expected loss, as for a covariance. */
  isCentred: bool;
}

export interface TransformProjectionsTask extends SectorContributionsTask {
  grid: TableGrid;
}

/**
 * All the loops over obligors that the sector tables need: one at each node to fill a table, and one more to turn
 * projections into contributions. Its model is the book with every sector on one factor, so that a node is just a state
 * of that model, and any link, LGD law or set of migration outcomes is carried as it is.
 */
export class SectorNodes {
  private outcomes: Outcomes;
  /** The classes of each sector, from the largest to the smallest. */
  private sectors: I32s[] = [];
  private bySize: I32s = i32s(0);
  private normals: F64s;
  private places: I32s;

  constructor(setup: ModelSetup) {
    const numbers = sortNames(setup);
    const model = new Model(setup, Regimes.Apart);
    const outcomes = new Outcomes(model);
    this.outcomes = outcomes;
    this.places = sortedClasses(numbers, outcomes.classOf, outcomes.size);
    this.normals = f64s(model.dimension);
    this.bySize = new Sizes(outcomes, this.normals).order;
    const order = prefix(this.bySize, outcomes.size);
    const sectorOf = i32s(outcomes.size);
    for (let c = 0; c < outcomes.size; c++) sectorOf[c] = model.loadingVector[outcomes.examples[c]];
    sortByKey(order, sectorOf);
    for (let sector = 0, from = 0, to = 0; sector < model.factorLoadings.size; sector++, from = to) {
      while (to < order.length && sectorOf[order[to]] == sector) to++;
      this.sectors.push(order.slice<I32s>(from, to));
    }
  }

  moments(task: TableTask): MomentRows {
    const outcomes = this.outcomes;
    const counts = outcomes.count;
    const means = outcomes.means;
    const variances = outcomes.variances;
    const sectors = this.sectors.length;
    const moments = f64s((task.to - task.from) * sectors * MOMENT_COLUMNS);
    let gain = 0.0;
    for (let node = task.from, at = 0; node < task.to; node++) {
      this.enter(task.grid, node);
      for (let sector = 0; sector < sectors; sector++, at += MOMENT_COLUMNS) {
        const members = this.sectors[sector];
        let sum = both(0);
        for (let m = 0; m < members.length; m++) {
          const c = members[m];
          sum = multiplyAdd(both(counts[c]), f64x2(means[c], variances[c]), sum);
        }
        storePair(moments, at, sum);
      }
      if (outcomes.width > 1 || !outcomes.areLossesFixed || node == task.to - 1)
        gain = max(gain, gainBound(outcomes));
    }
    return { moments, values: f64s(0), gain, largest: largestLoss(outcomes) };
  }

  transforms(task: TransformRowsTask): TableRows {
    const sectors = this.sectors;
    const rows = (task.to - task.from) * sectors.length;
    const transforms = new SectorTransforms(this.outcomes, task.contour, rows);
    for (let node = task.from, row = 0; node < task.to; node++) {
      this.enter(task.grid, node);
      transforms.enter();
      for (let sector = 0; sector < sectors.length; sector++) transforms.fill(row++, sectors[sector]);
    }
    return { moments: transforms.shifts, values: transforms.values };
  }

  /** Judged at the grid's first, middle and last node. */
  twists(task: TwistsTask): TwistGrid {
    const range = new TwistRange(
      new Cumulants(this.outcomes, without(this.bySize, this.marked(task.enumerated))),
    );
    const grid = task.grid;
    for (let half = 0; half <= 2; half++) {
      const layer = (half * (grid.second.size * grid.regimes - 1)) / 2;
      this.enter(grid, layer * grid.index.size + (half * (grid.index.size - 1)) / 2);
      range.visit();
    }
    return range.grid;
  }

  twistedLaws(task: TwistedRowsTask): TableRows {
    const isLeftOut = this.marked(task.enumerated);
    const sectors: Cumulants[] = [];
    for (let sector = 0; sector < this.sectors.length; sector++)
      sectors.push(new Cumulants(this.outcomes, without(this.sectors[sector], isLeftOut)));
    const rows = (task.to - task.from) * sectors.length;
    const width = TWIST_COLUMNS * task.twists.length;
    const values = f64s(rows * width);
    const law = new TwistedLaw();
    for (let node = task.from, row = 0; node < task.to; node++) {
      this.enter(task.grid, node);
      for (let sector = 0; sector < sectors.length; sector++)
        fillTwistedLaws(sectors[sector], task.twists, law, values, row++ * width);
    }
    return { moments: f64s(rows * MOMENT_COLUMNS), values };
  }

  hiddenStep(task: HiddenStepTask): HiddenStep {
    this.normals.fill(0);
    this.normals[0] = task.index;
    this.outcomes.enter(this.normals);
    return { step: hiddenStep(this.outcomes, task.contour) };
  }

  /** A figure under each of the projections. */
  momentContributions(task: MomentProjectionsTask): ClassFigures {
    const outcomes = this.outcomes;
    const model = outcomes.model;
    const examples = outcomes.examples;
    const projections = task.projections;
    const sectors = this.sectors.length;
    const columns = task.cumulants;
    const length = nodesOf(task.grid) * sectors * columns;
    const parts = projections.length / length;
    const values = f64s(outcomes.size * parts);
    const centres = f64s(outcomes.size);
    for (let c = 0; c < outcomes.size && task.isCentred; c++)
      centres[c] = model.pd[examples[c]] * model.severity.typical[examples[c]];
    // One node's weights, by sector, cumulant and part.
    const weights = f64s(sectors * columns * parts);
    for (let node = 0, start = 0; start < length; node++, start += sectors * columns) {
      let isVisited = false;
      for (let at = 0; at < weights.length; at++) {
        weights[at] = projections[(at % parts) * length + start + at / parts];
        isVisited = isVisited || weights[at] != 0;
      }
      if (!isVisited) continue;
      this.enter(task.grid, node);
      for (let c = 0, to = 0; c < examples.length; c++) {
        const mean = both(outcomes.means[c] - centres[c]);
        const variance = both(outcomes.variances[c]);
        let at = model.loadingVector[examples[c]] * columns * parts;
        const higher = columns > 2 ? thirdAndFourthCumulants(outcomes, c) : mean;
        for (const end = to + parts; to < end; to += 2, at += 2) {
          let sum = multiplyAdd(mean, loadPair(weights, at), loadPair(values, to));
          if (columns > 2) {
            sum = multiplyAdd(both(first(higher)), loadPair(weights, at + 2 * parts), sum);
            sum = multiplyAdd(both(second(higher)), loadPair(weights, at + 3 * parts), sum);
          }
          storePair(values, to, multiplyAdd(variance, loadPair(weights, at + parts), sum));
        }
      }
    }
    return { values, places: this.places };
  }

  /** See `SectorContributions`. */
  transformContributions(task: TransformProjectionsTask): ClassFigures {
    const sectors = this.sectors;
    const contributions = new SectorContributions(this.outcomes, task);
    for (let node = 0, row = 0; node < nodesOf(task.grid); node++, row += sectors.length) {
      if (!contributions.isVisited(row, row + sectors.length)) continue;
      this.enter(task.grid, node);
      contributions.enter();
      for (let sector = 0; sector < sectors.length; sector++)
        contributions.add(row + sector, sectors[sector]);
    }
    return { values: contributions.sums, places: this.places };
  }

  private marked(classes: I32s): I32s {
    const marks = i32s(this.places.length);
    for (let i = 0; i < classes.length; i++) marks[this.places[classes[i]]] = 1;
    return marks;
  }

  private enter(grid: TableGrid, node: i32): void {
    const normals = this.normals;
    const dependence = this.outcomes.model.dependence;
    const layer = node / grid.index.size;
    normals[0] = grid.index.first + grid.index.step * (node % grid.index.size);
    if (normals.length > 1) normals[1] = grid.second.first + grid.second.step * (layer % grid.second.size);
    dependence.regime = layer / grid.second.size;
    this.outcomes.enter(normals);
    this.outcomes.takeMoments();
    dependence.regime = 0;
  }
}

function thirdAndFourthCumulants(outcomes: Outcomes, c: i32): v128 {
  const mean = outcomes.means[c];
  const variance = outcomes.variances[c];
  let central = f64x2.mul(both((1 - outcomes.chanceOf(c)) * mean * mean * mean), f64x2(-1, mean));
  for (let at = c; at < outcomes.loss.length; at += outcomes.stride) {
    const gap = outcomes.loss[at] - mean;
    central = multiplyAdd(both(outcomes.probability[at] * gap * gap * gap), f64x2(1, gap), central);
  }
  return f64x2.sub(central, f64x2(0, 3 * variance * variance));
}

function nodesOf(grid: TableGrid): i32 {
  return grid.index.size * grid.second.size * grid.regimes;
}
